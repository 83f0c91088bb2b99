package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.FIXED;
import static dev.slackline.engines.geometric.Program.SOURCE;

import java.util.Arrays;

/** A program's smooth delay and its exact gradient, in one pass forwards and one back. One thread at a time may use it. */
final class Evaluator {
    /** By variable: the delay's slope by the logarithm of the size. */
    final double[] gradient;

    /** By variable: the curvature that the delay would have if no path's share changed. */
    final double[] curvature;

    /** By arc, like {@link #weights}. */
    final double[] delays;

    /** The share of the paths that pass each arc. */
    final double[] weights;

    private final Program.Node[] nodes;
    private final Program.Load[] loads;
    private final Program.Arc[] arcs;
    private final PrunedGraph graph;

    // By node: a value, and the delay's slope by it.
    private final double[] efforts;
    private final double[] slews;
    private final double[] byEffort;
    private final double[] bySlew;
    private final double[] ownSizes;

    Evaluator(Program program, PrunedGraph graph) {
        this.graph = graph;
        nodes = program.nodes.toArray(Program.Node[]::new);
        loads = program.loads.toArray(Program.Load[]::new);
        arcs = program.arcs.toArray(Program.Arc[]::new);
        gradient = new double[program.variables.size()];
        curvature = new double[gradient.length];
        delays = new double[arcs.length];
        weights = new double[arcs.length];
        efforts = new double[nodes.length];
        slews = new double[nodes.length];
        byEffort = new double[nodes.length];
        bySlew = new double[nodes.length];
        ownSizes = new double[nodes.length];
    }

    double smoothDelay(double[] sizes, double softness) {
        forward(sizes);
        double smooth = graph.smoothLongest(delays, softness, weights);
        backward(sizes);
        return smooth;
    }

    /** The longest path at the last sizes. */
    double delay() {
        return graph.longest();
    }

    private void forward(double[] sizes) {
        for (int node = 0; node < nodes.length; node++) {
            efforts[node] = nodes[node].load();
        }
        for (Program.Load load : loads) {
            efforts[load.node()] += load.capacitance() * sizes[load.variable()];
        }
        for (int index = 0; index < nodes.length; index++) {
            Program.Node node = nodes[index];
            ownSizes[index] = node.variable() == FIXED ? 1 : sizes[node.variable()];
            efforts[index] /= ownSizes[index];
            slews[index] = node.slewFixed()
                    + node.slewPerEffort() * efforts[index]
                    + node.slewPerSlew() * slew(node.slewFrom());
        }
        for (int index = 0; index < arcs.length; index++) {
            Program.Arc arc = arcs[index];
            delays[index] = arc.to() < 0
                    ? arc.fixed()
                    : arc.fixed()
                            + arc.perEffort() * efforts[arc.to()]
                            + arc.perSlew() * slew(arc.from())
                            + arc.perSize() * ownSizes[arc.to()];
        }
    }

    private double slew(int node) {
        return node == SOURCE ? 0 : slews[node];
    }

    private void backward(double[] sizes) {
        Arrays.fill(gradient, 0);
        Arrays.fill(curvature, 0);
        Arrays.fill(byEffort, 0);
        Arrays.fill(bySlew, 0);
        for (int index = 0; index < arcs.length; index++) {
            Program.Arc arc = arcs[index];
            if (arc.to() >= 0 && weights[index] > 0) {
                byEffort[arc.to()] += weights[index] * arc.perEffort();
                add(nodes[arc.to()].variable(), weights[index] * arc.perSize() * ownSizes[arc.to()]);
                if (arc.from() != SOURCE) {
                    bySlew[arc.from()] += weights[index] * arc.perSlew();
                }
            }
        }
        for (int index = nodes.length - 1; index >= 0; index--) {
            Program.Node node = nodes[index];
            byEffort[index] += bySlew[index] * node.slewPerEffort();
            if (node.slewFrom() != SOURCE) {
                bySlew[node.slewFrom()] += bySlew[index] * node.slewPerSlew();
            }
            add(node.variable(), -byEffort[index] * efforts[index]);
        }
        for (Program.Load load : loads) {
            add(
                    load.variable(),
                    byEffort[load.node()] / ownSizes[load.node()] * load.capacitance() * sizes[load.variable()]);
        }
    }

    /** A term that is in proportion to a size, or to its inverse, has its own magnitude as its curvature. */
    private void add(int variable, double slope) {
        if (variable != FIXED) {
            gradient[variable] += slope;
            curvature[variable] += Math.abs(slope);
        }
    }
}
