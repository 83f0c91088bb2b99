package dev.slackline.engines.atpg;

import java.util.Arrays;
import dev.slackline.engines.timing.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;
import dev.slackline.engines.design.Netlist;
import org.jspecify.annotations.Nullable;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.TruthTable;
import static java.util.Objects.requireNonNull;
import static dev.slackline.engines.design.Netlist.NONE;

/** The design as logic: each driver's function of the drivers before it, with what is known of them in a frame. */
final class Gates {
    private final Graph graph;
    private final Netlist netlist;
    private final Refinement refinement;
    private final Controls controls;
    /** By vertex: how often it is 1 under random inputs, with reconvergence ignored; NaN if no input reaches it. */
    private final double[] chances;

    Gates(Timer timer, Refinement refinement, Controls controls) {
        graph = timer.topology().graph();
        netlist = graph.netlist();
        this.refinement = refinement;
        this.controls = controls;
        chances = new double[graph.vertexLimit()];
        Arrays.fill(chances, Double.NaN);
        IntArrayList order = new IntArrayList();
        timer.topology().levels().listAll(order);
        order.forEach(vertex -> chances[vertex] = chanceOfOne(graph.pin(vertex)));
    }

    private double chanceOfOne(int driver) {
        TruthTable function = function(driver);
        if (function == null) {
            return controls.isControlled(driver) ? 0.5 : Double.NaN;
        }
        double[] inputs = IntStream.range(0, function.size()).mapToDouble(variable -> chance(input(driver, variable), 1)).toArray();
        double total = 0;
        for (int row = 0; row < 1 << inputs.length; row++) {
            double chance = function.at(row) ? 1 : 0;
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
        double one = driver == NONE ? Double.NaN : chances[graph.vertex(driver)];
        return value == 1 ? one : 1 - one;
    }

    /** Null for an input, a register, and a cell whose function is unknown. */
    @Nullable
    TruthTable function(int driver) {
        return controls.isControlled(driver) ? null : graph.stage(graph.vertex(driver)).cell().function(netlist.slot(driver));
    }

    /** The pin that is one of a function's variables, or {@link Netlist#NONE} for a state. */
    private int sink(int driver, int variable) {
        int slot = requireNonNull(function(driver)).slot(variable);
        return slot < 0 ? NONE : graph.firstInput(graph.vertex(driver)) + slot;
    }

    /** What drives a variable, or {@link Netlist#NONE} unless exactly one pin does. */
    int input(int driver, int variable) {
        int sink = sink(driver, variable);
        return sink == NONE || netlist.net(sink) == NONE ? NONE : netlist.soleDriver(netlist.net(sink));
    }

    /** The mask of the variables that have this value: 0, 1 or {@link TruthTable#X}. */
    int having(int driver, int frame, int value) {
        int mask = 0;
        for (int variable = requireNonNull(function(driver)).size() - 1; variable >= 0; variable--) {
            int sink = sink(driver, variable);
            mask |= (sink == NONE ? TruthTable.X : refinement.value(sink, frame)) == value ? 1 << variable : 0;
        }
        return mask;
    }
}
