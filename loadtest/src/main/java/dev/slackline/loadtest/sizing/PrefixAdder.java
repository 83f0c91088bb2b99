package dev.slackline.loadtest.sizing;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The carry tree of an adder, in {@code NAND2_X1} and {@code INV_X1}, with a column for each bit. */
final class PrefixAdder {
    /** Which lower bit each node joins. */
    enum Tree {
        KOGGE_STONE,
        SKLANSKY;

        /** Negative if it joins none at this span. */
        int partner(int bit, int span) {
            if (this == KOGGE_STONE) {
                return bit - span;
            }
            return (bit & span) == 0 ? -1 : (bit & -span) - 1;
        }

        @Override
        public String toString() {
            return this == KOGGE_STONE ? "Kogge-Stone" : "Sklansky";
        }
    }

    private record Gate(String name, String cell, List<String> inputs, int bit, int level) {}

    private static final double LEVEL_UM = 2.8;
    private static final double LOAD_FF = 10;

    private final List<Gate> gates = new ArrayList<>();
    private final int bits;
    private final int pitch;
    private final String[] generates;

    /** Takes the µm from one bit's column to the next. */
    PrefixAdder(Tree tree, int bits, int pitch) {
        this.bits = bits;
        this.pitch = pitch;
        generates = new String[bits];
        String[] propagates = new String[bits];
        for (int bit = 0; bit < bits; bit++) {
            String a = "a[" + bit + "]";
            String b = "b[" + bit + "]";
            generates[bit] = gate(bit, 0, gate(bit, 0, a, b));
            propagates[bit] = gate(bit, 0, gate(bit, 0, a), gate(bit, 0, b));
        }
        for (int span = 1, level = 1; span < bits; span *= 2, level++) {
            // From the top down, so that a lower bit still has the last level's signals.
            for (int bit = bits - 1; bit >= 0; bit--) {
                int other = tree.partner(bit, span);
                if (other >= 0) {
                    generates[bit] = gate(
                            bit,
                            level,
                            gate(bit, level, generates[bit]),
                            gate(bit, level, propagates[bit], generates[other]));
                } else {
                    // A bit that joins none passes a buffer, so that no net spans several levels.
                    generates[bit] = gate(bit, level, gate(bit, level, generates[bit]));
                }
                if (other >= 0 && bit >= 2 * span) {
                    propagates[bit] = gate(bit, level, gate(bit, level, propagates[bit], propagates[other]));
                }
            }
        }
    }

    /** An inverter or a NAND. Returns its output's net. */
    private String gate(int bit, int level, String... inputs) {
        String name = "g" + gates.size();
        gates.add(new Gate(name, inputs.length == 1 ? "INV_X1" : "NAND2_X1", List.of(inputs), bit, level));
        return name + "_y";
    }

    /** Takes a Liberty and a LEF file. Unless it is placed, it has no wires. */
    Analysis open(List<SourceFile> cells, boolean placed) {
        StringBuilder verilog = new StringBuilder(
                "module adder(a, b, c); input [%1$d:0] a, b; output [%1$d:0] c;\n".formatted(bits - 1));
        for (Gate gate : gates) {
            // By position, since libraries name their pins differently.
            verilog.append(
                    "%s %s (%s, %2$s_y);\n".formatted(gate.cell(), gate.name(), String.join(", ", gate.inputs())));
        }
        for (int bit = 0; bit < bits; bit++) {
            verilog.append("assign c[" + bit + "] = " + generates[bit] + ";\n");
        }
        List<SourceFile> files = new ArrayList<>(cells);
        files.add(SourceFile.of("adder.v", verilog + "endmodule\n"));
        Analysis analysis = Analysis.open(files, Settings.parse(Map.of()), LibraryCache.NONE);
        analysis.readSdc(
                """
                create_clock -name clk -period 1000
                set_input_delay 0 -clock clk [all_inputs]
                set_output_delay 0 -clock clk [all_outputs]
                set_driving_cell -lib_cell INV_X1 [all_inputs]
                set_load %s [all_outputs]
                """.formatted(LOAD_FF / analysis.design().library().units().ff()));
        if (placed) {
            gates.forEach(
                    gate -> analysis.editor().move(gate.name(), gate.bit() * pitch, gate.level() * LEVEL_UM, null));
        }
        return analysis;
    }
}
