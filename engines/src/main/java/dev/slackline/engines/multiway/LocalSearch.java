package dev.slackline.engines.multiway;

/** Lowers the cost of a feasible assignment by moves and swaps that keep it feasible. */
final class LocalSearch {
    /** A swap's partner is looked for among so many of the modules that follow. */
    private static final int MOST_PARTNERS = 1000;

    private static final int MOST_PASSES = 50;

    private final AssignmentProblem problem;
    private final Links limits;
    private final int[] assignment;
    private final long[] room;

    private LocalSearch(AssignmentProblem problem, Links limits, int[] assignment) {
        this.problem = problem;
        this.limits = limits;
        this.assignment = assignment;
        room = problem.room(assignment);
    }

    static void improve(AssignmentProblem problem, Links limits, int[] assignment) {
        LocalSearch descent = new LocalSearch(problem, limits, assignment);
        boolean gained = true;
        for (int pass = 0; gained && pass < MOST_PASSES; pass++) {
            gained = false;
            for (int module = 0; module < problem.modules; module++) {
                for (int slot = 0; slot < problem.slots; slot++) {
                    gained |= problem.cost(module, slot) < problem.cost(module, assignment[module])
                            && descent.enter(module, slot);
                }
            }
        }
    }

    /** Moves a module to a cheaper slot, with one other out of its way if need be. */
    private boolean enter(int module, int slot) {
        int from = assignment[module];
        double gain = problem.cost(module, from) - problem.cost(module, slot);
        problem.move(module, slot, assignment, room);
        int blocker = -1;
        int blockers = 0;
        for (int link = limits.starts[module]; blockers < 2 && link < limits.starts[module + 1]; link++) {
            if (problem.distances[slot][assignment[limits.others[link]]] > limits.values[link]) {
                blocker = limits.others[link];
                blockers++;
            }
        }
        boolean entered =
                blockers == 0 ? room[slot] >= 0 || evict(module, gain) : blockers == 1 && shift(blocker, slot, gain);
        if (!entered) {
            problem.move(module, from, assignment, room);
        }
        return entered;
    }

    private boolean evict(int newcomer, double gain) {
        int slot = assignment[newcomer];
        for (int step = 1; step < Math.min(problem.modules, MOST_PARTNERS); step++) {
            int other = (newcomer + step) % problem.modules;
            if (assignment[other] == slot && shift(other, slot, gain)) {
                return true;
            }
        }
        return false;
    }

    /** Moves a module anywhere that costs less than the gain, keeps its limits, and leaves the entered slot within capacity. */
    private boolean shift(int module, int entered, double gain) {
        int from = assignment[module];
        if (room[entered] + (from == entered ? problem.sizes[module] : 0) < 0) {
            return false;
        }
        int best = from;
        double most = problem.cost(module, from) + gain;
        for (int slot = 0; slot < problem.slots; slot++) {
            if (slot != from
                    && problem.cost(module, slot) < most
                    && room[slot] >= problem.sizes[module]
                    && problem.keeps(limits, module, slot, assignment)) {
                best = slot;
                most = problem.cost(module, slot);
            }
        }
        problem.move(module, best, assignment, room);
        return best != from;
    }
}
