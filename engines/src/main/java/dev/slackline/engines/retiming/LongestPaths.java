package dev.slackline.engines.retiming;

import dev.slackline.engines.retiming.RetimingGraph.Wire;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The slowest path without a register to each vertex, under some lags. */
final class LongestPaths {
    private final RetimingGraph graph;
    private final double[] arrivals;
    private final @Nullable Wire[] lastWires;
    private final int[] starts;
    private final IntArrayList order;

    LongestPaths(RetimingGraph graph, int[] lags) {
        this.graph = graph;
        arrivals = new double[graph.size()];
        lastWires = new Wire[graph.size()];
        starts = new int[graph.size()];
        order = new IntArrayList(graph.size());
        int[] waiting = new int[graph.size()];
        for (Wire wire : graph.wires()) {
            waiting[wire.to()] += wire.registersUnder(lags) == 0 ? 1 : 0;
        }
        IntStream.range(0, graph.size()).filter(vertex -> waiting[vertex] == 0).forEach(order::add);
        for (int next = 0; next < order.size(); next++) {
            int vertex = order.getInt(next);
            time(vertex, lags);
            for (Wire wire : graph.outputs(vertex)) {
                if (wire.registersUnder(lags) == 0 && --waiting[wire.to()] == 0) {
                    order.add(wire.to());
                }
            }
        }
        if (order.size() < graph.size()) {
            throw new IllegalArgumentException("A cycle has no register");
        }
    }

    /** With nothing moved. */
    static LongestPaths of(RetimingGraph graph) {
        return new LongestPaths(graph, new int[graph.size()]);
    }

    private void time(int vertex, int[] lags) {
        starts[vertex] = vertex;
        for (Wire wire : graph.inputs(vertex)) {
            boolean direct = wire.registersUnder(lags) == 0;
            double arrival = direct ? arrivals[wire.from()] + wire.direct() : wire.launched();
            if (arrival > arrivals[vertex]) {
                arrivals[vertex] = arrival;
                lastWires[vertex] = wire;
                starts[vertex] = direct ? starts[wire.from()] : vertex;
            }
        }
    }

    double arrival(int vertex) {
        return arrivals[vertex];
    }

    boolean isLate(int vertex, double period) {
        return arrivals[vertex] * graph.emphasis(vertex) > period;
    }

    /** The input that sets the arrival, if any does. */
    @Nullable
    Wire lastWire(int vertex) {
        return lastWires[vertex];
    }

    /** The first vertex of the path. */
    int start(int vertex) {
        return starts[vertex];
    }

    /** Each vertex comes after those that reach it with no register. */
    IntList order() {
        return order;
    }

    double period() {
        double period = 0;
        for (int vertex = 0; vertex < arrivals.length; vertex++) {
            period = Math.max(period, arrivals[vertex] * graph.emphasis(vertex));
        }
        return period;
    }
}
