package dev.slackline.engines.atpg;

import dev.slackline.engines.design.Journal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.TruthTable;
import dev.slackline.engines.refinement.TwoFrames;
import static dev.slackline.engines.library.Lane.RISE;
import static dev.slackline.engines.design.Netlist.NONE;

/**
 * The search for one fault's test. It decides one frame of one input at a time, and backtracks as soon as the values
 * conflict, the two edges cannot meet, or no path through the victim can be late. Nets that every late path passes are
 * given their edge at once, which is no decision, since there is no choice.
 */
final class Podem {
    /** A decision, with the state before it. */
    private record Step(Decision decision, boolean isSecondChoice, long position, int forcedCount) {}

    private final Timer timer;
    private final Journal journal;
    private final Refinement refinement;
    private final Controls controls;
    private final Objectives objectives;
    private final Simulation simulation;
    private final boolean refines;
    private final Deque<Step> steps = new ArrayDeque<>();
    private final IntArrayList forced = new IntArrayList();

    /** Without {@code refines} it prunes by the static windows alone, and times only complete assignments. */
    Podem(Timer timer, Refinement refinement, Controls controls, boolean refines) {
        this.timer = timer;
        this.refinement = refinement;
        this.controls = controls;
        this.refines = refines;
        journal = timer.design().journal();
        objectives = new Objectives(timer, refinement, controls);
        simulation = new Simulation(timer, refinement, controls);
    }

    /** Leaves the timer as it found it, however it ends. {@code progress} is run at each decision. */
    Verdict solve(Fault fault, int mostBacktracks, Runnable progress) {
        long start = journal.position();
        try {
            timer.injectDelay(fault.victim(), fault.edge(), fault.delay());
            Verdict found = searchCone(fault, mostBacktracks, progress);
            if (found.test() == null) {
                return found;
            }
            Verdict.Test test = simulation.apply(found.test()) ? simulation.observe(fault, Arrays.stream(controls.outputs())) : null;
            return new Verdict(test == null ? Verdict.Outcome.UNCONFIRMED : Verdict.Outcome.DETECTED, test, found.backtracks(), found.decisions());
        } finally {
            timer.injectDelay(NONE, RISE, 0);
            undoAndTime(start);
        }
    }

    private void undoAndTime(long position) {
        journal.undoTo(position);
        refinement.settle();
        timer.update();
    }

    /** Only the paths that can be late at the start, and what feeds them, are timed during the search. */
    private Verdict searchCone(Fault fault, int mostBacktracks, Runnable progress) {
        timer.update();
        PathGraph all = new PathGraph(timer, fault, key -> true);
        LatePaths first = new LatePaths(timer, refinement, fault, all);
        if (!first.canMake(fault.victim(), fault.edge()) || !first.canMake(fault.aggressor(), fault.aggressorEdge())) {
            return proved(Verdict.Outcome.LOGIC);
        }
        if (!first.canMeet() || !first.evaluate()) {
            return proved(first.canMeet() ? Verdict.Outcome.NO_LATE_PATH : Verdict.Outcome.SKEW);
        }
        IntSet live = IntOpenHashSet.toSet(IntStream.range(0, all.size()).filter(first::isLive).map(node -> all.keys[node]));
        PathGraph paths = new PathGraph(timer, fault, live::contains);
        LatePaths late = new LatePaths(timer, refinement, fault, paths);
        long start = journal.position();
        timer.propagation().confineTo(faninOf(IntStream.concat(live.intStream().map(key -> key >> 1), IntStream.of(timer.topology().graph().vertex(fault.aggressor())))));
        try {
            return search(fault, paths, late, mostBacktracks, progress);
        } finally {
            undoAndTime(start);
            timer.propagation().confineTo(null);
        }
    }

    private BitSet faninOf(IntStream roots) {
        BitSet cone = new BitSet();
        IntArrayList open = IntArrayList.toList(roots);
        while (!open.isEmpty()) {
            int vertex = open.popInt();
            if (!cone.get(vertex)) {
                cone.set(vertex);
                timer.topology().graph().addFanin(vertex, open);
            }
        }
        return cone;
    }

    private static Verdict proved(Verdict.Outcome reason) {
        return new Verdict(reason, null, 0, 0);
    }

    private Verdict search(Fault fault, PathGraph paths, LatePaths late, int mostBacktracks, Runnable progress) {
        steps.clear();
        forced.clear();
        force(fault.victim(), fault.edge());
        force(fault.aggressor(), fault.aggressorEdge());
        if (!refinement.trySettle()) {
            return proved(Verdict.Outcome.LOGIC);
        }
        if (!narrow(paths, late)) {
            return proved(late.canMeet() ? Verdict.Outcome.NO_LATE_PATH : Verdict.Outcome.SKEW);
        }
        boolean hopeful = true;
        for (int decisions = 0, backtracks = 0; ; decisions++) {
            progress.run();
            Decision next = hopeful ? objectives.next(fault, paths, late, forced) : null;
            Verdict.Test test = hopeful && next == null ? tryAsTest(fault, paths, late) : null;
            if (test != null) {
                return new Verdict(Verdict.Outcome.DETECTED, test, backtracks, decisions);
            }
            if (next != null) {
                decide(next, false);
            } else if (steps.stream().allMatch(Step::isSecondChoice)) {
                return new Verdict(Verdict.Outcome.EXHAUSTED, null, backtracks, decisions);
            } else if (backtracks++ == mostBacktracks) {
                return new Verdict(Verdict.Outcome.ABORTED, null, mostBacktracks, decisions);
            } else {
                backtrack();
            }
            hopeful = narrow(paths, late);
        }
    }

    private void decide(Decision decision, boolean isSecondChoice) {
        steps.push(new Step(decision, isSecondChoice, journal.position(), forced.size()));
        boolean both = controls.isSteady(decision.pin());
        refinement.assignUnchecked(decision.pin(), new TwoFrames(
                both || decision.frame() == 0 ? decision.value() : TruthTable.X, both || decision.frame() == 1 ? decision.value() : TruthTable.X));
    }

    private void backtrack() {
        Step step = steps.pop();
        while (step.isSecondChoice()) {
            step = steps.pop();
        }
        journal.undoTo(step.position());
        forced.size(step.forcedCount());
        decide(step.decision().flipped(), true);
    }

    private void force(int pin, int edge) {
        if (!refinement.value(pin).equals(TwoFrames.of(edge))) {
            refinement.assignUnchecked(pin, TwoFrames.of(edge));
            forced.add(pin);
        }
    }

    /** Draws all that follows from the values so far, and returns whether a test may still exist. */
    private boolean narrow(PathGraph paths, LatePaths late) {
        int known;
        do {
            known = forced.size();
            if (!refinement.trySettle()) {
                return false;
            }
            if (refines) {
                late.readTimer();
            }
            if (!late.canMeet() || !late.evaluate()) {
                return false;
            }
            late.forEachDominator(node -> force(paths.pin(node), paths.edge(node)));
        } while (forced.size() > known);
        return true;
    }

    /** The inputs alone must do it, so the forced values are taken away. */
    private Verdict.@Nullable Test tryAsTest(Fault fault, PathGraph paths, LatePaths late) {
        for (int pin : controls.inputs()) {
            TwoFrames value = refinement.value(pin);
            if (controls.isSteady(pin) && value.first() + value.second() == 1) {
                return null;
            }
            refinement.assignUnchecked(pin, controls.isSteady(pin) ? value.stilled() : value);
        }
        forced.intStream().filter(pin -> !controls.isControlled(pin)).forEach(refinement::unassign);
        return refinement.trySettle()
                ? simulation.observe(fault, IntStream.range(0, paths.ends.size()).filter(late::isLiveEnd).map(end -> paths.ends.get(end).pin()).distinct())
                : null;
    }
}
