package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.retiming.RetimingGraph.Wire;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Leiserson and Saxe's FEAS: raises the lag of every late vertex, until none is late or that is seen to have no end. */
final class LeastPeriod {
    /** In ps. Bisection stops here, far below what a gate's delay is known to. */
    private static final double RESOLUTION = 0.05;

    private final RetimingGraph graph;
    private final int host;
    private final int[] lags;

    /** For each vertex, the one whose lag forced its own up last. */
    private final int[] causes;

    private final IntArrayList raised = new IntArrayList();

    private LeastPeriod(RetimingGraph graph) {
        this.graph = graph;
        host = graph.size();
        lags = new int[host + 1];
        causes = new int[host + 1];
        Arrays.fill(causes, NONE);
    }

    /** Lags that give the least period. Runs {@code step} before each pass over the graph. */
    static int[] of(RetimingGraph graph, Runnable step) {
        int[] best = new int[graph.size()];
        double high = LongestPaths.of(graph).period();
        double low = 0;
        while (high - low > RESOLUTION) {
            double middle = (low + high) / 2;
            Optional<int[]> lags = meeting(graph, middle, step);
            if (lags.isPresent()) {
                best = lags.get();
                high = new LongestPaths(graph, best).period();
            } else {
                low = middle;
            }
        }
        return best;
    }

    /** Lags that meet a period, if any do. */
    static Optional<int[]> meeting(RetimingGraph graph, double period, Runnable step) {
        LeastPeriod search = new LeastPeriod(graph);
        do {
            step.run();
            if (!search.raiseLate(period)) {
                return Optional.of(IntStream.range(0, graph.size())
                        .map(vertex -> search.lags[vertex] - search.lags[search.host])
                        .toArray());
            }
            search.makeLegal();
        } while (!search.causesFormCycle());
        return Optional.empty();
    }

    private boolean raiseLate(double period) {
        LongestPaths paths = new LongestPaths(graph, lags);
        int[] before = lags.clone();
        for (int vertex = 0; vertex < host; vertex++) {
            Wire last = paths.lastWire(vertex);
            if (last == null || !paths.isLate(vertex, period)) {
                continue;
            }
            if (last.registersUnder(before) > 0) {
                // One gate is late by itself, after a register with too much load. So that register must go.
                raise(last.from(), before[vertex] + last.registers(), vertex);
            } else {
                raise(vertex, before[vertex] + 1, paths.start(vertex));
            }
        }
        return !raised.isEmpty();
    }

    /** Raises what must follow, so that no wire has fewer than no registers and each lag is within its bounds. */
    private void makeLegal() {
        while (!raised.isEmpty()) {
            int cause = raised.popInt();
            if (cause == host) {
                for (int vertex = 0; vertex < host; vertex++) {
                    raise(vertex, lags[host] + graph.least(vertex), host);
                }
                continue;
            }
            raise(host, lags[cause] - graph.most(cause), cause);
            for (Wire wire : graph.outputs(cause)) {
                raise(wire.to(), lags[cause] - wire.registers(), cause);
            }
        }
    }

    private void raise(int vertex, int lag, int cause) {
        if (lag > lags[vertex]) {
            lags[vertex] = lag;
            causes[vertex] = cause;
            raised.add(vertex);
        }
    }

    /** Such a cycle needs more registers than it has. That shows long before FEAS's pass for each vertex is up. */
    private boolean causesFormCycle() {
        int[] walks = new int[causes.length];
        for (int first = 0; first < causes.length; first++) {
            int at = first;
            for (; at != NONE && walks[at] == 0; at = causes[at]) {
                walks[at] = first + 1;
            }
            if (at != NONE && walks[at] == first + 1) {
                return true;
            }
        }
        return false;
    }
}
