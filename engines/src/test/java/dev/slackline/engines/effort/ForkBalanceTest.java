package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.LATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForkBalanceTest {
    private static final String DRIVEN = "set_driving_cell -lib_cell INV_X1 a; ";
    private static final List<String> TWINS = List.of("u1 INV_X1 n1 a", "u2 INV_X1 y1 n1", "side INV_X1 y2 n1");

    private static List<String> randomFork(Random random, int branches) {
        List<String> gates = new ArrayList<>(List.of(Circuit.randomGate(random, "t", "n", "a")));
        for (int at = 0; at < branches; at++) {
            boolean twoGates = at < 4 - branches;
            gates.add(Circuit.randomGate(random, "b" + at, (twoGates ? "m" : "y") + at, "n"));
            if (twoGates) {
                gates.add(Circuit.randomGate(random, "c" + at, "y" + at, "m" + at));
            }
        }
        return gates;
    }

    private static String randomLoads(Random random, int branches) {
        return IntStream.range(0, branches)
                .mapToObj(at -> "set_load " + random.nextInt(40) + " y" + at + "; set_output_delay -max "
                        + random.nextInt(20) + " -clock c y" + at)
                .collect(Collectors.joining("\n", DRIVEN, "\n"));
    }

    private static String gates(List<ForkBalance.Sized> gates) {
        return gates.stream().map(ForkBalance.Sized::instance).collect(Collectors.joining(" "));
    }

    @Test
    void upsizesEqualBranchesTogetherThoughNeitherGainsAlone() {
        Circuit circuit = new Circuit(Circuit.LINEAR, TWINS, "set_dont_touch u1; set_load 37.3333 [all_outputs]");
        double best = circuit.bestSlack(List.of("u2", "side"), List.of(1, 2, 4, 8, 16));

        ForkBalance balance = circuit.balance("n1");

        // u1 falls through 1.5 kΩ, and its slew of 2.5 ps/fF costs 0.2 ps each. Each branch rises through 3 kΩ.
        assertThat(balance.idealBudget()).isCloseTo(Math.sqrt(2 * 3 * 37.3333 / (1.5 + 0.2 * 2.5)), within(0.01));
        assertThat(balance.budget()).isEqualTo(2);
        assertThat(balance.swaps())
                .containsExactly(new ForkBalance.Swap("side", "INV_X4"), new ForkBalance.Swap("u2", "INV_X4"));
        assertThat(balance.slackAfter()).isEqualTo(best).isLessThan(balance.idealSlack());
    }

    @Test
    void chargesTheCommonWireToTheBudgetAndTheRestToEachBranch() {
        Circuit circuit = new Circuit(
                Circuit.LINEAR,
                TWINS,
                "set_dont_touch u1; set_load 50 [all_outputs]",
                SourceFile.of("top.spef", PathEffortTest.SPEF));
        double best = circuit.bestSlack(List.of("u2", "side"), List.of(1, 2, 4, 8, 16));

        ForkBalance balance = circuit.balance("n1");

        // Each fF of the budget costs 2 ps in u1 and 0.5 in the common wire. A branch's own wire adds 0.25 or 2.
        double least = Double.POSITIVE_INFINITY;
        for (double near = 1; near < 16; near += 0.01) {
            for (double far = 1; far < 16; far += 0.01) {
                least = Math.min(least, 2.5 * (near + far) + Math.max(0.25 * near + 150 / near, 2 * far + 150 / far));
            }
        }
        assertThat(balance.idealSlack() - balance.slackBefore()).isCloseTo(2.5 * 2 + 152 - least, within(0.1));
        assertThat(balance.sideLoad()).isEqualTo(6);
        assertThat(balance.slackAfter()).isEqualTo(best);
    }

    @Test
    void promisesWhatTheTimerGivesAndComesNearTheBestCells() {
        for (int seed = 0; seed < 18; seed++) {
            Random random = new Random(seed);
            int branches = 2 + seed % 3;
            List<String> gates = randomFork(random, branches);
            // With no slack below 0, the worst is all that the swaps must keep.
            Circuit circuit =
                    new Circuit(Circuit.SYNTHETIC, gates, randomLoads(random, branches) + "set_max_delay 400 -from a");
            double before = circuit.slack();
            double best = circuit.bestSlack(
                    gates.stream()
                            .map(gate -> gate.substring(0, gate.indexOf(' ')))
                            .toList(),
                    SyntheticCell.SIZES);
            String netlist = circuit.analysis.write("v");
            long position = circuit.analysis.design().journal().position();

            ForkBalance balance = circuit.balance("n");

            assertThat(circuit.analysis.write("v")).isEqualTo(netlist);
            assertThat(circuit.analysis.design().journal().position()).isEqualTo(position);
            assertThat(balance.slackBefore()).isEqualTo(before).isEqualTo(circuit.slack());
            circuit.apply(balance);
            assertThat(balance.slackAfter()).isEqualTo(circuit.slack()).isGreaterThanOrEqualTo(before);
            assertThat(400 - balance.slackAfter()).as("seed %d", seed).isBetween(400 - best, 1.02 * (400 - best));
        }
    }

    @Test
    void keepsItsPromisesInEveryCornerOfAPlacedPipeline() {
        List<SourceFile> files = new ArrayList<>(new SyntheticDesign(4, 2, 3, 1).files());
        files.add(SourceFile.of("slow.lib", TextFiles.read(new SyntheticLibrary(1.3).liberty())));
        Analysis analysis = Analysis.open(
                files,
                Settings.parse(Map.of("corner.fast", "synthetic.lib", "corner.slow", "slow.lib", "analysis", "itr")),
                new LibraryCache());
        Corners corners = analysis.corners();
        Timer timer = corners.timers("slow").get(0);
        Netlist netlist = analysis.design().netlist();
        int gains = 0;
        for (int at = 0; at < 32; at++) {
            int net = netlist.findNet("n" + at / 4 + "_" + at % 4);
            double worst = corners.slacks().worst(LATE);
            double total = corners.slacks().totalNegative(LATE);
            ForkBalance balance;
            try {
                balance = ForkBalance.of(corners, timer, net);
            } catch (InputException refusal) {
                assertThat(refusal.code()).isIn("no_fork", "unconstrained");
                continue;
            }
            assertThat(corners.slacks().worst(LATE)).isEqualTo(worst);
            balance.swaps().forEach(swap -> analysis.editor().replaceCell(swap.instance(), swap.cell()));

            assertThat(balance.toString()).doesNotContain("NaN", "Infinity");
            assertThat(corners.slacks().worst(LATE)).isGreaterThanOrEqualTo(worst);
            assertThat(corners.slacks().totalNegative(LATE)).isGreaterThanOrEqualTo(total);
            assertThat(PinTiming.of(timer, netlist.soleDriver(net)).worstSlack(LATE))
                    .isEqualTo(balance.slackAfter())
                    .isGreaterThanOrEqualTo(balance.slackBefore());
            gains += balance.slackAfter() > balance.slackBefore() ? 1 : 0;
        }
        assertThat(gains).isGreaterThan(2);
    }

    @Test
    void takesLatchesAndCellsWithTwoOutputs() {
        Circuit circuit = new Circuit(
                Circuit.SYNTHETIC,
                List.of(
                        "slow INV_X1 d a",
                        "LATCH_X1 l (.G(ck), .D(d), .Q(n));",
                        "HA_X1 h (.A(n), .B(a), .S(y1), .CO(m));",
                        "u NAND2_X1 y2 n m",
                        "LATCH_X1 again (.G(ck), .D(n), .Q(y3));"),
                "set_input_delay 20 -clock c a; set_load 25 [all_outputs]");

        PathEffort effort = circuit.effort();
        ForkBalance balance = circuit.balance("n");
        circuit.apply(balance);

        assertThat(effort.delay()).isCloseTo(effort.timedDelay(), within(0.05 * effort.timedDelay()));
        assertThat(gates(balance.trunk())).isEqualTo("l");
        assertThat(balance.branches())
                .extracting(ForkBalance.Branch::pin)
                .containsExactlyInAnyOrder("h/A", "u/A", "again/D");
        assertThat(PinTiming.of(circuit.timer, circuit.analysis.editor().pin("l/Q"))
                        .worstSlack(LATE))
                .isEqualTo(balance.slackAfter())
                .isGreaterThan(balance.slackBefore());
    }

    @Test
    void dependsOnNoIdAndNoOrderOfPins() {
        for (int seed = 0; seed < 6; seed++) {
            Random random = new Random(seed);
            List<String> gates = randomFork(random, 3 + 2 * seed);
            String sdc = seed % 2 == 0 ? randomLoads(random, 3 + 2 * seed) : DRIVEN + "set_load 9 [all_outputs]";
            Circuit circuit = new Circuit(Circuit.SYNTHETIC, gates, sdc);
            Collections.shuffle(gates, random);
            Circuit shuffled = new Circuit(Circuit.SYNTHETIC, gates, sdc);

            assertThat(shuffled.balance("n")).isEqualTo(circuit.balance("n"));
            assertThat(shuffled.effort()).isEqualTo(circuit.effort());
            assertThat(circuit.balance("n").branches()).hasSize(Math.min(8, 3 + 2 * seed));
        }
    }

    @Test
    void cutsBranchesWhereTheyMeetAndLeavesUntimedSinksAsLoads() {
        Circuit circuit = new Circuit(
                Circuit.SYNTHETIC,
                List.of(
                        "t BUF_X1 n a",
                        "p1 INV_X1 m1 n",
                        "p2 INV_X1 m2 m1",
                        "both NAND2_X1 m3 n n",
                        "meet NAND2_X1 m4 m2 m3",
                        "last INV_X1 y m4",
                        "untimed INV_X4 open n",
                        "DFF_X1 r (.CK(ck), .D(n));"),
                DRIVEN + "set_load 30 y");

        ForkBalance balance = circuit.balance("n");

        assertThat(gates(balance.trunk())).isEqualTo("t");
        assertThat(balance.branches().stream()
                        .map(branch -> branch.pin() + " (" + gates(branch.gates()) + ") " + branch.endpoint()))
                .containsExactlyInAnyOrder("p1/A (p1 p2) y", "both/B (both) y", "r/D () r/D");
        assertThat(balance.sideLoad()).isBetween(0.93 * 5.3 - 0.01, 5.31);
    }

    @Test
    void balancesAtAnInputPort() {
        Circuit circuit = new Circuit(
                Circuit.LINEAR,
                List.of("u1 INV_X1 y1 a", "u2 INV_X16 y2 a"),
                "set_drive 2 a; set_load 60 y1; set_load 2 y2");
        double best = circuit.bestSlack(List.of("u1", "u2"), List.of(1, 2, 4, 8, 16));

        ForkBalance balance = circuit.balance("a");

        assertThat(balance.trunk()).isEmpty();
        assertThat(balance.swaps())
                .containsExactly(new ForkBalance.Swap("u1", "INV_X8"), new ForkBalance.Swap("u2", "INV_X1"));
        assertThat(balance.slackAfter()).isEqualTo(best);
    }

    /** Each constraint stands in the way of a larger u2, which the fork alone would have. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "set_output_delay -max 500 -clock c y3",
                "set_max_capacitance 3 [get_pins other/Y]",
                "set_output_delay -min -70 -clock c y1"
            })
    void proposesNothingThatHarmsTheRestOfTheDesign(String constraint) {
        List<String> gates = List.of(
                "u1 INV_X1 n1 a", "u2 NAND2_X1 y1 n1 m", "u3 INV_X1 y2 n1", "other INV_X1 m a", "u4 INV_X1 y3 m");
        String sdc = "set_dont_touch u1; set_load 40 y1; ";
        assertThat(new Circuit(Circuit.LINEAR, gates, sdc).balance("n1").swaps())
                .extracting(ForkBalance.Swap::instance)
                .containsExactly("u2");

        ForkBalance balance = new Circuit(Circuit.LINEAR, gates, sdc + constraint).balance("n1");

        assertThat(balance.swaps()).isEmpty();
        assertThat(balance.slackAfter()).isEqualTo(balance.slackBefore()).isLessThan(balance.idealSlack());
    }

    @ParameterizedTest
    @CsvSource({
        "a, no_fork, only timed sink is on t",
        "m, unconstrained, Constrain its paths",
        "ck, clock_net, carries data",
        "loose, no_sole_driver, no driver",
        "y, no_sole_driver, several drivers"
    })
    void refusesANetThatIsNoTimedFork(String net, String code, String words) {
        Circuit circuit = new Circuit(
                Circuit.SYNTHETIC,
                List.of(
                        "t INV_X1 n a",
                        "d1 BUF_X1 y n",
                        "d2 BUF_X1 y n",
                        "u INV_X1 m a",
                        "v1 NAND2_X1 o1 m loose",
                        "v2 NAND2_X1 o2 m loose",
                        "DFF_X1 r1 (.CK(ck), .D(n));",
                        "DFF_X1 r2 (.CK(ck), .D(n));"),
                "");

        assertThatThrownBy(() -> circuit.balance(net))
                .hasFieldOrPropertyWithValue("refusal", Refusal.valueOf(code.toUpperCase(Locale.ROOT)))
                .hasMessageContainingAll("Net " + net + " ", words);
    }
}
