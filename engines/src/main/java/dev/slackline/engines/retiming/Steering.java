package dev.slackline.engines.retiming;

import dev.slackline.engines.retiming.RetimingGraph.Wire;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Tells a retiming step what the next sizing will make of it, from the last sizing's multipliers (Zlatanovici, 2006).
 * They hold only nearby, so a steered step moves at most one register across a gate.
 */
final class Steering {
    /** Paths within about this share of the period of the slowest have a part in a multiplier. */
    private static final double SOFTNESS = 0.02;

    private final RetimingGraph graph;

    /** By vertex, the multipliers of the registers on its outputs, or that of the endpoint which it is. */
    private final double[] captured;

    /** Takes them by endpoint. */
    Steering(SynchronousCircuit circuit, RetimingGraph graph, Logic logic, Int2DoubleMap multipliers) {
        this.graph = graph;
        captured = new double[graph.size()];
        for (Signal signal : circuit.signals()) {
            signal.registers().stream()
                    .filter(register -> register.age() == 0)
                    .forEach(register ->
                            captured[circuit.vertex(signal.driver())] += multipliers.get(logic.dataPin(register.id())));
            signal.taps().forEach(tap -> captured[circuit.vertex(tap.id())] += multipliers.get(tap.id()));
        }
    }

    /** Makes an endpoint count as later by its share in the least delay, so that its register moves back first. */
    void forPeriod() {
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            graph.confine(vertex, -1, 1);
            graph.emphasise(vertex, 1 + captured[vertex]);
        }
    }

    /**
     * Allows one direction, and returns what each lag is expected to cost once sized: the gate's delay times the price
     * of a ps in the stage that gains the gate, less that in the stage which loses it.
     */
    IntToDoubleFunction forEnergy(boolean forward) {
        LongestPaths paths = LongestPaths.of(graph);
        double[] launched = new double[graph.size()];
        double[] own = shareBack(paths, captured, launched);
        double[] other = forward ? shareForward(paths) : shareBack(paths, launched, new double[graph.size()]);
        IntStream.range(0, graph.size()).forEach(vertex -> graph.confine(vertex, forward ? -1 : 0, forward ? 0 : 1));
        return vertex -> (forward ? -1 : 1) * delay(paths, vertex) * (other[vertex] - own[vertex]);
    }

    static double delay(LongestPaths paths, int vertex) {
        Wire last = paths.lastWire(vertex);
        return last == null ? 0 : Math.max(0, last.direct());
    }

    /**
     * Passes prices from the ends of each stage to its gates, along the slowest paths. Giving each gate the whole price
     * of every end after it would count one ps once for each of the gates side by side.
     *
     * @param launched is given what reaches the registers after each vertex
     */
    private double[] shareBack(LongestPaths paths, double[] ends, double[] launched) {
        double[] prices = ends.clone();
        double softness = SOFTNESS * paths.period();
        for (int index = graph.size() - 1; index >= 0; index--) {
            int vertex = paths.order().getInt(index);
            ToDoubleFunction<Wire> weight = wire -> StrictMath.exp(
                    ((wire.registers() > 0 ? wire.launched() : paths.arrival(wire.from()) + wire.direct())
                                    - paths.arrival(vertex))
                            / softness);
            double sum = graph.inputs(vertex).stream().mapToDouble(weight).sum();
            for (Wire wire : sum > 0 ? graph.inputs(vertex) : List.<Wire>of()) {
                (wire.registers() > 0 ? launched : prices)[wire.from()] +=
                        prices[vertex] * weight.applyAsDouble(wire) / sum;
            }
        }
        return prices;
    }

    /** Passes each register's price on to the gates of the next stage, evenly. */
    private double[] shareForward(LongestPaths paths) {
        double[] prices = new double[graph.size()];
        paths.order().forEach(vertex -> {
            for (Wire wire : graph.inputs(vertex)) {
                prices[vertex] += (wire.registers() > 0 ? captured : prices)[wire.from()]
                        / graph.outputs(wire.from()).size();
            }
        });
        return prices;
    }
}
