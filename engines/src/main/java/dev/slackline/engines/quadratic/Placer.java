package dev.slackline.engines.quadratic;

import static dev.slackline.engines.quadratic.Hypergraph.FIXED;
import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * SimPL, after Kim, Lee and Markov. Springs that model the nets' half perimeters give short wires and overlaps. Spreading those cells gives
 * anchors, which pull harder in each iteration until the two placements meet. The result depends only on the arguments.
 */
public final class Placer {
    /** Hears of each iteration, and may steer it. */
    @FunctionalInterface
    public interface Guide {
        /** May change the nets' weights, and move the anchors. Both arrays are by axis and then by cell. */
        void steer(int iteration, double[][] centres, double[][] anchors);
    }

    /** Solutions before any spreading, each of which finds the nets' bounds anew. */
    private static final int FIRST_SOLVES = 6;

    /** An anchor's pull on a cell of the mean area in the first and in the last iteration, against that of a net of two pins. */
    private static final double FIRST_PULL = 0.05;

    private static final double LAST_PULL = 8;

    /** Only keeps a part with no fixed pin from drifting. */
    private static final double FAINT_PULL = 1e-5;

    private final Hypergraph graph;
    private final Bins bins;
    private final double meanArea;
    /** No spring is stiffer than at this length, the mean cell's side. */
    private final double nearest;

    public Placer(Hypergraph graph, Bins bins) {
        this.graph = graph;
        this.bins = bins;
        meanArea = IntStream.range(0, graph.cells())
                .mapToDouble(graph::area)
                .average()
                .orElse(1);
        nearest = Math.sqrt(meanArea);
    }

    /**
     * The cells' centres, by axis and then by cell. They still overlap a little.
     *
     * @param density the share of any bin's room that cells may fill
     * @param iterations 100 is ample
     */
    public double[][] place(double density, int iterations, SplittableRandom random, Guide guide) {
        double[][] centres = new double[2][];
        for (int axis = X; axis <= Y; axis++) {
            centres[axis] = random.doubles(graph.cells(), bins.edge(axis, 0), bins.edge(axis, bins.count(axis)))
                    .toArray();
        }
        for (int solve = 0; solve < FIRST_SOLVES; solve++) {
            relax(centres, centres, FAINT_PULL);
        }
        Spreader spreader = new Spreader(graph, bins, density);
        for (int iteration = 0; iteration < iterations; iteration++) {
            double[][] anchors = spreader.spread(centres);
            guide.steer(iteration, centres, anchors);
            relax(
                    centres,
                    anchors,
                    FIRST_PULL * StrictMath.pow(LAST_PULL / FIRST_PULL, (iteration + 1.0) / iterations));
        }
        return spreader.spread(centres);
    }

    private void relax(double[][] centres, double[][] anchors, double pull) {
        IntStream.of(X, Y).parallel().forEach(axis -> relax(axis, centres[axis], anchors[axis], pull));
    }

    private void relax(int axis, double[] centres, double[] anchors, double pull) {
        Springs springs = new Springs(centres.length);
        for (int net = 0; net < graph.nets(); net++) {
            addNet(springs, net, axis, centres);
        }
        for (int cell = 0; cell < centres.length; cell++) {
            double stretch = anchors[cell] - centres[cell];
            springs.add(
                    cell,
                    FIXED,
                    stretch,
                    pull * Math.max(0.1, graph.area(cell) / meanArea) / Math.max(nearest, Math.abs(stretch)));
        }
        double[] shifts = springs.solve();
        Arrays.setAll(centres, cell -> bins.clamp(axis, centres[cell] + shifts[cell], graph.size(cell, axis)));
    }

    /** The Bound2Bound model of Spindler and others: every pin to the two outermost, so that the energy is the net's span. */
    private void addNet(Springs springs, int net, int axis, double[] centres) {
        int first = graph.firstPin(net);
        int end = graph.endPin(net);
        if (end - first < 2 || graph.weight(net, axis) == 0) {
            return;
        }
        int low = first;
        int high = first;
        for (int pin = first + 1; pin < end; pin++) {
            double position = graph.position(pin, axis, centres);
            low = position < graph.position(low, axis, centres) ? pin : low;
            high = position >= graph.position(high, axis, centres) ? pin : high;
        }
        double weight = graph.weight(net, axis) / (end - first - 1);
        for (int pin = first; pin < end; pin++) {
            if (pin != low) {
                join(springs, pin, low, axis, centres, weight);
            }
            if (pin != low && pin != high) {
                join(springs, pin, high, axis, centres, weight);
            }
        }
    }

    private void join(Springs springs, int pin, int other, int axis, double[] centres, double weight) {
        double stretch = graph.position(other, axis, centres) - graph.position(pin, axis, centres);
        springs.add(graph.cell(pin), graph.cell(other), stretch, weight / Math.max(nearest, Math.abs(stretch)));
    }
}
