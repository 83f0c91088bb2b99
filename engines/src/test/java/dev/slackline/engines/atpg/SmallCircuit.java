package dev.slackline.engines.atpg;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Random logic on the synthetic library, with a timing simulator of its own that reads the Liberty tables directly. */
@SuppressWarnings("ArrayRecordComponent") // Its records are never compared.
final class SmallCircuit {
    private static final SyntheticLibrary LIBRARY = new SyntheticLibrary(1);
    private static final Library CELLS = LibertyReader.read(LIBRARY.liberty(), new Warnings());
    private static final double INPUT_SLEW = 15;
    private static final double OUTPUT_LOAD = 3;

    /** Its inputs are nets, in the order of the cell's slots. */
    private record Gate(Cell cell, int[] inputs, boolean[] table) {}

    /** By net. The time is NaN for a net that is still. */
    record Waves(boolean[] after, double[] times, double[] slews) {}

    final int inputs;
    final int nets;
    final int[] outputs;
    private final List<Gate> gates = new ArrayList<>();
    private final double[] arrivals;
    private final double[][] loads;

    SmallCircuit(Random random, int inputs, int gateCount) {
        this.inputs = inputs;
        nets = inputs + gateCount;
        arrivals = random.doubles(inputs, 0, 30)
                .map(time -> Math.rint(8 * time) / 8)
                .toArray();
        loads = new double[nets][2];
        for (int net = inputs; net < nets; net++) {
            Cell cell = CELLS.cells()
                    .get(SyntheticCell.GATES
                            .get(random.nextInt(SyntheticCell.GATES.size()))
                            .name(1 + random.nextInt(2)));
            int limit = net;
            int[] sources = IntStream.generate(
                            () -> random.nextBoolean() ? random.nextInt(limit) : limit - 1 - random.nextInt(3))
                    .distinct()
                    .limit(cell.sinkCount())
                    .toArray();
            boolean[] table = new boolean[1 << sources.length];
            for (int row = 0; row < table.length; row++) {
                table[row] = holds(cell.pin(cell.sinkCount()).function(), cell, row);
            }
            for (int slot = 0; slot < sources.length; slot++) {
                loads[sources[slot]][RISE] += cell.pin(slot).riseCapacitance();
                loads[sources[slot]][FALL] += cell.pin(slot).fallCapacitance();
            }
            gates.add(new Gate(cell, sources, table));
        }
        outputs = IntStream.range(inputs, nets)
                .filter(net -> loads[net][RISE] == 0 || net % 7 == 0)
                .toArray();
        for (int output : outputs) {
            Arrays.setAll(loads[output], edge -> loads[output][edge] + OUTPUT_LOAD);
        }
    }

    private static boolean holds(BoolExpr expr, Cell cell, int row) {
        return expr == null || expr.holds(pin -> (row >> cell.sinkSlot(pin) & 1) != 0);
    }

    /** Names sort as the numbers do. */
    static String name(int net) {
        return "n" + (100 + net);
    }

    /** The clock's period is 1000, and the outputs are due this long after its edge. */
    Analysis open(double due, Map<String, String> settings) {
        String in = IntStream.range(0, inputs).mapToObj(SmallCircuit::name).collect(Collectors.joining(", "));
        String out = Arrays.stream(outputs).mapToObj(SmallCircuit::name).collect(Collectors.joining(", "));
        StringBuilder verilog =
                new StringBuilder("module top (" + in + ", " + out + ");\ninput " + in + ";\noutput " + out + ";\n");
        for (int net = inputs; net < nets; net++) {
            Gate gate = gates.get(net - inputs);
            verilog.append(gate.cell().name() + " g" + net + " (.Y(" + name(net) + ")");
            IntStream.range(0, gate.inputs().length)
                    .forEach(slot -> verilog.append(
                            ", ." + gate.cell().pin(slot).name() + "(" + name(gate.inputs()[slot]) + ")"));
            verilog.append(");\n");
        }
        StringBuilder sdc = new StringBuilder(
                "create_clock -name c -period 1000\nset_output_delay " + (1000 - due) + " -clock c [all_outputs]\n");
        sdc.append(
                "set_load " + OUTPUT_LOAD + " [all_outputs]\nset_input_transition " + INPUT_SLEW + " [all_inputs]\n");
        IntStream.range(0, inputs)
                .forEach(net -> sdc.append("set_input_delay " + arrivals[net] + " -clock c " + name(net) + "\n"));
        return Analysis.open(
                List.of(
                        LIBRARY.liberty(),
                        SourceFile.of("top.v", verilog + "endmodule\n"),
                        SourceFile.of("top.sdc", sdc.toString())),
                Settings.parse(settings),
                LibraryCache.NONE);
    }

    boolean[] values(int vector) {
        boolean[] values = new boolean[nets];
        for (int net = 0; net < nets; net++) {
            values[net] = net < inputs
                    ? (vector >> net & 1) != 0
                    : gates.get(net - inputs).table()[row(gates.get(net - inputs), values)];
        }
        return values;
    }

    private static int row(Gate gate, boolean[] values) {
        int row = 0;
        for (int slot = 0; slot < gate.inputs().length; slot++) {
            row |= values[gate.inputs()[slot]] ? 1 << slot : 0;
        }
        return row;
    }

    /** With {@code victim} later by {@code delay}. */
    Waves simulate(boolean[] before, boolean[] after, int victim, double delay) {
        Waves waves = new Waves(after, new double[nets], new double[nets]);
        for (int net = 0; net < nets; net++) {
            waves.times()[net] = before[net] == after[net] ? Double.NaN : net < inputs ? arrivals[net] : 0;
            waves.slews()[net] = INPUT_SLEW;
            if (net >= inputs && before[net] != after[net]) {
                time(net, waves);
            }
            waves.times()[net] += net == victim ? delay : 0;
        }
        return waves;
    }

    /** The output switches as soon as the inputs that have taken effect force it. */
    private void time(int net, Waves waves) {
        Gate gate = gates.get(net - inputs);
        int row = row(gate, waves.after());
        int edge = waves.after()[net] ? RISE : FALL;
        double[] offers = new double[gate.inputs().length];
        double[] slews = new double[offers.length];
        for (int slot = 0; slot < offers.length; slot++) {
            int input = gate.inputs()[slot];
            Arc arc = Double.isNaN(waves.times()[input])
                    ? null
                    : arc(gate, slot, row, waves.after()[input] == waves.after()[net]);
            offers[slot] = arc == null
                    ? Double.NEGATIVE_INFINITY
                    : waves.times()[input] + arc.table(edge).lookup(waves.slews()[input], loads[net][edge]);
            slews[slot] = arc == null ? 0 : arc.slewTable(edge).lookup(waves.slews()[input], loads[net][edge]);
        }
        waves.times()[net] = Double.POSITIVE_INFINITY;
        for (int slot = 0; slot < offers.length; slot++) {
            int settled = 0;
            for (int other = 0; other < offers.length; other++) {
                boolean helps = Double.isNaN(waves.times()[gate.inputs()[other]]) || Double.isFinite(offers[other]);
                settled |= helps && offers[other] <= offers[slot] ? 1 << other : 0;
            }
            if (Double.isFinite(offers[slot]) && offers[slot] < waves.times()[net] && forces(gate, settled, row)) {
                waves.times()[net] = offers[slot];
                waves.slews()[net] = slews[slot];
            }
        }
    }

    private static boolean forces(Gate gate, int settled, int row) {
        for (int other = 0; other < gate.table().length; other++) {
            if (((other ^ row) & settled) == 0 && gate.table()[other] != gate.table()[row]) {
                return false;
            }
        }
        return true;
    }

    private static Arc arc(Gate gate, int slot, int row, boolean follows) {
        Arc found = null;
        for (Arc arc : gate.cell().arcs()) {
            if (arc.from().equals(gate.cell().pin(slot).name()) && (arc.sense() == Arc.Sense.POSITIVE) == follows) {
                found = found == null || holds(arc.when(), gate.cell(), row) ? arc : found;
            }
        }
        return found;
    }

    /** Whether the pair moves the two nets in opposite directions within the skew, and only the fault makes an output late. */
    boolean detects(Waves good, Waves faulty, int aggressor, int victim, double skew, double due) {
        return good.after()[aggressor] != good.after()[victim]
                && Math.abs(faulty.times()[aggressor] - good.times()[victim]) <= skew
                && Arrays.stream(outputs)
                        .anyMatch(output -> faulty.times()[output] > due && good.times()[output] <= due);
    }
}
