package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search for one fault's test. It decides one frame of one input at a time, and backtracks as soon as the values
 * conflict, the two edges cannot meet, or no path through the victim can be late.
 */
final class Podem {
    /** A decision, with the state before it. */
    private record Step(Decision decision, boolean isSecondChoice, Frontier.Mark before) {}

    /** A bad early decision can cost all the backtracks. So short attempts come first, and then one with the rest. */
    private static final List<Objectives.Order> SHORT_ATTEMPTS =
            List.of(Objectives.Order.PATH_FROM_END, Objectives.Order.FORCED_VALUES, Objectives.Order.PATH_FROM_START);

    private static final int SHORT_SHARE = 10;
    private static final int MOST_IN_SHORT = 100;

    private final Timer timer;
    private final Refinement refinement;
    private final Controls controls;
    private final Objectives objectives;
    private final FaultSimulation simulation;
    private final int[] steady;
    private final boolean refines;
    private final Deque<Step> steps = new ArrayDeque<>();

    /** Without {@code refines} it prunes by the static windows alone, and times only complete assignments. */
    Podem(Timer timer, Refinement refinement, Controls controls, boolean refines) {
        this.timer = timer;
        this.refinement = refinement;
        this.controls = controls;
        this.refines = refines;
        steady = Arrays.stream(controls.steadyInputs())
                .filter(pin -> refinement.value(pin, 0) + refinement.value(pin, 1) != 1)
                .toArray();
        objectives = new Objectives(timer, refinement, controls);
        simulation = new FaultSimulation(timer, refinement, controls);
    }

    /** Leaves the timer as it found it, however it ends. {@code progress} is run at each decision. */
    Verdict solve(Fault fault, int mostBacktracks, Runnable progress) {
        try {
            timer.injectDelay(fault.victim(), fault.edge(), fault.delay());
            Verdict found = searchLatePaths(fault, mostBacktracks, progress);
            if (found.test() == null) {
                return found;
            }
            Verdict.Test test = simulation.confirm(fault, found.test());
            return new Verdict(
                    test == null ? Verdict.Outcome.UNCONFIRMED : Verdict.Outcome.DETECTED,
                    test,
                    found.backtracks(),
                    found.decisions());
        } finally {
            timer.injectDelay(NONE, RISE, 0);
            timer.update();
        }
    }

    /** The search keeps to the paths that can be late before anything is decided. */
    private Verdict searchLatePaths(Fault fault, int mostBacktracks, Runnable progress) {
        timer.update();
        PathGraph all = new PathGraph(timer, fault, key -> true);
        LatePaths first = new LatePaths(timer, refinement, fault, all);
        if (!first.canMake(fault.victim(), fault.edge()) || !first.canMake(fault.aggressor(), fault.aggressorEdge())) {
            return proved(Verdict.Outcome.LOGIC);
        }
        if (!first.canMeet() || !first.evaluate()) {
            return provedByTime(first);
        }
        IntSet live = IntOpenHashSet.toSet(
                IntStream.range(0, all.size()).filter(first::isLive).map(node -> all.keys[node]));
        Frontier frontier =
                new Frontier(timer, refinement, fault, new PathGraph(timer, fault, live::contains), steady, refines);
        Frontier.Mark start = frontier.mark();
        try {
            frontier.force(fault.victim(), fault.edge());
            frontier.force(fault.aggressor(), fault.aggressorEdge());
            if (!frontier.settle()) {
                return proved(Verdict.Outcome.LOGIC);
            }
            return frontier.narrow() ? search(frontier, mostBacktracks, progress) : provedByTime(frontier.late);
        } finally {
            frontier.release(start);
        }
    }

    private static Verdict proved(Verdict.Outcome reason) {
        return new Verdict(reason, null, 0, 0);
    }

    private static Verdict provedByTime(LatePaths late) {
        return proved(late.canMeet() ? Verdict.Outcome.NO_LATE_PATH : Verdict.Outcome.SKEW);
    }

    private Verdict search(Frontier frontier, int mostBacktracks, Runnable progress) {
        Frontier.Mark root = frontier.mark();
        Verdict total = new Verdict(Verdict.Outcome.ABORTED, null, 0, 0);
        for (int attempt = 0;
                attempt <= SHORT_ATTEMPTS.size() && total.outcome() == Verdict.Outcome.ABORTED;
                attempt++) {
            frontier.undoTo(root);
            Verdict one = attempt < SHORT_ATTEMPTS.size()
                    ? explore(
                            frontier,
                            SHORT_ATTEMPTS.get(attempt),
                            Math.min(MOST_IN_SHORT, mostBacktracks / SHORT_SHARE),
                            progress)
                    : explore(frontier, Objectives.Order.FORCED_VALUES, mostBacktracks - total.backtracks(), progress);
            total = total.then(one.outcome(), one);
        }
        return total;
    }

    private Verdict explore(Frontier frontier, Objectives.Order order, int mostBacktracks, Runnable progress) {
        steps.clear();
        for (int decisions = 0, backtracks = 0; ; decisions++) {
            progress.run();
            boolean hopeful = frontier.narrow();
            Decision next = hopeful ? objectives.next(order, frontier) : null;
            Verdict.Test test = hopeful && next == null ? tryAsTest(frontier) : null;
            if (test != null) {
                return new Verdict(Verdict.Outcome.DETECTED, test, backtracks, decisions);
            }
            if (next != null) {
                decide(frontier, next, false);
                continue;
            }
            while (!steps.isEmpty() && steps.element().isSecondChoice()) {
                steps.pop();
            }
            if (steps.isEmpty() || backtracks == mostBacktracks) {
                return new Verdict(
                        steps.isEmpty() ? Verdict.Outcome.EXHAUSTED : Verdict.Outcome.ABORTED,
                        null,
                        backtracks,
                        decisions);
            }
            backtracks++;
            Step step = steps.pop();
            frontier.undoTo(step.before());
            decide(frontier, step.decision().flipped(), true);
        }
    }

    private void decide(Frontier frontier, Decision decision, boolean isSecondChoice) {
        steps.push(new Step(decision, isSecondChoice, frontier.mark()));
        TwoFrames value = decision.frame() == 0
                ? new TwoFrames(decision.value(), TruthTable.X)
                : new TwoFrames(TruthTable.X, decision.value());
        refinement.assignUnchecked(decision.pin(), value);
    }

    /** The inputs alone must do it, so what looks like a test is tried again with the forced values taken away. */
    private Verdict.@Nullable Test tryAsTest(Frontier frontier) {
        frontier.refocus();
        if (simulation.observe(frontier.fault, frontier.endpoints()) == null) {
            return null;
        }
        for (int pin : controls.inputs()) {
            refinement.assignUnchecked(pin, refinement.value(pin));
        }
        frontier.forced.intStream().filter(pin -> !controls.isControlled(pin)).forEach(refinement::unassign);
        if (!refinement.trySettle()) {
            return null;
        }
        frontier.refocus();
        return simulation.observe(frontier.fault, frontier.endpoints());
    }
}
