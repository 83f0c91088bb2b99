package dev.slackline.engines.retiming;

import dev.slackline.engines.retiming.RetimingGraph.Wire;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The cheapest registers that meet a period. It starts with no path constraints, and adds those of the paths that each
 * solution makes too slow, so it never looks at all pairs of vertices. Of equally cheap solutions it takes one that
 * moves least.
 */
final class LeastCost {
    /** The dearest register counts as this many steps, to which the other prices are rounded. */
    private static final double PRICE_STEPS = 64;

    /** Keeps the sum of all prices within a long. */
    private static final double MOST_STEPS = 4096;

    /** Each round adds a constraint, so there is an end, but no good bound on it. */
    private static final int MOST_ROUNDS = 400;

    private final RetimingGraph graph;
    private final double period;
    private final int[] feasible;
    private final int host;
    private final DifferenceProgram program;

    /**
     * What lags cost, in any one unit.
     *
     * @param ofRegister by signal
     * @param ofLag by vertex, for each 1 of lag; 0 unless the lag is confined
     */
    record Prices(IntToDoubleFunction ofRegister, IntToDoubleFunction ofLag) {
        static final Prices COUNT = new Prices(signal -> 1, vertex -> 0);
    }

    private LeastCost(RetimingGraph graph, double period, int[] feasible, Prices prices) {
        this.graph = graph;
        this.period = period;
        this.feasible = feasible;
        host = graph.size();
        int signals = graph.wires().stream().mapToInt(Wire::signal).max().orElse(-1) + 1;
        program = new DifferenceProgram(new int[host + 1 + signals]);
        double step = IntStream.range(0, signals)
                        .mapToDouble(prices.ofRegister())
                        .max()
                        .orElse(1)
                / PRICE_STEPS;
        // A step outweighs all the movement that there is likely to be, which costs 1 a gate.
        long stepCost = 16L * (host + 1);
        graph.wires().forEach(wire -> program.require(wire.to(), wire.from(), -wire.registers()));
        graph.wires().stream()
                .collect(Collectors.groupingBy(Wire::signal, TreeMap::new, Collectors.toList()))
                .forEach((signal, wires) -> {
                    long steps = Math.round(prices.ofRegister().applyAsDouble(signal) / step);
                    chargeRegisters(wires, stepCost * Math.max(1, steps));
                });
        for (int vertex = 0; vertex < host; vertex++) {
            double steps = prices.ofLag().applyAsDouble(vertex) / step;
            program.charge(vertex, host, stepCost * Math.round(Math.max(-MOST_STEPS, Math.min(MOST_STEPS, steps))));
            program.attract(vertex, host);
            if (graph.least(vertex) > -RetimingGraph.FAR) {
                program.require(vertex, host, graph.least(vertex));
            }
            if (graph.most(vertex) < RetimingGraph.FAR) {
                program.require(host, vertex, -graph.most(vertex));
            }
        }
    }

    /** A signal needs as many registers as its deepest wire. With several wires, a further variable rests on that one. */
    private void chargeRegisters(List<Wire> wires, long price) {
        Wire first = wires.get(0);
        int deepest = wires.size() == 1 ? first.to() : host + 1 + first.signal();
        program.charge(deepest, first.from(), price);
        if (wires.size() > 1) {
            wires.forEach(wire -> program.require(deepest, wire.to(), wire.registers()));
        }
    }

    /** The lags, if any meet the period. Runs {@code step} before each pass over the graph. */
    static Optional<int[]> meeting(RetimingGraph graph, double period, Prices prices, Runnable step) {
        return LeastPeriod.meeting(graph, period, step)
                .map(feasible -> new LeastCost(graph, period, feasible, prices).solve(step));
    }

    private int[] solve(Runnable step) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            program.solve(step);
            int[] lags = IntStream.range(0, host)
                    .map(vertex -> program.value(vertex) - program.value(host))
                    .toArray();
            LongestPaths paths = new LongestPaths(graph, lags);
            if (paths.period() <= period) {
                return lags;
            }
            for (int vertex = 0; vertex < host; vertex++) {
                if (paths.isLate(vertex, period)) {
                    forbid(vertex, paths, lags);
                }
            }
        }
        return feasible;
    }

    /**
     * Demands a register on the shortest end of a late path that is too slow by itself. Only demands that the known
     * solution meets are made, so that there always is a solution.
     */
    private void forbid(int end, LongestPaths paths, int[] lags) {
        double delay = 0;
        int start = end;
        for (Wire wire = paths.lastWire(end); wire != null; wire = paths.lastWire(start)) {
            boolean tooSlow = (wire.launched() + delay) * graph.emphasis(end) > period;
            boolean registered = wire.registersUnder(lags) > 0;
            if ((tooSlow || registered) && feasible[end] - feasible[start] > lags[end] - lags[start]) {
                break;
            }
            if (registered) {
                // The known solution has this path whole, so it is the register before it that is too slow.
                program.require(wire.from(), wire.to(), wire.registers() - wire.registersUnder(feasible));
                return;
            }
            delay += wire.direct();
            start = wire.from();
        }
        program.require(end, start, Math.min(lags[end] - lags[start] + 1, feasible[end] - feasible[start]));
    }
}
