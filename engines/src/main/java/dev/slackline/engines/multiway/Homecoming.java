package dev.slackline.engines.multiway;

import java.util.BitSet;

/** The descent under whole paths: spends what slack is left on taking modules back to cheaper slots. */
final class Homecoming {
    private static final int MOST_SWEEPS = 12;

    private final AssignmentProblem problem;
    private final Paths paths;
    private final BitSet frozen;
    private final double reserve;
    private final int[] assignment;
    private final long[] room;

    private Homecoming(AssignmentProblem problem, Paths paths, int[] start, BitSet frozen, double reserve) {
        this.problem = problem;
        this.paths = paths;
        this.frozen = frozen;
        this.reserve = reserve;
        assignment = start.clone();
        room = problem.room(assignment);
    }

    /** Takes the modules that must stay, and the ps that a move must leave to each path that it lengthens. */
    static int[] from(AssignmentProblem problem, Paths paths, int[] start, BitSet frozen, double reserve) {
        Homecoming descent = new Homecoming(problem, paths, start, frozen, reserve);
        int sweeps = 0;
        while (sweeps < MOST_SWEEPS && descent.sweep()) {
            sweeps++;
        }
        return descent.assignment;
    }

    /**
     * In the order of the paths, so that what comes before a module is up to date and what follows is as yet unchanged.
     * That fails only for the wire into an endpoint, whose module may come first: its allowance shrinks behind the sweep's
     * back. So the modules with endpoints go afterwards, and may each take half of what a path has.
     */
    private boolean sweep() {
        boolean moved = false;
        paths.time(assignment);
        for (int module : paths.order) {
            moved |= !endsPaths(module) && tryHome(module, 1);
            paths.lateness[module] = paths.latenessOf(module, assignment);
        }
        paths.time(assignment);
        for (int module : paths.order) {
            moved |= endsPaths(module) && tryHome(module, 0.5);
        }
        return moved;
    }

    private boolean endsPaths(int module) {
        for (int wire : paths.inputs[module]) {
            if (!paths.passes(wire)) {
                return true;
            }
        }
        return false;
    }

    private boolean tryHome(int module, double share) {
        int from = assignment[module];
        int best = from;
        for (int slot = 0; slot < problem.slots && !frozen.get(module); slot++) {
            if (problem.cost(module, slot) < problem.cost(module, best)
                    && room[slot] >= problem.sizes[module]
                    && isInTime(module, slot, share)) {
                best = slot;
            }
        }
        problem.move(module, best, assignment, room);
        return best != from;
    }

    private boolean isInTime(int module, int slot, double share) {
        int from = assignment[module];
        double lateBefore = paths.latenessOf(module, assignment);
        assignment[module] = slot;
        double later = paths.latenessOf(module, assignment) - lateBefore;
        assignment[module] = from;
        for (int wire : paths.outputs[module]) {
            double spare = paths.room(wire, assignment) + paths.lateness[module] - lateBefore;
            if (!affords(spare, later + extra(wire, module, slot), share)) {
                return false;
            }
        }
        for (int wire : paths.inputs[module]) {
            if (share < 1 && !affords(paths.room(wire, assignment), extra(wire, module, slot), share)) {
                return false;
            }
        }
        return true;
    }

    private double extra(int wire, int module, int slot) {
        int from = assignment[module];
        double before = paths.added(wire, assignment);
        assignment[module] = slot;
        double after = paths.added(wire, assignment);
        assignment[module] = from;
        return after - before;
    }

    private boolean affords(double spare, double extra, double share) {
        return extra <= Paths.TOLERANCE || extra <= share * (spare - reserve) + Paths.TOLERANCE;
    }
}
