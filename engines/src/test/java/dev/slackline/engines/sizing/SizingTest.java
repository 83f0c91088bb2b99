package dev.slackline.engines.sizing;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.sizing.Circuits.cellOf;
import static dev.slackline.engines.sizing.Circuits.size;
import static dev.slackline.engines.sizing.Circuits.worst;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.geometric.Glpsol;
import dev.slackline.engines.job.Edit;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.placement.Legality;
import dev.slackline.engines.placement.TestFloor;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.DesignRules;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SizingTest {
    private static final String TWO_CHAINS = """
            module top (a, b, y, z); input a, b; output y, z;
            INV_X1 a1 (.A(a), .Y(m1)); INV_X1 a2 (.A(m1), .Y(m2)); INV_X1 a3 (.A(m2), .Y(y));
            INV_X4 b1 (.A(b), .Y(n1)); INV_X4 b2 (.A(n1), .Y(n2)); INV_X4 b3 (.A(n2), .Y(z));
            endmodule
            """;

    /** The first chain is too weak for its load, and the second too strong. */
    private static Analysis twoChains(String sdc) {
        return Circuits.open(
                TWO_CHAINS,
                "create_clock -name clk -period 90\n" + Circuits.PORTS + "set_load 45 y\nset_load 1 z\n" + sdc,
                Map.of());
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void isWithinTwoPercentOfTryingEveryCombination(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        int gates = 5 + seed % 4;
        Analysis analysis = Circuits.random(random, gates);
        List<Figures> all = new ArrayList<>();
        Circuits.tryAll(analysis, gates, () -> all.add(Figures.of(analysis)));
        double fastest = all.stream()
                .mapToDouble(figures -> figures.setup().worstSlack())
                .max()
                .orElseThrow();
        double smallest = all.get(0).setup().worstSlack();

        assertThat(1000
                        - Circuits.propose(analysis, "sizing", Map.of("objective", "delay", "effort", 10))
                                .after()
                                .setup()
                                .worstSlack())
                .isLessThanOrEqualTo(1.02 * (1000 - fastest));
        for (double share : new double[] {0.02, 0.25, 0.6}) {
            double slack = Slacks.rounded(fastest + share * (smallest - fastest));
            double least = all.stream()
                    .filter(figures -> figures.setup().worstSlack() >= slack)
                    .mapToDouble(Figures::area)
                    .min()
                    .orElseThrow();
            Figures found = Circuits.propose(analysis, "sizing", Map.of("slack", slack, "effort", 10))
                    .after();
            assertThat(found.setup().worstSlack()).isGreaterThanOrEqualTo(slack);
            assertThat(found.area()).isBetween(least, 1.02 * least);
        }
    }

    @Test
    void meetsTheClockChangingSizesOnlyAndReportsEachStage() {
        Analysis analysis = twoChains("");
        Proposal proposal = size(analysis, Map.of());

        assertThat(proposal.before().setup().worstSlack()).isNegative();
        assertThat(proposal.after().setup().violations()).isZero();
        assertThat(proposal.edits()).allMatch(Edit.ReplaceCell.class::isInstance);
        assertThat(Stream.of("b1", "b2", "b3").map(gate -> cellOf(analysis, gate)))
                .containsOnly("INV_X1");
        assertThat(proposal.notes()).isEmpty();
        assertThat(proposal.figures())
                .containsEntry("repaired_area", proposal.after().area())
                .containsKeys("continuous_slack", "rounded_slack", "rounded_area");
        assertThat(proposal.figures().get("continuous_area"))
                .isBetween(
                        0.8 * proposal.after().area(), 1.02 * proposal.after().area());
        assertThat(size(analysis, Map.of()).edits()).as("a second run").isEmpty();
    }

    @Test
    void anEndpointThatNothingCanSaveIsSaidAndHidesNoOther() {
        Analysis analysis = twoChains("set_output_delay 500 -clock clk z");
        Proposal proposal = size(analysis, Map.of());

        assertThat(proposal.notes()).singleElement().asString().startsWith("The clock is not met.");
        assertThat(proposal.after().setup().violations()).isOne();
        assertThat(proposal.after().setup().worstSlack())
                .isGreaterThanOrEqualTo(proposal.before().setup().worstSlack());
    }

    @Test
    void aFalsePathGetsNoArea() {
        Analysis analysis = twoChains("set_false_path -from a");
        size(analysis, Map.of());

        assertThat(Stream.of("a1", "a2", "a3", "b1", "b2", "b3").map(gate -> cellOf(analysis, gate)))
                .containsOnly("INV_X1");
    }

    @Test
    void keepsToWhatItMayTouchAndUse() {
        Analysis analysis = twoChains("set_dont_touch b1\nset_dont_use */INV_X4");
        size(analysis, Map.of("dont_touch", "b2"));
        assertThat(Stream.of("b1", "b2", "b3", "a3").map(gate -> cellOf(analysis, gate)))
                .containsExactly("INV_X4", "INV_X4", "INV_X1", "INV_X2");

        Analysis region = twoChains("");
        size(region, Map.of("path_count", 1, "dont_use", "*X2"));
        assertThat(Stream.of("a3", "b1", "b2", "b3").map(gate -> cellOf(region, gate)))
                .containsOnly("INV_X4");
        assertThat(Stream.of("a1", "a2").map(gate -> cellOf(region, gate))).doesNotContain("INV_X2");

        assertThat(size(twoChains(""), Map.of("instances", "a*", "dont_touch", "a*"))
                        .notes())
                .first()
                .asString()
                .startsWith("No cell has a choice");
    }

    @Test
    void boundsAndGroupsHold() {
        Analysis analysis = twoChains("");
        Proposal grouped = size(analysis, Map.of("same_size", "a*", "bounds", Map.of("b*", List.of(2, 2))));

        assertThat(Stream.of("a1", "a2", "a3")
                        .map(gate -> cellOf(analysis, gate))
                        .distinct())
                .hasSize(1);
        assertThat(Stream.of("b1", "b2", "b3").map(gate -> cellOf(analysis, gate)))
                .containsOnly("INV_X2");
        assertThat(grouped.after().area())
                .isGreaterThan(size(twoChains(""), Map.of()).after().area());
    }

    static Stream<List<Object>> wrongOptions() {
        return Stream.of(
                List.of(Map.of("dont_use", "INV_X9"), "matches no cell"),
                List.of(Map.of("instances", "nobody"), "No instance nobody"),
                List.of(Map.of("same_size", List.of("a*", "*1")), "overlap"),
                List.of(
                        Map.of("bounds", Map.of("a1", List.of(9, 10))),
                        "No allowed cell suits the bounds and the group of a1"),
                List.of(Map.of("bounds", Map.of("a1", List.of(4, 1))), "bounds is wrong"),
                List.of(Map.of("objective", "speed"), "one of area, energy, delay"),
                List.of(Map.of("objective", "delay", "slack", 5), "takes no slack"),
                List.of(Map.of("corner", "hot"), "No corner hot"),
                List.of(Map.of("yield_percent", 0.9), "Give 50 to"));
    }

    @ParameterizedTest
    @MethodSource("wrongOptions")
    void aWrongOptionIsRefusedWithItsCure(List<Object> optionsAndMessage) {
        Map<String, Object> options = new HashMap<>();
        ((Map<?, ?>) optionsAndMessage.get(0)).forEach((name, value) -> options.put(name.toString(), value));

        assertThatThrownBy(() -> size(twoChains(""), options))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(optionsAndMessage.get(1).toString());
    }

    /** Without the rule, the job would break it: so each case can fail. */
    @ParameterizedTest
    @ValueSource(strings = {"slew", "capacitance", "hold"})
    void breaksNoRuleThatHeld(String rule) {
        for (int seed = 0; seed < 4; seed++) {
            Analysis analysis = Circuits.random(new Random(seed), 40);
            Map<String, ?> options = rule.equals("slew") ? Map.of() : Map.of("objective", "delay");
            DesignRules.Rule kind =
                    rule.equals("slew") ? DesignRules.Rule.MAX_TRANSITION : DesignRules.Rule.MAX_CAPACITANCE;
            StringBuilder sdc = new StringBuilder();
            Netlist netlist = analysis.design().netlist();
            if (rule.equals("hold")) {
                for (int pin : analysis.corners().slacks().pins()) {
                    sdc.append("set_output_delay -min "
                            + (0.5 - analysis.corners().slacks().of(pin, EARLY)) + " -clock clk " + netlist.pinName(pin)
                            + "\n");
                }
            } else {
                DesignRules.below(analysis.timer(), Double.POSITIVE_INFINITY).stream()
                        .filter(found -> found.rule() == kind
                                && netlist.isDriver(found.pin())
                                && !netlist.isPort(netlist.instance(found.pin())))
                        .forEach(found -> sdc.append("set_max_" + (rule.equals("slew") ? "transition " : "capacitance ")
                                + (1.3 * found.value()) + " [get_pins " + netlist.pinName(found.pin()) + "]\n"));
            }
            long start = analysis.design().journal().position();
            size(analysis, options);
            analysis.readSdc(sdc.toString());
            assertThat(faults(analysis)).as("unguarded, seed %d", seed).isPositive();
            analysis.design().journal().undoTo(start);

            analysis.readSdc(sdc.toString());
            assertThat(faults(analysis)).isZero();
            Proposal proposal = size(analysis, options);
            assertThat(faults(analysis)).as("seed %d", seed).isZero();
            assertThat(proposal.edits()).isNotEmpty();
        }
    }

    private static int faults(Analysis analysis) {
        return DesignRules.below(analysis.timer(), 0).size()
                + analysis.corners().slacks().violations(EARLY);
    }

    @Test
    void aPlacedDesignStaysLegalAndItsClockTreeAsItWas() {
        Analysis analysis =
                Analysis.open(new SyntheticDesign(10, 2, 6, 2).files(), Settings.parse(Map.of()), Circuits.CACHE);
        Proposal proposal = size(analysis, Map.of());

        assertThat(Legality.of(analysis.design())).isEmpty();
        assertThat(proposal.before().setup().worstSlack()).isNegative();
        assertThat(proposal.after().setup().tns())
                .isGreaterThan(proposal.before().setup().tns() / 4);
        assertThat(proposal.edits().toString()).contains("ReplaceCell").doesNotContain("=clk", "=ck");
    }

    @Test
    void inAFullRowACellGrowsOnlyByWhatOthersGiveUp() {
        Macro[] widths = Stream.of("INV_X1", "INV_X4")
                .map(new TestFloor(1, 1)
                        .open("")
                        .design()
                        .placement()
                        .technology()
                        .macros()::get)
                .toArray(Macro[]::new);
        int small = (int) Math.round(1000 * widths[0].width());
        int large = (int) Math.round(1000 * widths[1].width());
        int sites = (2 * small + large) / TestFloor.SITE;
        TestFloor floor = new TestFloor(1, sites);
        floor.port("a", "INPUT", 0, 0);
        floor.port("y", "OUTPUT", 0, 0);
        floor.cell("first", "INV_X1", 0, 0, "A", "a", "Y", "m");
        floor.cell("last", "INV_X1", small, 0, "A", "m", "Y", "y");
        floor.cell("idle", "INV_X4", 2 * small, 0, "A", "a", "Y", "nowhere");
        Analysis analysis = floor.open("create_clock -name clk -period 1\n" + Circuits.PORTS + "set_load 50 y");

        Proposal proposal = size(analysis, Map.of());

        assertThat(TestFloor.illegalByBruteForce(analysis, 1, sites)).isEmpty();
        assertThat(cellOf(analysis, "idle")).isEqualTo("INV_X1");
        assertThat(proposal.after().setup().worstSlack())
                .isGreaterThan(proposal.before().setup().worstSlack() + 10);
    }

    @Test
    void theEditsOweNothingToTheEditHistory() {
        Analysis fresh = Circuits.random(new Random(5), 60);
        Analysis worn = Circuits.random(new Random(5), 60);
        Netlist netlist = worn.design().netlist();
        for (int gate = 59; gate >= 0; gate -= 2) {
            String name = "g" + gate;
            String cell = cellOf(worn, name);
            Map<String, String> nets = new TreeMap<>();
            netlist.pins(worn.editor().instance(name))
                    .forEach(pin -> nets.put(netlist.pinName(pin), netlist.netName(netlist.net(pin))));
            worn.editor().makeInstance("spacer", "INV_X1");
            worn.editor().deleteInstance(name);
            worn.editor().deleteInstance("spacer");
            worn.editor().makeInstance(name, cell);
            nets.forEach(worn.editor()::connect);
        }
        Map<String, ?> options = Map.of("slack", worst(fresh) + 20, "effort", 10);

        assertThat(Circuits.propose(worn, "sizing", options)).isEqualTo(Circuits.propose(fresh, "sizing", options));
    }

    /** The check draws each gate's delay afresh, as a derate on the real timer. */
    @Test
    void theYieldIsMetByTheTimersOwnCount() {
        Analysis analysis = Circuits.random(new Random(3), 30);
        double slack = Math.round(Circuits.propose(analysis, "sizing", Map.of("objective", "delay", "effort", 0))
                        .after()
                        .setup()
                        .worstSlack()
                - 40);
        double nominal = Circuits.propose(analysis, "sizing", Map.of("slack", slack, "effort", 3))
                .after()
                .area();
        Proposal proposal =
                size(analysis, Map.of("slack", slack, "yield_percent", 90, "sigma_percent", 6, "correlation", 0.3));

        Random random = new Random(1);
        int chips = 1500;
        int passed = 0;
        for (int chip = 0; chip < chips; chip++) {
            double common = Math.sqrt(0.3) * random.nextGaussian();
            StringBuilder sdc = new StringBuilder();
            for (int gate = 0; gate < 30; gate++) {
                sdc.append("set_timing_derate -late -cell_delay "
                        + (1 + 0.06 * (common + Math.sqrt(0.7) * random.nextGaussian())) + " [get_cells g" + gate
                        + "]\n");
            }
            analysis.readSdc(sdc.toString());
            passed += worst(analysis) >= slack ? 1 : 0;
        }
        assertThat(proposal.after().area()).isGreaterThan(nominal);
        assertThat(proposal.figures().get("yield_percent"))
                .isBetween(90.0, 97.0)
                .isCloseTo(100.0 * passed / chips, within(2.5));
    }

    @Test
    void theProgramOfADesignIsPrunedToTheSameOptimum() throws Exception {
        Analysis analysis = Circuits.random(new Random(2), 50);
        SizingProgram pruned = SizingProgram.of(new Job(analysis, Map.of(), Monitor.NOBODY), null, null, true);
        SizingProgram whole = SizingProgram.of(new Job(analysis, Map.of(), Monitor.NOBODY), null, null, false);

        assertThat(whole.keptArrivals()).isEqualTo(pruned.arrivals()).isGreaterThan(3 * pruned.keptArrivals());
        assertThat(pruned.text().split(" path\\d+:", -1)).hasSize(pruned.keptConstraints() + 1);
        assertThat(Glpsol.optimum(pruned.text()))
                .isCloseTo(Glpsol.optimum(whole.text()), within(1e-5))
                .isLessThan(-worst(analysis));
    }
}
