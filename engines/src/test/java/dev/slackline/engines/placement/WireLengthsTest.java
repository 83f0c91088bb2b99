package dev.slackline.engines.placement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WireLengthsTest {
    @Test
    void fourCornersOfARectangle() {
        TestFloor floor = new TestFloor(1, 1);
        floor.port("n", "INPUT", 0, 0);
        floor.cell("b", "PAD", 0, 10_000, "A", "n");
        floor.cell("c", "PAD", 20_000, 10_000, "A", "n");
        floor.cell("d", "PAD", 20_000, 0, "A", "n");
        WireLengths lengths = floor.open("").wireLengths();
        assertThat(lengths.halfPerimeter()).isEqualTo(30);
        assertThat(lengths.steiner()).isEqualTo(40);
    }

    @Test
    void followsEditsAndTheirUndoing() {
        Analysis analysis =
                Analysis.open(new SyntheticDesign(6, 2, 3, 1).files(), Settings.parse(Map.of()), LibraryCache.NONE);
        Design design = analysis.design();
        Netlist netlist = design.netlist();
        WireLengths lengths = analysis.wireLengths();
        double first = lengths.steiner();
        Random random = new Random(5);
        for (int edit = 0; edit < 300; edit++) {
            String gate = "g" + (1 + random.nextInt(3)) + "_" + random.nextInt(6);
            int instance = analysis.editor().instance(gate);
            switch (random.nextInt(5)) {
                case 0 ->
                    analysis.editor()
                            .replaceCell(gate, netlist.cell(instance).name().replaceAll("_X\\d", "_X4"));
                case 1 -> {
                    netlist.disconnect(netlist.firstPin(instance));
                    netlist.connect(
                            netlist.firstPin(instance),
                            random.nextBoolean() ? netlist.makeNet("new" + edit) : netlist.findNet("in0"));
                }
                case 2 -> design.journal().undoTo(Math.max(0, design.journal().position() - random.nextInt(4)));
                default ->
                    analysis.editor()
                            .move(
                                    gate,
                                    40 * random.nextDouble(),
                                    9 * random.nextDouble(),
                                    random.nextBoolean() ? "S" : "N");
            }
            WireLengths fresh = new WireLengths(design);
            assertThat(lengths.halfPerimeter()).isEqualTo(fresh.halfPerimeter());
            assertThat(lengths.steiner()).isEqualTo(fresh.steiner());
        }
        assertThat(lengths.steiner()).isNotEqualTo(first);
        design.journal().undoTo(0);
        assertThat(lengths.steiner()).isEqualTo(first);
    }
}
