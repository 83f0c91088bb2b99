package dev.slackline.loadtest.accuracy;

import dev.slackline.engines.library.Thresholds;

/** What the studies' libraries of simulated tables have in common. */
public final class LibertyText {
    private LibertyText() {}

    /** A library's attributes for the same thresholds on both edges. */
    public static String thresholds(Thresholds levels) {
        String both = """
                input_threshold_pct_# : %s; output_threshold_pct_# : %s;
                slew_lower_threshold_pct_# : %s; slew_upper_threshold_pct_# : %s;
                """.formatted(
                100 * levels.input(), 100 * levels.output(), 100 * levels.slewLower(), 100 * levels.slewUpper());
        return both.replace("#", "rise") + both.replace("#", "fall") + "slew_derate_from_library : "
                + levels.slewDerate() + ";";
    }
}
