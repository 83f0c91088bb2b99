package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Repairs paths that cross several times, which limits between pairs cannot express. The wires of late paths pull their
 * ends together, harder each round, until that outweighs the cost of moving.
 */
final class Pricing {
    private static final double GROWTH = Double.parseDouble(System.getProperty("g", "1.1"));
    private static final int PATIENCE = Integer.getInteger("p", 30);
    private static final double SHARP = Double.parseDouble(System.getProperty("s", "3"));
    private static final double FLOW = Double.parseDouble(System.getProperty("f", "0"));
    private static final double BASE = Double.parseDouble(System.getProperty("b", "0"));

    private final Problem problem;
    private final Problem merged;
    private final Groups superNodes;
    private final Multilevel multilevel;
    private final double[] pulls;
    private double step;
    private double record = Double.NEGATIVE_INFINITY;
    private int stalled;

    Pricing(Problem problem, Groups superNodes, Paths paths, SplittableRandom random) {
        this.problem = problem;
        this.superNodes = superNodes;
        merged = problem.contract(superNodes);
        multilevel = new Multilevel(paths.delays, random);
        pulls = new double[paths.wires.length];
        step = problem.meanCost() / paths.unit() / 4;
    }

    /** The cheapest slot of each super-node. */
    int[] start() {
        return superNodes.spread(merged.cheapest());
    }

    /** One round. The paths must be of the same wires each time. */
    int[] next(Paths paths, int[] assignment, boolean afresh) {
        double worst = Math.min(0, paths.time(assignment));
        stalled = worst > record ? 0 : stalled + 1;
        record = Math.max(record, worst);
        boolean restarts = afresh || stalled == PATIENCE;
        if (restarts) {
            record = Double.NEGATIVE_INFINITY;
        }
        double width = Math.max(paths.unit(), -worst) / SHARP;
        Links.Builder builder = new Links.Builder(merged.modules);
        double[] flow = new double[pulls.length];
        if (FLOW > 0) {
            for (int at = paths.order.length - 1; at >= 0; at--) {
                int m = paths.order[at];
                double out = 0, sum = 0;
                for (int w : paths.outputs[m]) {
                    flow[w] += Math.exp((worst - (paths.wires[w].room() - paths.added(w, assignment) - paths.lateness[m])) / width);
                    out += flow[w];
                }
                for (int w : paths.inputs[m]) if (paths.gaps[w] < 1e99) sum += flow[w] = Math.exp((paths.lateness[paths.wires[w].from()] + paths.added(w, assignment) - paths.gaps[w] - paths.lateness[m]) / width);
                for (int w : paths.inputs[m]) if (paths.gaps[w] < 1e99) flow[w] *= out / sum;
            }
        }
        for (int wire = 0; wire < pulls.length; wire++) {
            if (paths.wires[wire].crosses()) {
                pulls[wire] += step * (BASE + FLOW * flow[wire] + Math.exp((worst - paths.room(wire, assignment)) / width));
                builder.add(superNodes.of[paths.wires[wire].from()], superNodes.of[paths.wires[wire].to()], pulls[wire]);
            }
        }
        step *= GROWTH;
        if (Boolean.getBoolean("v")) System.out.printf("%.0f%s ", worst, restarts ? "R" : problem.overflow(assignment) > 0 ? "o" : "");
        return superNodes.spread(
                multilevel.improve(merged, builder.build(Double::sum), superNodes.gather(assignment), restarts));
    }
}
