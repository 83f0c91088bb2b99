package dev.slackline.engines.atpg;

import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.timing.Timer;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Writes tests as STIL (IEEE 1450). The first vector is held for two cycles to settle, and the second is compared one
 * cycle after it is applied. Scan chains are not known here, so a register's pins are pseudo signals.
 */
public final class StilWriter {
    private static final String HEAD = """
            STIL 1.0;

            Header {
              Title "Crosstalk delay tests";
              Source "Slackline";
            }

            Signals {
            %s}

            SignalGroups {
              stimulus = '%s';
              response = '%s';
            }

            Timing {
              WaveformTable cycle {
                Period '%sps';
                Waveforms {
                  stimulus { 01 { '0ps' D/U; } }
                  response { LHX { '0ps' L/H/X; } }
                }
              }
            }

            PatternBurst burst {
              PatList { crosstalk; }
            }

            PatternExec {
              PatternBurst burst;
            }

            Pattern crosstalk {
              W cycle;
            """;

    private final Netlist netlist;
    private final Set<String> taken = new HashSet<>(List.of("stimulus", "response"));
    private final StringBuilder signals = new StringBuilder();

    private StilWriter(Netlist netlist) {
        this.netlist = netlist;
    }

    /** Takes a verdict for each target. The cycle is the fastest clock's. */
    public static String write(Timer timer, Controls controls, List<Target> targets, List<Verdict> verdicts) {
        StilWriter writer = new StilWriter(timer.design().netlist());
        String stimulus = writer.declare(controls.inputs(), "In");
        String response = writer.declare(controls.outputs(), "Out");
        double period = timer.constraints().clocks.values().stream()
                .mapToDouble(Clock::period)
                .min()
                .orElseThrow(() -> new InputException(
                        Refusal.UNCONSTRAINED, "STIL needs a cycle, and the design has no clock. Add create_clock."));
        String cycle = BigDecimal.valueOf(Math.round(period * 1000), 3)
                .stripTrailingZeros()
                .toPlainString();
        StringBuilder text = new StringBuilder(HEAD.formatted(writer.signals, stimulus, response, cycle));
        for (int index = 0; index < targets.size(); index++) {
            Verdict.Test test = verdicts.get(index).test();
            if (test != null) {
                text.append("  Ann {* " + writer.describe(targets.get(index), test) + " *}\n");
                text.append("  target_" + index + ": Loop 2 { V { stimulus = " + test.first() + "; response = "
                        + "X".repeat(test.response().length()) + "; } }\n");
                text.append("  V { stimulus = " + test.second() + "; }\n");
                text.append("  V { response = "
                        + test.response().replace('0', 'L').replace('1', 'H').replace('x', 'X') + "; }\n");
            }
        }
        return text.append("}\n").toString();
    }

    private String describe(Target target, Verdict.Test test) {
        return plain(netlist.netName(netlist.net(target.aggressor())) + " delays the "
                + (test.victimEdge() == RISE ? "rise" : "fall") + " of " + netlist.netName(netlist.net(target.victim()))
                + ", seen at " + netlist.pinName(test.endpoint()));
    }

    /** An inout port is in both groups, and two names may differ only in what STIL cannot hold, so some get a number. */
    private String declare(int[] pins, String direction) {
        StringJoiner members = new StringJoiner(" + ");
        for (int pin : pins) {
            String stem = plain(netlist.pinName(pin));
            String name = stem;
            for (int number = 2; !taken.add(name); number++) {
                name = stem + "_" + number;
            }
            signals.append(
                    "  \"" + name + "\" " + (netlist.isPort(netlist.instance(pin)) ? direction : "Pseudo") + ";\n");
            members.add("\"" + name + "\"");
        }
        return members.toString();
    }

    /** Without what would end a name, an expression or an annotation. */
    private static String plain(String text) {
        return text.replaceAll("[^ -~]|[\"'}]", "_");
    }
}
