package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.geometric.Solver;
import java.util.Arrays;

/** Lagrange multipliers for the ends and the arcs. What flows into a node flows on, as it must at an optimum. */
final class Flows {
    /** A share never quite dies, so that it can grow again once its arc turns critical. */
    private static final double LEAST_SHARE = 1e-4;

    private static final double LEAST_END = 1e-7;

    /** No more than this many percent of the cost are spent on one percent of delay. */
    private static final double MOST_PRICE = 100;

    private static final double MOST_GROWTH = 0.7;

    private final DelayGraph network;
    private final double length;
    private final double unit;

    /** By arc, of its node's flow. */
    private final double[] shares;

    /** By end. The first are bounded together and so go to the worst ends; the second each alone, and serve all that fail. */
    private final double[] joint;

    private final double[] own;
    private final double[] through;

    Flows(Bench bench) {
        network = bench.network;
        length = bench.length;
        unit = bench.cost() / length;
        shares = new double[network.froms.length];
        joint = new double[network.endPins.length];
        own = new double[joint.length];
        through = new double[network.nodeCount()];
    }

    /** From the continuous optimum. */
    void startFrom(Model model, Solver.Solution solution) {
        double price = Double.isNaN(solution.price())
                ? MOST_PRICE * unit
                : Math.max(0.05 * unit, Math.min(MOST_PRICE * unit, solution.price()));
        Arrays.setAll(
                shares, arc -> model.arcs[arc] == NONE ? 0 : solution.weights()[model.arcs[arc]] + Double.MIN_NORMAL);
        Arrays.setAll(joint, end -> model.ends[end] == NONE ? 0 : price * solution.weights()[model.ends[end]]);
        Arrays.setAll(own, end -> Math.min(mostOwn(), joint[end]));
    }

    /** By lateness alone. Takes the difference in ps at which one gets e times the flow of another. */
    void startSoftly(double[] endMargins, double softness, boolean worstOnly) {
        double worst = Arrays.stream(endMargins).min().orElse(0);
        Arrays.setAll(shares, arc -> fade(network.gaps[arc] / softness));
        Arrays.setAll(joint, end -> unit * fade((endMargins[end] - worst) / softness));
        Arrays.setAll(own, end -> endMargins[end] < 0 && !worstOnly ? unit / Math.max(10, joint.length / 2) : 0);
    }

    private static double fade(double behind) {
        return behind == 0 ? 1 : behind < 20 ? StrictMath.exp(-behind) : 0;
    }

    private double mostOwn() {
        return MOST_PRICE * unit / 10 / Math.max(10, joint.length);
    }

    /** A subgradient step, in the logarithms: what is late by a share of a path's length grows by that share times the rate. */
    void adapt(double[] endMargins, double rate, boolean worstOnly) {
        double worst = Arrays.stream(endMargins).min().orElse(0);
        double growth = StrictMath.exp(Math.max(-MOST_GROWTH, Math.min(MOST_GROWTH, -rate * worst / length)));
        double total = 0;
        for (int end = 0; end < joint.length; end++) {
            double factor = growth * fade(Math.min(2 * MOST_GROWTH, rate * (endMargins[end] - worst) / length));
            boolean checked = Double.isFinite(endMargins[end]);
            // One that had died out and now fails has no time to grow back.
            double least = endMargins[end] < 0 && !worstOnly ? unit / 50 / joint.length : LEAST_END * unit;
            joint[end] = checked ? Math.max(least, joint[end] * factor) : 0;
            total += joint[end];
            double alone =
                    StrictMath.exp(Math.max(-MOST_GROWTH, Math.min(MOST_GROWTH, -rate * endMargins[end] / length)));
            own[end] = checked && !worstOnly ? Math.min(mostOwn(), Math.max(least, own[end] * alone)) : 0;
        }
        for (int end = 0; total > MOST_PRICE * unit && end < joint.length; end++) {
            joint[end] *= MOST_PRICE * unit / total;
        }
        for (int arc = 0; arc < shares.length; arc++) {
            shares[arc] = Double.isFinite(network.gaps[arc])
                    ? Math.max(LEAST_SHARE, shares[arc])
                            * fade(Math.min(2 * MOST_GROWTH, rate * network.gaps[arc] / length))
                    : 0;
        }
    }

    /** Fills in each arc's flow. */
    void distribute(double[] flows) {
        Arrays.fill(through, 0);
        for (int end = 0; end < joint.length; end++) {
            through[network.endNodes[end]] += Math.max(joint[end], own[end]);
        }
        for (int node = network.nodeCount() - 1; node >= 0; node--) {
            double total = 0;
            for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
                total += shares[arc];
            }
            for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
                shares[arc] = total > 0 ? shares[arc] / total : 0;
                flows[arc] = through[node] * shares[arc];
                if (network.froms[arc] != DelayGraph.START) {
                    through[network.froms[arc]] += flows[arc];
                }
            }
        }
    }
}
