package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Repairs paths that cross several times, which limits between pairs cannot express. The wires of late paths pull their
 * ends together, harder each round, until that outweighs the cost of moving.
 */
final class Pricing {
    private static final double GROWTH = 1.05;
    /** The rounds without a gain after which the clusters are formed and placed anew. The pulls are kept. */
    private static final int PATIENCE = 20;
    /** A path counts e times less for each such share of the worst lateness that it lacks. */
    private static final double FOCUS = 1.0 / 3;
    /** What a wire gets for each late endpoint whose paths it carries, beside 1 for being late itself. */
    private static final double PER_ENDPOINT = 5;

    private final AssignmentProblem merged;
    private final Clusters superNodes;
    private final Multilevel multilevel;
    private final double[] pulls;
    private final double[] flows;
    private double step;
    /** By super-node. */
    private int[] present;
    /** The least late since the last fresh start, and its room. */
    private int[] leader;

    private double record = Double.NEGATIVE_INFINITY;
    private int stalled;

    Pricing(AssignmentProblem problem, Clusters superNodes, Paths paths, SplittableRandom random) {
        this.superNodes = superNodes;
        merged = problem.contract(superNodes);
        multilevel = new Multilevel(paths.delays, random);
        pulls = new double[paths.wires.length];
        flows = new double[pulls.length];
        step = problem.meanCost() / paths.unit() / 4;
        present = merged.cheapest();
        leader = present;
        // Where nothing has a home, there is no start worth keeping.
        stalled = Arrays.stream(problem.costs).anyMatch(cost -> cost > 0 && Double.isFinite(cost)) ? 0 : PATIENCE;
    }

    /** One round. The paths must be of the same wires each time. */
    int[] next(Paths paths) {
        int[] assignment = superNodes.spread(present);
        double worst = Math.min(0, paths.time(assignment));
        boolean afresh = stalled++ == PATIENCE;
        if (afresh) {
            record = Double.NEGATIVE_INFINITY;
            stalled = 0;
        } else if (worst > record && merged.overflow(present) == 0) {
            record = worst;
            leader = present;
            stalled = 0;
        }
        Links links = raisePulls(paths, assignment, worst);
        // A round that lost more than a crossing has taught the pulls something, but is no place to go on from.
        present = multilevel.improve(merged, links, worst < record - paths.unit() ? leader : present, afresh);
        return superNodes.spread(present);
    }

    private Links raisePulls(Paths paths, int[] assignment, double worst) {
        double width = FOCUS * Math.max(paths.unit(), -worst);
        findFlows(paths, assignment, worst, width);
        Links.Builder builder = new Links.Builder(merged.modules);
        for (int wire = 0; wire < pulls.length; wire++) {
            if (paths.wires[wire].crosses()) {
                double lateness = StrictMath.exp((worst - paths.room(wire, assignment)) / width);
                pulls[wire] += step * (lateness + PER_ENDPOINT * flows[wire]);
                builder.add(
                        superNodes.of[paths.wires[wire].from()], superNodes.of[paths.wires[wire].to()], pulls[wire]);
            }
        }
        step *= GROWTH;
        return builder.build(Double::sum);
    }

    /** Each endpoint sends back a weight by its lateness, which a gate shares among its inputs by theirs. */
    private void findFlows(Paths paths, int[] assignment, double worst, double width) {
        Arrays.fill(flows, 0);
        for (int at = paths.order.length - 1; at >= 0; at--) {
            int module = paths.order[at];
            double leaving = 0;
            for (int wire : paths.outputs[module]) {
                flows[wire] +=
                        StrictMath.exp((worst + paths.arrival(wire, assignment) - paths.wires[wire].room()) / width);
                leaving += flows[wire];
            }
            double shares = 0;
            for (int wire : paths.inputs[module]) {
                if (paths.passes(wire)) {
                    flows[wire] = StrictMath.exp(
                            (paths.arrival(wire, assignment) - paths.gaps[wire] - paths.lateness[module]) / width);
                    shares += flows[wire];
                }
            }
            for (int wire : paths.inputs[module]) {
                flows[wire] *= paths.passes(wire) ? leaving / Math.max(1, shares) : 1;
            }
        }
    }
}
