package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Moves single modules out of conflict. A limit or a slot that stays broken weighs ever more, until something gives. */
final class Mending {
    /** The most visits to modules, over all passes. */
    private static final int MOST_WORK = 1_000_000;

    /** In mean costs, for each pass that a breach lasts. */
    private static final double STEP = 0.05;

    /** A slot may overflow by a sliver, so its weight must grow faster than a limit's. */
    private static final double GROWTH = 1.1;

    /** What annealing charges for a breach, beside which the costs hardly count; and its temperatures, in breaches. */
    private static final double BREACH = 50;

    private static final double HOT = 1.5;
    private static final double COLD = 0.3;

    private final AssignmentProblem problem;
    private final Links limits;
    private final int[] assignment;
    private final long[] room;
    private final double[] limitWeights;
    private final double[] slotWeights;
    private final double[] scores;
    private final double costUnit;
    private final double sizeUnit;
    private final int passes;
    private double stride = STEP;
    private final SplittableRandom random;

    /** It changes the assignment in place. */
    Mending(AssignmentProblem problem, Links limits, int[] assignment, SplittableRandom random) {
        this.random = random;
        passes = Math.min(50 + 2 * problem.modules, 1 + MOST_WORK / problem.modules);
        this.problem = problem;
        this.limits = limits;
        this.assignment = assignment;
        room = problem.room(assignment);
        limitWeights = new double[limits.values.length];
        slotWeights = new double[problem.slots];
        scores = new double[problem.slots];
        Arrays.fill(limitWeights, 4 * STEP);
        Arrays.fill(slotWeights, 4 * STEP);
        costUnit = problem.meanCost();
        sizeUnit = problem.meanSize();
    }

    /** For limits so dense that only a few assignments keep them, and those far from the cheap ones. Mend after it. */
    void anneal() {
        stride = BREACH / 4;
        Arrays.fill(limitWeights, BREACH);
        Arrays.fill(slotWeights, BREACH);
        for (int pass = 0; pass < passes; pass++) {
            for (int module = 0; module < problem.modules; module++) {
                resettle(module, BREACH * (HOT + (COLD - HOT) * pass / passes));
            }
        }
    }

    /** Returns whether the assignment is now feasible. */
    boolean mend() {
        for (int pass = 0; pass < passes; pass++) {
            if (!weighBreaches()) {
                return true;
            }
            for (int module : Shuffles.of(problem.modules, random)) {
                if (room[assignment[module]] < 0 || !problem.keeps(limits, module, assignment[module], assignment)) {
                    resettle(module, 0);
                }
            }
        }
        return !weighBreaches();
    }

    private boolean weighBreaches() {
        boolean any = false;
        for (int module = 0; module < problem.modules; module++) {
            for (int link = limits.starts[module]; link < limits.starts[module + 1]; link++) {
                if (problem.distances[assignment[module]][assignment[limits.others[link]]] > limits.values[link]) {
                    // Weights that compound settle a few modules quickly, but keep many from settling at all.
                    limitWeights[link] += stride + limitWeights[link] / problem.modules;
                    any = true;
                }
            }
        }
        for (int slot = 0; slot < problem.slots; slot++) {
            if (room[slot] < 0) {
                slotWeights[slot] = GROWTH * slotWeights[slot] + STEP;
                any = true;
            } else {
                slotWeights[slot] /= Math.sqrt(GROWTH);
            }
        }
        return any;
    }

    private void resettle(int module, double temperature) {
        int best = assignment[module];
        long size = problem.sizes[module];
        for (int slot = 0; slot < problem.slots; slot++) {
            long left = Math.max(0, room[slot] + (slot == assignment[module] ? size : 0));
            scores[slot] =
                    problem.cost(module, slot) / costUnit + slotWeights[slot] * Math.max(0, size - left) / sizeUnit;
            scores[slot] -= temperature > 0 ? temperature * random.nextExponential() : 0;
        }
        for (int link = limits.starts[module]; link < limits.starts[module + 1]; link++) {
            int[] steps = problem.distances[assignment[limits.others[link]]];
            for (int slot = 0; slot < problem.slots; slot++) {
                double excess = steps[slot] - limits.values[link];
                scores[slot] += excess > 0 ? limitWeights[link] * excess / problem.nearest : 0;
            }
        }
        for (int slot = 0; slot < problem.slots; slot++) {
            best = scores[slot] < scores[best] ? slot : best;
        }
        problem.move(module, best, assignment, room);
    }
}
