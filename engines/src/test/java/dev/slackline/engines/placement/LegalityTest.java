package dev.slackline.engines.placement;

import static dev.slackline.engines.design.Netlist.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LegalityTest {
    private static List<String> faults(Analysis analysis) {
        Netlist netlist = analysis.design().netlist();
        return Legality.of(analysis.design()).stream()
                .map(illegal -> netlist.instanceName(illegal.instance()) + " " + illegal.fault()
                        + (illegal.other() == NONE ? "" : " " + netlist.instanceName(illegal.other())))
                .toList();
    }

    @Test
    void namesEachKindOfFault() {
        TestFloor floor = new TestFloor(4, 50);
        floor.blockage(8000, 0, 9000, 1000);
        floor.cell("a", "W2", 0, 700);
        floor.cell("b", "W2", 1010, 0);
        floor.component("c", "W2", "PLACED ( 2000 0 ) FS");
        floor.cell("d", "W4", 9400, 1400);
        floor.cell("e", "W2", 7800, 0);
        floor.cell("f", "W3", 3000, 0);
        floor.component("fixed", "W3", "FIXED ( 3400 0 ) N");
        floor.component("g", "W2", "UNPLACED");
        floor.cell("h", "NO_SUCH_MACRO", 5000, 0);
        floor.cell("i", "TALL3", 6000, 2800);
        floor.component("mirrored", "W2", "PLACED ( 4000 1400 ) S");
        floor.cell("abutting", "W2", 4400, 1400);
        assertThat(faults(floor.open("")))
                .containsExactly(
                        "a OFF_ROW",
                        "b OFF_SITE",
                        "c ORIENTATION",
                        "d OFF_ROW",
                        "e BLOCKAGE",
                        "f OVERLAP fixed",
                        "g UNPLACED",
                        "h NO_OUTLINE",
                        "i OFF_ROW");
    }

    @Test
    void rowsThatContinueEachOtherAreOneAndAGapIsNot() {
        TestFloor floor = new TestFloor(1, 10);
        floor.row("core 2000 0 N DO 10 BY 1 STEP 200 0");
        floor.row("core 4300 0 N DO 10 BY 1 STEP 200 0");
        floor.cell("across", "W4", 1600, 0);
        floor.cell("over_gap", "W4", 3600, 0);
        floor.cell("shifted", "W4", 4700, 0);
        assertThat(faults(floor.open(""))).containsExactly("over_gap OFF_ROW");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void agreesWithComparingEveryPair(int seed) {
        Analysis analysis = TestFloor.jumble(new Random(HashCommon.murmurHash3(seed)), 5 * seed)
                .open("");
        assertThat(faults(analysis).stream().map(fault -> fault.substring(0, fault.indexOf(' '))))
                .isNotEmpty()
                .containsExactlyElementsOf(TestFloor.illegalByBruteForce(analysis, 10, 80));
    }
}
