package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Moves single modules out of conflict. A limit or a slot that stays broken weighs ever more, until something gives. */
final class Mending {
    private static final int PASSES = 200;
    private static final double GROWTH = 1.1;
    private static final double STEP = 0.05;

    private final Problem problem;
    private final Links limits;
    private final int[] assignment;
    private final long[] room;
    private final double[] limitWeights;
    private final double[] slotWeights;
    private final double[] scores;
    private final double costUnit;
    private final double sizeUnit;

    private Mending(Problem problem, Links limits, int[] assignment) {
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

    /** Changes the assignment, and returns whether it is now feasible. */
    static boolean mend(Problem problem, Links limits, int[] assignment, SplittableRandom random) {
        Mending mending = new Mending(problem, limits, assignment);
        for (int pass = 0; pass < PASSES; pass++) {
            if (!mending.weighBreaches()) {
                return true;
            }
            for (int module : Shuffles.of(problem.modules, random)) {
                if (mending.room[assignment[module]] < 0
                        || !problem.keeps(limits, module, assignment[module], assignment)) {
                    mending.resettle(module);
                }
            }
        }
        return !mending.weighBreaches();
    }

    private boolean weighBreaches() {
        boolean any = false;
        for (int module = 0; module < problem.modules; module++) {
            for (int link = limits.starts[module]; link < limits.starts[module + 1]; link++) {
                if (problem.distances[assignment[module]][assignment[limits.others[link]]] > limits.values[link]) {
                    limitWeights[link] = GROWTH * limitWeights[link] + STEP;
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

    private void resettle(int module) {
        int best = assignment[module];
        long size = problem.sizes[module];
        for (int slot = 0; slot < problem.slots; slot++) {
            long left = Math.max(0, room[slot] + (slot == assignment[module] ? size : 0));
            scores[slot] = problem.cost(module, slot) / costUnit + slotWeights[slot] * Math.max(0, size - left) / sizeUnit;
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
