package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Shih and Kuh's constraints decoupling. One copy of the problem keeps the capacities and another the distance limits,
 * and Lagrange multipliers draw them together. The paper stops at the first copy that keeps both. This also mends the
 * copies on the way, and goes on for a while in search of a cheaper one.
 */
public final class Decoupling {
    /** How many rounds follow the first feasible one. */
    private static final int PATIENCE = 32;

    /** With fewer modules than this, mending costs next to nothing. */
    private static final int SMALL = 16;

    /** With more, annealing has too few passes to be of use. */
    private static final int LARGE = 5000;

    private final AssignmentProblem problem;
    private final Links limits;
    private final SplittableRandom random;
    private int @Nullable [] best;

    private Decoupling(AssignmentProblem problem, Links limits, SplittableRandom random) {
        this.problem = problem;
        this.limits = limits;
        this.random = random;
    }

    /**
     * A slot for each module, within all capacities and limits; or nothing if none was found.
     *
     * @param progress hears the number of each round as it starts
     */
    public static Optional<int[]> solve(
            AssignmentProblem problem, Links limits, int rounds, SplittableRandom random, IntConsumer progress) {
        if (problem.isFeasible(limits, problem.cheapest())) {
            return Optional.of(problem.cheapest());
        }
        if (Obstacle.find(problem, limits).isPresent()) {
            return Optional.empty();
        }
        Clusters groups = Clusters.inseparable(problem, limits);
        return new Decoupling(problem.contract(groups), limits.contract(groups, Math::min), random)
                .run(rounds, progress)
                .map(groups::spread);
    }

    private Optional<int[]> run(int rounds, IntConsumer progress) {
        Copies copies = new Copies(problem, Closure.of(limits, problem.farthest));
        double[] multipliers = new double[problem.costs.length];
        double[] prices = new double[multipliers.length];
        double mean = problem.meanCost();
        int last = rounds;
        boolean dense = false;
        for (int round = 1; round <= last; round++) {
            progress.accept(round);
            Arrays.setAll(prices, at -> problem.costs[at] / 2 + multipliers[at]);
            int[] fitting = copies.underCapacity(prices);
            Arrays.setAll(prices, at -> problem.costs[at] / 2 - multipliers[at]);
            int[] near = copies.underDistance(prices);
            // Mending costs many rounds' work, so it gets rarer, and stops where only annealing succeeded.
            boolean mends = problem.modules < SMALL || (!dense && (round <= 4 || Integer.bitCount(round) == 1));
            offer(fitting.clone(), mends);
            offer(near.clone(), mends);
            if (best == null && problem.modules < LARGE && round > 1 && Integer.bitCount(round) == 1) {
                int[] shaken = near.clone();
                Mending mending = new Mending(problem, limits, shaken, random);
                mending.anneal();
                offer(shaken, mending.mend());
                dense = best != null;
            }
            if (best != null && Arrays.equals(fitting, near)) {
                break;
            }
            last = best == null ? last : Math.min(last, round + PATIENCE);
            for (int module = 0; module < problem.modules; module++) {
                multipliers[module * problem.slots + fitting[module]] += mean / round;
                multipliers[module * problem.slots + near[module]] -= mean / round;
            }
        }
        return Optional.ofNullable(best);
    }

    private void offer(int[] assignment, boolean mends) {
        if (mends ? new Mending(problem, limits, assignment, random).mend() : problem.isFeasible(limits, assignment)) {
            LocalSearch.improve(problem, limits, assignment);
            if (best == null || problem.cost(assignment) < problem.cost(best)) {
                best = assignment;
            }
        }
    }
}
