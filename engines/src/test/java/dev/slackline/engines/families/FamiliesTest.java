package dev.slackline.engines.families;

import static dev.slackline.engines.families.LinearLibrary.ARC;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.placement.TestFloor;
import dev.slackline.engines.timing.Timer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamiliesTest {
    private static final LinearFit GROWING = new LinearFit(0, 1.5);

    private Timer timer;
    private Families families;

    private void open(LinearLibrary... libraries) {
        List<SourceFile> files =
                new ArrayList<>(List.of(SourceFile.of("top.v", "module top (a); input a; endmodule\n")));
        Arrays.stream(libraries).map(LinearLibrary::file).forEach(files::add);
        timer = Analysis.open(files, Settings.parse(Map.of()), new LibraryCache())
                .timer();
        families = new Families(timer);
    }

    private static LinearLibrary library() {
        return new LinearLibrary("cells", 1.1);
    }

    private Cell cell(String name) {
        return requireNonNull(timer.design().findCell(name), name);
    }

    private static String names(List<Cell> cells) {
        return cells.stream().map(Cell::name).collect(Collectors.joining(" "));
    }

    private String family(String cell) {
        return names(families.of(cell(cell)).cells());
    }

    private String substitutes(String cell, boolean anyName) {
        return names(families.substitutes(cell(cell), anyName));
    }

    private static double[] values(ArcFit fit, double delayFactor) {
        return new double[] {
            delayFactor * fit.intrinsic(),
            delayFactor * fit.resistance(),
            delayFactor * fit.perSlew(),
            fit.slewFixed(),
            fit.slewResistance(),
            fit.slewPerSlew()
        };
    }

    @ParameterizedTest
    @CsvSource({"0, 1.5", "1.25, 0.125", "2, 0"})
    void recoversTheCoefficientsOfALinearLibrary(double fixed, double perSize) {
        open(library().family("AND2_X", "A & B", new LinearFit(fixed, perSize), 8, 1, 16, 3));

        Family family = families.of(cell("AND2_X3"));

        assertThat(family.cells().stream().mapToDouble(family::size).toArray())
                .containsExactly(new double[] {1, 3, 8, 16}, within(1e-4));
        assertThat(family.tables(cell("AND2_X3")).keySet())
                .hasSize(4)
                .allSatisfy(key -> assertThat(values(family.fit(key), 1))
                        .containsExactly(values(ARC, key.edge() == RISE ? 1 : LinearLibrary.FALLING), within(1e-4)));
        LinearFit pin = family.capacitance(1, FALL);
        assertThat(new double[] {
                    pin.fixed(),
                    pin.perSize(),
                    family.line(cell -> cell.traits().area()).fixed(),
                    family.line(cell -> cell.traits().area()).perSize()
                })
                .containsExactly(new double[] {fixed, perSize, 1, 0.5}, within(1e-4));
        Family.Residuals left = family.residuals();
        assertThat(new double[] {left.delay(), left.slew(), left.capacitance(), left.area()})
                .containsExactly(new double[4], within(1e-5));
        assertThat(family.isContinuous()).isTrue();
    }

    @Test
    void ownsUpToWhatALineCannotFollow() {
        open(library()
                .cell("BUF_X1", "A", 1, 2, "", (slew, load) -> 100 + 0.01 * load)
                .cell("BUF_X2", "A", 2, 1, "", (slew, load) -> 300 + 0.005 * load));

        Family family = families.of(cell("BUF_X1"));

        // The constant nearest to 1 and 3 in relative error is 1.2. To 2 and 1 it is 1.2 too, as no slope may be
        // negative.
        assertThat(family.residuals().delay()).isCloseTo(Math.sqrt((0.2 * 0.2 + 0.6 * 0.6) / 2), within(0.005));
        assertThat(family.residuals().capacitance()).isCloseTo(Math.sqrt((0.4 * 0.4 + 0.2 * 0.2) / 2), within(1e-6));
        assertThat(family.residuals().slew()).isLessThan(1e-3);
        assertThat(family.isContinuous()).isFalse();
    }

    @Test
    void fitsNoNegativeCoefficient() {
        open(library().cell("INV_X1", "!A", 1, 1, "", (slew, load) -> 20 + 3 * load - 0.2 * slew));

        Family family = families.of(cell("INV_X1"));

        assertThat(family.tables(cell("INV_X1")).keySet())
                .hasSize(2)
                .allSatisfy(key -> assertThat(family.fit(key).perSlew()).isZero());
        assertThat(family.residuals().delay()).isBetween(0.02, 0.2);
        assertThat(family.isContinuous()).as("with one size").isFalse();
    }

    @Test
    void groupsByFunctionWhateverItsSpelling() {
        open(library()
                .family("NAND2_X", "!(A & B)", GROWING, 1, 2)
                .cell("NAND2_X4", "!B | !A", 4, 6)
                .family("NOR2_X", "!(A | B)", GROWING, 1, 2)
                .cell("NAND2_X8", "A ^ B", 8, 12)
                .family("NAND3_X", "!(A & B & C)", GROWING, 1));

        assertThat(families.all().stream().map(family -> names(family.cells())))
                .containsExactly("NAND2_X1 NAND2_X2 NAND2_X4", "NAND2_X8", "NAND3_X1", "NOR2_X1 NOR2_X2");
        assertThat(substitutes("NAND2_X1", true)).isEqualTo("NAND2_X1 NAND2_X2 NAND2_X4");
    }

    @Test
    void keepsClockBuffersAndDelayCellsApart() {
        String sky = "sky130_fd_sc_hd__";
        open(library()
                .family(sky + "buf_", "A", GROWING, 1, 2, 12)
                .family(sky + "clkbuf_", "A", GROWING, 1, 16)
                .family(sky + "dlygate4sd1_", "A", GROWING, 1)
                .family(sky + "dlygate4sd2_", "A", GROWING, 1));

        assertThat(family(sky + "buf_2").replace(sky, "")).isEqualTo("buf_1 buf_2 buf_12");
        assertThat(family(sky + "dlygate4sd1_1")).isEqualTo(sky + "dlygate4sd1_1");
        assertThat(substitutes(sky + "clkbuf_1", false).replace(sky, "")).isEqualTo("clkbuf_1 clkbuf_16");
        assertThat(families.substitutes(cell(sky + "buf_1"), true)).hasSize(7);
    }

    @Test
    void readsADriveWithNoUnderscore() {
        open(library()
                .family("INVX", "!A", GROWING, 1, 2, 12)
                .cell("INVXL", "!A", 0.5, 0.75)
                .family("CLKINVX", "!A", GROWING, 1, 2)
                .cell("CLKINVXL", "!A", 0.5, 0.75)
                .family("DLY1X", "A", GROWING, 1, 4)
                .family("DLY2X", "A", GROWING, 1, 4)
                .cell("BUFD1LVT", "A", 1, 1)
                .cell("BUFD12LVT", "A", 12, 2)
                .family("MUX2_D", "(A & !S) | (B & S)", GROWING, 1, 2));

        assertThat(family("INVX2")).isEqualTo("INVXL INVX1 INVX2 INVX12");
        assertThat(family("CLKINVX1")).isEqualTo("CLKINVXL CLKINVX1 CLKINVX2");
        assertThat(family("DLY2X1")).isEqualTo("DLY2X1 DLY2X4");
        assertThat(family("BUFD1LVT")).isEqualTo("BUFD1LVT BUFD12LVT");
        assertThat(family("MUX2_D1")).isEqualTo("MUX2_D1 MUX2_D2");
    }

    private static LinearLibrary asap(String threshold, double supply) {
        String end = "_ASAP7_75t_" + threshold;
        return new LinearLibrary("asap7_" + threshold, supply)
                .cell("NAND2xp5" + end, "!(A & B)", 1, 0.5)
                .cell("NAND2x1" + end, "!(A & B)", 2, 1)
                .cell("NAND2x1p5" + end, "!(A & B)", 3, 1.5)
                .cell("BUFx2" + end, "A", 1, 0.5)
                .cell("BUFx4f" + end, "A", 2, 0.5)
                .cell("HB1xp67" + end, "A", 0.3, 0.5);
    }

    @Test
    void findsOtherThresholdsButNotOtherSupplies() {
        open(asap("R", 0.7), asap("L", 0.7), asap("SL", 0.7), asap("HV", 0.9));

        assertThat(family("NAND2x1_ASAP7_75t_R").replace("_ASAP7_75t", ""))
                .isEqualTo("NAND2xp5_R NAND2x1_R NAND2x1p5_R");
        assertThat(substitutes("NAND2xp5_ASAP7_75t_R", false).replace("_ASAP7_75t", ""))
                .isEqualTo("NAND2x1_L NAND2x1_R NAND2x1_SL NAND2x1p5_L NAND2x1p5_R NAND2x1p5_SL"
                        + " NAND2xp5_L NAND2xp5_R NAND2xp5_SL");
        assertThat(substitutes("BUFx2_ASAP7_75t_SL", false).replace("_ASAP7_75t", ""))
                .isEqualTo("BUFx2_L BUFx2_R BUFx2_SL BUFx4f_L BUFx4f_R BUFx4f_SL");
        assertThat(substitutes("BUFx2_ASAP7_75t_HV", true).replace("_ASAP7_75t", ""))
                .isEqualTo("BUFx2_HV BUFx4f_HV HB1xp67_HV");
    }

    @Test
    void offersOnlyWhatAnInstanceMayBecome() {
        TestFloor floor = new TestFloor(2, 80);
        floor.port("clk", "INPUT", 0, 0);
        floor.cell("tree", "BUF_X1", 0, 0, "A", "clk", "Y", "ck");
        floor.cell("r", "DFF_X1", 2000, 0, "CK", "ck", "Q", "q", "D", "bus");
        floor.cell("free", "INV_X1", 4000, 0, "A", "q", "Y", "a");
        floor.cell("kept", "INV_X1", 6000, 0, "A", "a", "Y", "b");
        floor.component("fixed", "INV_X1", "FIXED ( 8000 0 ) N", "A", "b", "Y", "c");
        floor.cell("banned", "INV_X2", 10_000, 0, "A", "c", "Y", "d");
        floor.cell("twin1", "BUF_X1", 12_000, 0, "A", "d", "Y", "bus");
        floor.cell("twin2", "BUF_X1", 14_000, 0, "A", "d", "Y", "bus");
        Analysis analysis = floor.open("create_clock -period 500 clk; set_dont_touch kept; set_dont_use */INV_X2");
        Choices choices = new Choices(analysis.timer(), Set.of("DFF_X4"), false);

        assertThat(Stream.of("tree", "r", "free", "kept", "fixed", "banned", "twin1")
                        .map(name -> names(choices.of(analysis.editor().instance(name)))))
                .containsExactly(
                        "BUF_X1",
                        "DFF_X1 DFF_X2",
                        "INV_X1 INV_X4",
                        "INV_X1",
                        "INV_X1",
                        "INV_X1 INV_X2 INV_X4",
                        "BUF_X1");
        assertThat(choices.of(analysis.design().netlist().findPort("clk"))).hasSize(1);
    }

    @Test
    void letsTheSdcOverrideTheLibrarysDontUse() {
        SourceFile cells = library()
                .family("INV_X", "!A", GROWING, 1)
                .cell("INV_X2", "!A", 2, 3, "dont_use : true;", (slew, load) -> ARC.delay(2, load, slew))
                .file();
        SourceFile top =
                SourceFile.of("top.v", "module top (a, y); input a; output y; INV_X1 u (.A(a), .Y(y)); endmodule\n");
        Analysis analysis = Analysis.open(List.of(cells, top), Settings.parse(Map.of()), new LibraryCache());
        int instance = analysis.editor().instance("u");
        assertThat(names(new Choices(analysis.timer(), Set.of(), false).of(instance)))
                .isEqualTo("INV_X1");

        analysis.readSdc("unset_dont_use */INV_X2");

        assertThat(names(new Choices(analysis.timer(), Set.of(), false).of(instance)))
                .isEqualTo("INV_X1 INV_X2");
        assertThat(analysis.write("sdc")).contains("unset_dont_use [get_lib_cells {*/INV_X2}]");
    }
}
