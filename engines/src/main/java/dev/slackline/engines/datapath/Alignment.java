package dev.slackline.engines.datapath;

import dev.slackline.engines.quadratic.Hypergraph;
import dev.slackline.engines.quadratic.Placer;
import java.util.List;

/**
 * Lines up the groups of one direction during global placement. Each gets a net of its own, whose weight across the group grows on a
 * bell-shaped schedule, and its anchors are put on one line, in the groups' order.
 */
public final class Alignment implements Placer.Guide {

    /** The paper's β, which is for its 50 iterations. */
    private static final double STEP = 0.5;

    private static final int PAPER_ITERATIONS = 50;

    private final Hypergraph graph;
    private final List<GroupLine> lines;
    private final Order order;
    private final int iterations;
    private final double rowHeight;
    private final int firstNet;

    /** Adds the nets to the graph. */
    public Alignment(Hypergraph graph, List<GroupLine> lines, Order order, int iterations, double rowHeight) {
        this.graph = graph;
        this.lines = lines;
        this.order = order;
        this.iterations = iterations;
        this.rowHeight = rowHeight;
        firstNet = graph.nets();
        for (GroupLine line : lines) {
            graph.addNet();
            line.cells().forEach(cell -> graph.addPin(cell, 0, 0));
        }
    }

    /** From 0 up to 1 half way, and down again. */
    static double schedule(int iteration, int iterations) {
        double fromMiddle = Math.abs((double) iteration / iterations - 0.5);
        return fromMiddle <= 0.25 ? 1 - 8 * fromMiddle * fromMiddle : 8 * (0.5 - fromMiddle) * (0.5 - fromMiddle);
    }

    @Override
    public void steer(int iteration, double[][] centres, double[][] anchors) {
        for (int index = 0; index < lines.size(); index++) {
            GroupLine line = lines.get(index);
            double variance = line.variance(cell -> centres[line.across()][cell] / rowHeight);
            double growth = STEP * PAPER_ITERATIONS / iterations * schedule(iteration, iterations) * variance;
            graph.setWeight(
                    firstNet + index,
                    line.across(),
                    Math.min(line.skewLimit(), graph.weight(firstNet + index, line.across()) + growth));
        }
        align(anchors);
    }

    /** Puts each group's cells on one line. */
    public void align(double[][] anchors) {
        double[] means = lines.stream()
                .mapToDouble(line -> line.mean(cell -> anchors[line.across()][cell]))
                .toArray();
        double[] dealt = order.deal(means);
        for (int index = 0; index < lines.size(); index++) {
            GroupLine line = lines.get(index);
            double position = dealt[index];
            line.cells().forEach(cell -> anchors[line.across()][cell] = position);
        }
    }
}
