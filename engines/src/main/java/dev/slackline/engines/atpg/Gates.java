package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The design as logic: each driver's function of the drivers before it, with what is known of them in a frame. */
final class Gates {
    /**
     * A driver with a function. Its arrays are by variable, and are not to be changed.
     *
     * @param sinks the pins that are its variables; {@link Netlist#NONE} for a state
     * @param inputs what drives each; {@link Netlist#NONE} unless exactly one pin does
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Gate(TruthTable function, int[] sinks, int[] inputs) {}

    private final Refinement refinement;
    /** By pin, like the chances. */
    private final @Nullable Gate[] gates;
    /** How often a driver is 1 under random inputs, with reconvergence ignored; NaN if no input reaches it. */
    private final double[] chances;

    Gates(Timer timer, Refinement refinement, Controls controls) {
        this.refinement = refinement;
        Graph graph = timer.topology().graph();
        gates = new Gate[graph.netlist().pinLimit()];
        chances = new double[gates.length];
        Arrays.fill(chances, Double.NaN);
        IntArrayList order = new IntArrayList();
        timer.topology().levels().listAll(order);
        for (int vertex : order) {
            int driver = graph.pin(vertex);
            Gate gate = controls.isControlled(driver) ? null : read(graph, vertex);
            gates[driver] = gate;
            chances[driver] = gate != null ? chanceOfOne(gate) : controls.isControlled(driver) ? 0.5 : Double.NaN;
        }
    }

    private static @Nullable Gate read(Graph graph, int vertex) {
        Netlist netlist = graph.netlist();
        TruthTable function =
                graph.stage(vertex).cell().function(graph.stage(vertex).slot());
        if (function == null) {
            return null;
        }
        int[] sinks = IntStream.range(0, function.size())
                .map(function::slot)
                .map(slot -> slot < 0 ? NONE : graph.firstInput(vertex) + slot)
                .toArray();
        return new Gate(
                function,
                sinks,
                Arrays.stream(sinks)
                        .map(sink -> sink == NONE || netlist.net(sink) == NONE
                                ? NONE
                                : netlist.soleDriver(netlist.net(sink)))
                        .toArray());
    }

    private double chanceOfOne(Gate gate) {
        double[] inputs = Arrays.stream(gate.inputs())
                .mapToDouble(input -> chance(input, 1))
                .toArray();
        double total = 0;
        for (int row = 0; row < 1 << inputs.length; row++) {
            double chance = gate.function().at(row) ? 1 : 0;
            for (int variable = 0; variable < inputs.length; variable++) {
                double one = Double.isNaN(inputs[variable]) ? 0.5 : inputs[variable];
                chance *= (row >> variable & 1) != 0 ? one : 1 - one;
            }
            total += chance;
        }
        return Arrays.stream(inputs).allMatch(Double::isNaN) ? Double.NaN : total;
    }

    /** NaN for {@link Netlist#NONE}, and for a driver that cannot be steered. */
    double chance(int driver, int value) {
        double one = driver == NONE ? Double.NaN : chances[driver];
        return value == 1 ? one : 1 - one;
    }

    /** Null for an input, a register, and a cell whose function is unknown. */
    @Nullable
    Gate at(int driver) {
        return gates[driver];
    }

    /** The mask of the variables that have this value: 0, 1 or {@link TruthTable#X}. */
    int having(Gate gate, int frame, int value) {
        int mask = 0;
        for (int variable = 0; variable < gate.sinks().length; variable++) {
            int sink = gate.sinks()[variable];
            mask |= (sink == NONE ? TruthTable.X : refinement.value(sink, frame)) == value ? 1 << variable : 0;
        }
        return mask;
    }
}
