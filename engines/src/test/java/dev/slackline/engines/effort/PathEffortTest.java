package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.EARLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.families.LinearLibrary;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.synthetic.SyntheticCell;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathEffortTest {
    private static final List<String> INVERTERS = List.of("u1 INV_X1 n1 a", "u2 INV_X1 n2 n1", "u3 INV_X1 y n2");

    /** From u1, 0.5 kΩ to a node of 6 fF, and from there 0.25 kΩ to u2 and 2 kΩ to side. */
    static final String SPEF = """
            *SPEF "IEEE 1481-1998"
            *DIVIDER /
            *DELIMITER :
            *T_UNIT 1 PS
            *C_UNIT 1 FF
            *R_UNIT 1 KOHM
            *D_NET n1 6
            *CONN
            *I u1:Y O
            *I u2:A I
            *I side:A I
            *CAP
            1 n1:1 6
            *RES
            1 u1:Y n1:1 0.5
            2 n1:1 u2:A 0.25
            3 n1:1 side:A 2
            *END
            """;

    private static List<String> nearest(PathEffort effort) {
        return effort.stages().stream().map(PathEffort.Stage::nearestCell).toList();
    }

    private static void round(Circuit circuit, PathEffort effort) {
        effort.stages().forEach(stage -> circuit.analysis.editor().replaceCell(stage.instance(), stage.nearestCell()));
    }

    @Test
    void givesTheEffortsOfALinearLibrary() {
        Circuit circuit = new Circuit(
                Circuit.LINEAR,
                List.of("u1 NAND2_X2 n1 a still", "u2 INV_X4 y n1", "side INV_X2 open n1"),
                "set_input_transition 10 a; set_load 20 y; set_false_path -fall_to y",
                SourceFile.of("top.spef", SPEF));

        PathEffort effort = circuit.effort();

        // An inverter of 1 fF has 3 kΩ up and 1.5 down. On this path u1 falls.
        assertThat(effort.tau()).isCloseTo(2.25, within(1e-4));
        assertThat(effort.stages().get(0))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-3, Double.class)
                .ignoringFields("idealSize")
                .isEqualTo(new PathEffort.Stage(
                        "u1", "NAND2_X2", 1, 12 / 3.0, 3 / 2.25, 1, 0.75, 6, 0.5 * 12 + 0.25 * 4, 2, 2, 0, "NAND2_X4"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set_drive 3 a",
                "set_drive 3 a; set_input_transition 30 a",
                "set_driving_cell -lib_cell INV_X1 a",
                "set_drive 1 a; set_timing_derate -late 1.3; set_load 9 [get_nets n1]",
                "set_dont_touch u1"
            })
    void isExactWhereTheLibraryIsLinear(String sdc) {
        Circuit circuit = new Circuit(
                Circuit.LINEAR,
                List.of(
                        "u1 INV_X1 n1 a",
                        "u2 BUF_X1 n2 n1",
                        "u3 INV_X1 n3 n2",
                        "u4 INV_X16 y n3",
                        "side INV_X2 open n2"),
                "set_load 60 y; set_false_path -fall_to y; " + sdc);
        double before = circuit.slack();
        double best = circuit.bestSlack(
                sdc.contains("touch") ? List.of("u2", "u3", "u4") : List.of("u1", "u2", "u3", "u4"),
                List.of(1, 2, 4, 8));

        PathEffort effort = circuit.effort();
        round(circuit, effort);

        assertThat(effort.delay()).isCloseTo(effort.timedDelay(), within(0.02));
        assertThat(effort.delay() - effort.nearestDelay())
                .isGreaterThan(20)
                .isCloseTo(circuit.slack() - before, within(0.02));
        assertThat(effort.delay() - effort.bestDelay()).isGreaterThan(best - before - 0.02);
        assertThat(100 - circuit.slack()).isLessThan(1.02 * (100 - best));
    }

    @Test
    void addsUpToThePathsDelayFromARegister() {
        Circuit circuit = new Circuit(
                Circuit.SYNTHETIC,
                List.of(
                        "DFF_X1 r (.CK(ck), .D(n3), .Q(n1));",
                        "u1 XOR2_X1 n2 n1 a",
                        "u2 AND2_X2 n3 n2 a",
                        "u3 INV_X1 y n1"),
                "set_clock_transition 20 c; set_load 5 [get_nets n2]");

        PathEffort effort = circuit.effort();

        assertThat(effort.stages()).extracting(PathEffort.Stage::instance).containsExactly("r", "u1", "u2");
        double sum = effort.stages().stream()
                .mapToDouble(stage ->
                        effort.tau() * (stage.logicalEffort() * stage.electricalEffort() + stage.parasiticEffort())
                                + stage.slewDelay()
                                + stage.wireDelay())
                .sum();
        assertThat(sum).isCloseTo(effort.delay(), within(1e-9)).isCloseTo(effort.timedDelay(), withinPercentage(2));
    }

    @Test
    void comesNearTheBestCellsOfRandomChains() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            List<String> nets = List.of("a", "n1", "n2", "n3", "y");
            Circuit circuit = new Circuit(
                    Circuit.SYNTHETIC,
                    IntStream.range(0, 4)
                            .mapToObj(at -> Circuit.randomGate(random, "u" + at, nets.get(at + 1), nets.get(at)))
                            .toList(),
                    "set_driving_cell -lib_cell INV_X1 a; set_load " + random.nextInt(30) + " y; set_load "
                            + random.nextInt(12) + " [get_nets n2]");
            double best = 100 - circuit.bestSlack(List.of("u0", "u1", "u2", "u3"), SyntheticCell.SIZES);

            PathEffort effort = circuit.effort();
            round(circuit, effort);

            assertThat(effort.delay()).as("seed %d", seed).isCloseTo(effort.timedDelay(), withinPercentage(6));
            assertThat(100 - circuit.slack()).as("seed %d", seed).isBetween(best, 1.03 * best);
        }
    }

    @Test
    void keepsToTheCellsThatMayBeUsed() {
        String sdc = "set_load 400 y; set_dont_touch u1; ";
        assertThat(nearest(new Circuit(Circuit.LINEAR, INVERTERS, sdc).effort()))
                .containsExactly("INV_X1", "INV_X4", "INV_X16");

        PathEffort effort = new Circuit(Circuit.LINEAR, INVERTERS, sdc + "set_dont_use {*/INV_X16 */INV_X8}").effort();

        assertThat(nearest(effort)).containsExactly("INV_X1", "INV_X2", "INV_X4");
        assertThat(effort.stages().get(2).idealSize()).isCloseTo(4, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"1, BUF_X1", "6, BUF_X2", "60, BUF_X8"})
    void seesThatALargerSecondStageSlowsTheFirst(int load, String best) {
        LinearLibrary library = new LinearLibrary("staged", 1).cell("INV_X1", "!A", 1, 1);
        for (int size : new int[] {1, 2, 4, 8}) {
            library.cell("BUF_X" + size, "A", size, 1, "", (slew, ff) -> 40 + 3 * size + 3 * ff / size);
        }
        Circuit circuit = new Circuit(library.file(), List.of("u BUF_X4 y a"), "set_load " + load + " y");

        assertThat(nearest(circuit.effort())).containsExactly(best);
    }

    @Test
    void leavesACellWithSdfAlone() {
        SourceFile sdf = SourceFile.of(
                "top.sdf",
                "(DELAYFILE (TIMESCALE 1ps) (CELL (CELLTYPE \"INV_X1\") (INSTANCE u3)"
                        + " (DELAY (ABSOLUTE (IOPATH A Y (900) (900))))))\n");

        assertThat(nearest(new Circuit(Circuit.LINEAR, INVERTERS, "set_load 400 y", sdf).effort()))
                .startsWith("INV_X16")
                .endsWith("INV_X1");
    }

    @Test
    void takesAPathWithNoGate() {
        PathEffort effort =
                new Circuit(Circuit.LINEAR, List.of("assign y = a;"), "set_drive 2 a; set_load 5 y").effort();

        assertThat(effort.stages()).isEmpty();
        assertThat(new double[] {effort.timedDelay(), effort.delay(), effort.bestDelay()})
                .containsExactly(new double[3], within(1e-9));
    }

    @Test
    void refusesAHoldPathAndALibraryWithNoInverter() {
        SourceFile buffers =
                new LinearLibrary("buffers", 1).cell("BUF_X1", "A", 1, 1).file();
        Circuit circuit = new Circuit(buffers, List.of("u BUF_X1 y a"), "");

        assertThatThrownBy(circuit::effort).hasFieldOrPropertyWithValue("refusal", Refusal.NO_INVERTER);
        assertThatThrownBy(() -> PathEffort.of(circuit.timer, circuit.worstPath(EARLY)))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
