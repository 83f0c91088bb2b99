package dev.slackline.engines.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.design.Couplings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.design.RcNetwork.Terminal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.verilog.FlatNames;
import dev.slackline.engines.load.LoadedDesign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What is written after random edits reads back as the same design. */
class RoundTripTest {
    private static final int SEEDS = Integer.getInteger("seeds", 150);

    private final Warnings warnings = new Warnings();

    @Test
    void verilogAndSpefReadBackTogether() throws IOException {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 0x9e3779b97f4a7c15L);
            Design design = Samples.verilog(Samples.text("chip.v"), warnings);
            RandomEdits.apply(design, random, seed % 150);
            design.netlist()
                    .netNames()
                    .forEach(name -> addRandomWire(design, design.netlist().findNet(name), random));
            String verilog = Samples.asVerilog(design);
            SourceFile spef = SourceFile.of("t.spef", Samples.asSpef(design));
            Design back =
                    Samples.load(warnings, SourceFile.of("t.v", verilog), spef).design();
            assertThat(Samples.circuit(back)).as("seed %d: %s", seed, verilog).isEqualTo(Samples.circuit(design));
            FlatNames names = new FlatNames(design);
            for (String name : design.netlist().netNames()) {
                assertThat(Samples.wire(back, names.net(design.netlist().findNet(name))))
                        .as("seed %d, net %s", seed, name)
                        .usingRecursiveComparison()
                        .withComparatorForType(Float::compare, Float.class)
                        .isEqualTo(Samples.wire(design, name));
            }
        }
    }

    private static void addRandomWire(Design design, int net, Random random) {
        Netlist netlist = design.netlist();
        IntArrayList pins = new IntArrayList();
        netlist.pinsOf(net, pins);
        boolean reduced = pins.size() > 1 && random.nextInt(4) == 0;
        List<Terminal> terminals = new ArrayList<>();
        for (int pin : pins) {
            String owner = netlist.instanceName(netlist.instance(pin));
            int node = reduced ? 0 : terminals.size();
            float elmore = reduced && !terminals.isEmpty() ? random.nextFloat() : Float.NaN;
            terminals.add(
                    netlist.isPort(netlist.instance(pin))
                            ? new Terminal(null, owner, node, elmore)
                            : new Terminal(owner, netlist.cellPin(pin).name(), node, elmore));
        }
        float[] capacitances = new float[reduced ? 2 : pins.size() + 2];
        float[] resistances = new float[capacitances.length - 1];
        int[] ends = new int[2 * resistances.length];
        for (int index = 0; index < resistances.length; index++) {
            capacitances[index + 1] = Math.scalb(random.nextFloat(), random.nextInt(40) - 20);
            resistances[index] = Math.scalb(random.nextFloat(), random.nextInt(40) - 20);
            ends[2 * index] = random.nextInt(index + 1);
            ends[2 * index + 1] = index + 1;
        }
        design.parasitics()
                .set(net, new RcNetwork(terminals, capacitances, ends, resistances, false), Couplings.NO_COUPLINGS);
    }

    @Test
    void defReadsBackWithOrWithoutASource() throws IOException {
        SourceFile lef = Samples.file("cells.lef");
        List<List<SourceFile>> starts = List.of(
                List.of(lef, Samples.file("chip.def")),
                List.of(lef, Samples.file("chip.def"), Samples.file("chip.v")),
                List.of(lef, Samples.file("chip.v")));
        for (int seed = 0; seed < 2 * SEEDS; seed++) {
            LoadedDesign loaded = Samples.load(warnings, starts.get(seed % 3).toArray(SourceFile[]::new));
            Design design = loaded.design();
            RandomEdits.apply(design, new Random(seed * 0x9e3779b97f4a7c15L), seed / 2 % 150);
            String def = Samples.asDef(loaded, warnings);
            warnings.drain();
            Design back =
                    Samples.load(warnings, SourceFile.of("t.def", def), lef).design();
            assertThat(warnings.drain()).noneMatch(warning -> warning.contains("announces"));
            assertThat(Samples.circuit(back)).as("seed %d: %s", seed, def).isEqualTo(Samples.circuit(design));
            assertThat(places(back)).as("seed %d", seed).containsExactlyInAnyOrderElementsOf(places(design));
        }
    }

    private static List<String> places(Design design) {
        List<String> places = new ArrayList<>();
        for (int instance = 0; instance < design.netlist().instanceLimit(); instance++) {
            if (design.netlist().hasInstance(instance)) {
                places.add(design.netlist().instanceName(instance)
                        + design.placement().location(instance));
            }
        }
        return places;
    }

    @Test
    void undoneEditsLeaveTheDefAsItWas() throws IOException {
        LoadedDesign loaded = Samples.load(warnings, Samples.file("chip.def"));
        loaded.design().journal().start();
        RandomEdits.apply(loaded.design(), new Random(1), 200);
        loaded.design().journal().undoTo(0);
        assertThat(Samples.asDef(loaded, warnings)).isEqualTo(Samples.text("chip.def"));
    }

    @Test
    void blackBoxesAndTwinNamesSurvive() throws IOException {
        Design design = Samples.verilog("""
                module t(q, \\q[1] ); input [1:0] q; output \\q[1] ;
                  stub s (.D(q), .Z(\\q[1] )); odd o (.P(q), .R());
                endmodule
                module stub(input [0:1] D, output Z); endmodule""", warnings);
        String verilog = Samples.asVerilog(design);
        Design back = Samples.verilog(verilog, warnings);
        assertThat(Samples.nets(back))
                .containsExactly("q[0]: o/P[0] q[0] s/D[1]", "q[1]: o/P[1] q[1] s/D[0]", "q\\[1\\]: q\\[1\\] s/Z");
        assertThat(back.findCell("stub").hasSamePinsAs(design.findCell("stub"))).isTrue();
        assertThat(back.findCell("odd").hasSamePinsAs(design.findCell("odd"))).isTrue();
        assertThat(verilog).contains("output \\q[1] ;");
    }

    @Test
    void anInstanceGivesWayToAPortOfItsName() throws IOException {
        Design design = Samples.verilog("module t(input a); INV u (.A(a)); endmodule", warnings);
        design.netlist().makeInstance("a", design.findCell("INV"));
        assertThat(Samples.asVerilog(design)).contains("input a;", "INV a_1 ();");
    }
}
