package dev.slackline.server.testing;

/** A platform's text for the small generated pipelines. */
public final class Platforms {
    private Platforms() {}

    /** It is 64 µm wide and 32 high. Takes a logic column's leakage. */
    public static String covering(int leakage) {
        return """
            slackline_platform 1
            origin 0 0
            tiles 8 4
            columns LFLL
            sites_per_column 4
            site 2 2
            clocks 4
            clocks_per_tile 2
            supply 1
            column_leakage %s 3
            clock_capacitance 16 8 4 2 1
            """.formatted(leakage);
    }
}
