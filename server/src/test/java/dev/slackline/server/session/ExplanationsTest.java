package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExplanationsTest {
    private static final String NETLIST = """
            module top (clk, other, in, out);
              input clk, other, in; output out;
              XOR2_X1 x (.A(in), .B(held), .Y(d));
              TIE1 one (.Y(held));
              DFF_X1 r (.CK(clk), .D(d), .Q(out));
              RAM ram (.DO(read));
              DFF_X1 after_ram (.CK(clk), .D(read));
              DFF_X1 across (.CK(other), .D(out));
              DFF_X1 stuck (.CK(clk), .D(held));
              DFF_X1 open (.CK(clk));
              INV_X1 spare (.A(in));
            endmodule
            """;
    private static final String CLOCK = "create_clock -period 100 clk\n";
    private static final String INPUT = CLOCK + "set_input_delay 5 -clock clk in; set_input_transition 20 in\n";

    private static Channel open(String sdc) {
        return Sessions.open(Map.of(), "top.v", NETLIST, "top.sdc", sdc);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "|out|no_output_delay at out",
                "|across/D|no_clock at across/CK",
                "|after_ram/D|black_box at ram/DO",
                "|stuck/D|constant at stuck/D",
                "|open/D|undriven at open/D",
                "|spare/Y|no_check at spare/Y",
                "|r/D|",
                "unset_input_delay in -clock clk|r/D|no_input_delay at in, constant at x/B",
                "set_false_path -from in|r/D|false_path at r/D",
                "set_max_delay 50 -to x/Y|r/D|delay_limit at x/Y",
                "set_input_delay 5 in|r/D|unclocked_input at r/D",
                "set_false_path -through x/A|x/Y|false_path at r/D",
                "set_disable_timing -from A -to Y x|r/D|constant at x/B, disabled at x/A",
                "create_clock -period 70 other; set_clock_groups -asynchronous -group clk|across/D|clock_groups at across/D"
            })
    void checkSaysWhyASlackIsMissing(String sdc, String pin, String expected) {
        List<Result.Reason> reasons = Sessions.ask(
                        open(INPUT + Objects.toString(sdc, "")), new Op.Check(pin), Result.Reasons.class)
                .reasons();

        assertThat(reasons.stream()
                        .filter(reason -> reason.check().equals("setup"))
                        .map(reason -> reason.code() + " at " + reason.at())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(Objects.toString(expected, ""));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void everyPinHasASlackOrAReason(int seed) {
        Random random = new Random(seed);
        RandomCircuit circuit = new RandomCircuit(random, 8, 30, RandomCircuit.Style.TANGLED);
        RandomEdits edits = new RandomEdits(random, circuit, false);
        Channel session = Sessions.open(
                Map.of(),
                "top.v",
                circuit.verilog(),
                "top.sdc",
                new RandomConstraints(random, circuit).clocksAndPorts());
        for (int edit = 0; edit < 40; edit++) {
            session.send(Request.of(edits.edit())).join();
        }

        for (String pin : edits.allPins()) {
            if (session.send(Request.of(new Op.GetPin(pin), new Op.Check(pin))).join()
                    instanceof Event.Applied answer) {
                Result.Pin timing = (Result.Pin) answer.results().get(0);
                boolean hasSlack = Stream.of(timing.rise(), timing.fall())
                        .anyMatch(edge -> edge != null && edge.slack().late() != null);
                boolean hasReason = ((Result.Reasons) answer.results().get(1))
                        .reasons().stream().anyMatch(reason -> reason.check().equals("setup"));
                assertThat(hasSlack || hasReason).as(pin).isTrue();
            }
        }
    }

    @Test
    void anArcShowsItsTableItsIndicesAndItsResult() {
        Channel session = open(INPUT);

        List<Result.Lookup> lookups = Sessions.ask(session, new Op.ExplainArc("x/A", "x/Y", null), Result.Lookups.class)
                .lookups();

        assertThat(lookups)
                .hasSize(8)
                .allMatch(lookup -> lookup.live() == lookup.when().equals("B"));
        Result.Lookup rise = lookups.stream()
                .filter(lookup -> lookup.live()
                        && lookup.mode().equals("late")
                        && lookup.toEdge().equals("rise"))
                .findFirst()
                .orElseThrow();
        Result.Table table = rise.tables().get(0);
        assertThat(table.xs()).containsExactly(10.0, 30.0);
        assertThat(table.ys()).containsExactly(0.5, 2.0);
        // 20 ps is half way along its axis, and the register's 1.1 fF is 0.4 of the way along the other.
        double byHand = table.values().stream()
                .mapToDouble(row -> 0.5 * (0.6 * row.get(0) + 0.4 * row.get(1)))
                .sum();
        assertThat(rise.delay()).isCloseTo(byHand, within(0.001));
        assertThat(Sessions.pin(session, "x/Y").rise().arrival().late()).isCloseTo(5 + byHand, within(0.001));
        assertThat(Sessions.ask(session, new Op.ExplainArc("r/CK", "r/D", null), Result.Lookups.class)
                        .lookups())
                .extracting(Result.Lookup::type)
                .containsOnly("setup_rising", "hold_rising");
        assertThat(Sessions.refusal(session, new Op.ExplainArc("x/A", "r/D", null))
                        .code())
                .isEqualTo("unknown_arc");
    }

    @Test
    void anArcShowsTheDelayThatSdfGaveIt() {
        Channel session = open(INPUT);
        session.apply(
                new Op.Sdf(
                        "(DELAYFILE (TIMESCALE 1ps) (CELL (CELLTYPE \"INV_X1\") (INSTANCE spare) (DELAY (ABSOLUTE (IOPATH A Y (71) (72))))))"));

        assertThat(Sessions.ask(session, new Op.ExplainArc("spare/A", "spare/Y", null), Result.Lookups.class)
                        .lookups())
                .hasSize(4)
                .allMatch(lookup -> lookup.delay() == (lookup.toEdge().equals("rise") ? 71 : 72));
    }

    @ParameterizedTest
    @CsvSource({"'', true", "set_clock_latency -source 5 half, false"})
    void aStatedSourceLatencyLeavesNoCreditFromTheMaster(String latency, boolean credited) {
        Channel session = Sessions.open(Map.of(), "top.v", """
                module top (clk); input clk;
                  BUF_X1 b (.A(clk), .Y(late));
                  DFF_X1 divider (.CK(late), .D(n), .Q(half), .QN(n));
                  DFF_X1 r (.CK(half), .D(d), .QN(d));
                endmodule
                """, "top.sdc", """
                create_clock -period 500 clk; create_generated_clock -name half -source clk -divide_by 2 divider/Q
                set_propagated_clock [all_clocks]; set_timing_derate -late 1.5
                """ + latency);

        Result.Path path = Sessions.ask(session, new Op.GetPaths(1, "setup", "r/D"), Result.Paths.class)
                .paths()
                .get(0);

        assertThat(path.credit() > 0).isEqualTo(credited);
    }

    @Test
    void designRulesHoldPinsToTheirTightestLimits() {
        Channel session = open(
                "create_clock -period 100 -waveform {0 48} clk; set_max_fanout 3 top; set_input_transition 500 in; set_load 70 out");

        List<Result.DesignRule> rules = Sessions.ask(
                        session, new Op.GetDesignRules(null, null), Result.DesignRules.class)
                .rules();

        assertThat(rules.stream()
                        .map(rule -> String.format(Locale.ROOT, "%s %s %.1f", rule.pin(), rule.rule(), rule.slack())))
                .contains(
                        "x/A max_transition -100.0",
                        "r/Q max_capacitance -11.1",
                        "clk max_fanout -1.0",
                        "r/CK min_pulse_width_low -3.0")
                .noneMatch(line -> line.contains("min_pulse_width_high"));
    }

    @Test
    void aStatedPulseWidthTakesThePlaceOfTheLibrarys() {
        Channel session = open(
                "create_clock -period 100 -waveform {0 48} clk; set_min_pulse_width -high 60 [get_clocks clk]; set_min_pulse_width 50 r/CK");

        assertThat(Sessions.ask(session, new Op.GetDesignRules(null, null), Result.DesignRules.class).rules().stream()
                        .map(rule -> String.format(Locale.ROOT, "%s %s %.1f", rule.pin(), rule.rule(), rule.slack())))
                .contains(
                        "r/CK min_pulse_width_high -2.0",
                        "stuck/CK min_pulse_width_high -12.0",
                        "stuck/CK min_pulse_width_low -3.0")
                .noneMatch(line -> line.startsWith("r/CK min_pulse_width_low"));
        assertThat(Sessions.design(session, "sdc")).contains("set_min_pulse_width -high 60");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void filteredPathsAreThoseOfTheWholeListThatFit(int seed) {
        Random random = new Random(seed);
        RandomCircuit circuit = new RandomCircuit(random, 8, 16, RandomCircuit.Style.NO_LATCHES);
        Channel session = Sessions.open(
                Map.of(),
                "top.v",
                circuit.verilog(),
                "top.sdc",
                new RandomConstraints(random, circuit).clocksAndPorts()
                        + "set_propagated_clock {a b div}; set_timing_derate -late 1.1");
        List<Result.Path> all = Sessions.ask(session, new Op.GetPaths(100_000, null, null), Result.Paths.class)
                .paths();

        for (int trial = 0; trial < 10; trial++) {
            Result.Path sample = circuit.pick(all);
            String from = sample.stages().get(0).pin();
            String through = circuit.pick(
                            sample.stages().subList(1, sample.stages().size()))
                    .pin();
            String to = trial % 2 == 0 ? null : sample.captureClock();

            List<Result.Path> found = Sessions.ask(
                            session, new Op.GetPaths(3, null, from, List.of(through), to, null), Result.Paths.class)
                    .paths();

            assertThat(found.stream().map(Result.Path::slack))
                    .containsExactlyElementsOf(all.stream()
                            .filter(path -> path.stages().get(0).pin().equals(from)
                                    && (to == null || to.equals(path.captureClock())))
                            .filter(path -> path.stages().stream()
                                    .anyMatch(stage -> stage.pin().equals(through)))
                            .limit(3)
                            .map(Result.Path::slack)
                            .toList());
        }
    }
}
