package dev.slackline.engines.atpg;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Writes tests as STIL (IEEE 1450). A test is two vectors: the first lets the logic settle, and the second launches the
 * edges and is compared. Scan chains are not known here, so a register's pins are pseudo signals.
 */
public final class StilWriter {
    /** A vector pair, with what it is for. */
    public record Pattern(String title, String first, String second, String response) {}

    /** A port or a register's pin. */
    public record Signal(String name, boolean isPort) {}

    private StilWriter() {}

    /** Takes the clock's period in ps. */
    public static String write(List<Signal> inputs, List<Signal> outputs, double period, List<Pattern> patterns) {
        Set<String> taken = new HashSet<>(List.of("stimulus", "response"));
        StringBuilder signals = new StringBuilder();
        String stimulus = declare(inputs, "In", taken, signals);
        String response = declare(outputs, "Out", taken, signals);
        String time = BigDecimal.valueOf(Math.round(period * 1000), 3).stripTrailingZeros().toPlainString();
        StringBuilder text = new StringBuilder("STIL 1.0;\n\nHeader {\n  Title \"Crosstalk delay tests\";\n  Source \"Slackline\";\n}\n\n");
        text.append("Signals {\n" + signals + "}\n\nSignalGroups {\n  stimulus = '" + stimulus + "';\n  response = '" + response + "';\n}\n\n");
        // The second vector is compared as the cycle after it begins, so that each event is inside its own period.
        text.append("Timing {\n  WaveformTable cycle {\n    Period '" + time + "ps';\n    Waveforms {\n      stimulus { 01 { '0ps' D/U; } }\n"
                + "      response { LHX { '0ps' L/H/X; } }\n    }\n  }\n}\n\n");
        text.append("PatternBurst burst {\n  PatList { crosstalk; }\n}\n\nPatternExec {\n  PatternBurst burst;\n}\n\nPattern crosstalk {\n  W cycle;\n");
        String masked = "X".repeat(outputs.size());
        for (int index = 0; index < patterns.size(); index++) {
            Pattern pattern = patterns.get(index);
            text.append("  Ann {* " + plain(pattern.title()).replace("*}", "* }") + " *}\n");
            text.append("  test_" + index + ": Loop 2 { V { stimulus = " + pattern.first() + "; response = " + masked + "; } }\n");
            text.append("  V { stimulus = " + pattern.second() + "; }\n");
            text.append("  V { response = " + pattern.response().replace('0', 'L').replace('1', 'H').replace('x', 'X') + "; }\n");
        }
        return text.append("}\n").toString();
    }

    /** A quoted name cannot hold a quote, and an inout port is in both groups, so some names get a number. */
    private static String declare(List<Signal> group, String direction, Set<String> taken, StringBuilder signals) {
        StringJoiner members = new StringJoiner(" + ");
        for (Signal signal : group) {
            String stem = plain(signal.name()).replaceAll("[\"']", "_");
            String name = stem;
            for (int number = 2; !taken.add(name); number++) {
                name = stem + "_" + number;
            }
            signals.append("  \"" + name + "\" " + (signal.isPort() ? direction : "Pseudo") + ";\n");
            members.add("\"" + name + "\"");
        }
        return members.toString();
    }

    private static String plain(String text) {
        return text.replaceAll("[^ -~]", "_");
    }
}
