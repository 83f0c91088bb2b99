package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * What follows from a search's decisions. Beside the logic's implications, the nets that every late path passes are
 * <em>forced</em> to make their edge. That is no decision, since there is no choice.
 */
final class Frontier {
    /** A state to come back to. */
    record Mark(long position, int forced, int justified, LatePaths.Reading windows) {}

    final Fault fault;
    final PathGraph paths;
    final LatePaths late;
    /** Inputs give the first {@link #justified} of them their values already. */
    final IntArrayList forced = new IntArrayList();

    int justified;

    private final Timer timer;
    private final Refinement refinement;
    private final Focus focus;
    private final int[] steady;
    private final boolean refines;

    /** Takes a timer that is up to date, with the fault in place. It must be {@link #release}d. */
    Frontier(Timer timer, Refinement refinement, Fault fault, PathGraph paths, int[] steady, boolean refines) {
        this.steady = steady;
        this.timer = timer;
        this.refinement = refinement;
        this.fault = fault;
        this.paths = paths;
        this.refines = refines;
        late = new LatePaths(timer, refinement, fault, paths);
        focus = new Focus(timer, refinement);
        late.evaluate();
        refocus();
    }

    Mark mark() {
        return new Mark(timer.design().journal().position(), forced.size(), justified, late.reading());
    }

    void undoTo(Mark mark) {
        timer.design().journal().undoTo(mark.position());
        forced.size(mark.forced());
        justified = mark.justified();
        late.restore(mark.windows());
    }

    void release(Mark start) {
        undoTo(start);
        refinement.settle();
        focus.release();
    }

    /** Takes a pin that can make the edge. */
    void force(int pin, int edge) {
        if (refinement.value(pin, 0) == TruthTable.X || refinement.value(pin, 1) == TruthTable.X) {
            refinement.assignUnchecked(pin, TwoFrames.of(edge));
            forced.add(pin);
        }
    }

    /** Draws all that follows from the values so far, and returns whether a test may still exist. Timing costs most, so it comes last. */
    boolean narrow() {
        int timedWith = NONE;
        while (settle() && late.canMeet() && late.evaluate()) {
            int known = forced.size();
            late.forEachDominator(node -> force(paths.pin(node), paths.edge(node)));
            if (forced.size() > known) {
                continue;
            }
            if (!refines || timedWith == known) {
                return true;
            }
            refocus();
            late.readTimer();
            timedWith = known;
        }
        return false;
    }

    /** Draws the logic's implications, with the steady inputs held. Returns false at a conflict. */
    boolean settle() {
        boolean again = true;
        while (again && refinement.trySettle()) {
            again = false;
            for (int pin : steady) {
                int before = refinement.value(pin, 0);
                int after = refinement.value(pin, 1);
                if (before + after == 1) {
                    return false;
                }
                if (before != after) {
                    refinement.assignUnchecked(pin, refinement.value(pin).stilled());
                    again = true;
                }
            }
        }
        return !again;
    }

    /** A dead node stays so until an undo, so its timing is of no interest. */
    void refocus() {
        for (int node = 0; node < paths.size(); node++) {
            if (late.isLive(node)) {
                focus.addRoot(paths.vertex(node));
            }
        }
        focus.addRoot(timer.topology().graph().vertex(fault.aggressor()));
        focus.shift();
    }

    /** Those that a live path ends at, by name. */
    int[] endpoints() {
        return IntStream.range(0, paths.ends.size())
                .filter(late::isLiveEnd)
                .map(end -> paths.ends.get(end).pin())
                .distinct()
                .toArray();
    }
}
