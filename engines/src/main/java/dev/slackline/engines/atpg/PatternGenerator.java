package dev.slackline.engines.atpg;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.engines.timing.report.TimedPath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Decides crosstalk targets on one timer, which must have refinement on for as long as this is used. */
public final class PatternGenerator {
    /**
     * How to search.
     *
     * @param skew in ps, like {@code addedDelay}
     * @param backtracks for each target, shared by its two directions
     */
    public record Effort(double skew, double addedDelay, int backtracks, boolean refines) {}

    private static final int USUAL_BACKTRACKS = 1000;

    private final Timer timer;
    private final Refinement refinement;
    private final Controls controls;

    public PatternGenerator(Timer timer, Refinement refinement) {
        this.timer = timer;
        this.refinement = refinement;
        if (Double.isNaN(timer.slacks().worst(LATE))) {
            throw new InputException(
                    Refusal.UNCONSTRAINED,
                    "No endpoint has a setup slack, so no delay can make one fail. Give a clock, and input and output delays.");
        }
        controls = new Controls(timer);
        for (int pin : refinement.assignedPins()) {
            if (!controls.isControlled(pin)) {
                throw new InputException(
                        Refusal.LOGIC_CONFLICT,
                        timer.design().netlist().pinName(pin)
                                + " has an assigned value, but is no input or register output, so a test could not bring it about. Unassign it first.");
            }
        }
    }

    public Controls controls() {
        return controls;
    }

    /** A skew of two gate delays and a fault of one, where a gate delay is the mean of the worst path's cells with their wires. */
    public Effort usualEffort() {
        List<TimedPath.Step> steps = PathSearch.worst(
                        timer, LATE, 1, new PathFilter(timer, PathFilter.End.ANY, List.of(), PathFilter.End.ANY))
                .get(0)
                .steps();
        long cells = steps.stream()
                .skip(1)
                .filter(step -> timer.design().netlist().isDriver(step.pin()))
                .count();
        double gate = Math.max(
                1,
                Math.rint((steps.get(steps.size() - 1).arrival() - steps.get(0).arrival()) / Math.max(1, cells)));
        return new Effort(2 * gate, gate, USUAL_BACKTRACKS, true);
    }

    /** One for each target. {@code progress} gets the number of the target at hand, and may throw to stop. */
    public List<Verdict> run(List<Target> targets, Effort effort, IntConsumer progress) {
        // Every search makes required times stale, so they are all read first.
        List<LaneValues> slacks = targets.stream()
                .map(target -> PinTiming.of(timer, target.victim()).slack())
                .toList();
        Podem podem = new Podem(timer, refinement, controls, effort.refines());
        List<Verdict> verdicts = new ArrayList<>();
        for (Target target : targets) {
            Runnable step = () -> progress.accept(verdicts.size());
            step.run();
            verdicts.add(decide(podem, target, slacks.get(verdicts.size()), effort, step));
        }
        return verdicts;
    }

    /** The edge with less slack goes first. Each gets an equal share of the backtracks that are left. */
    private static Verdict decide(Podem podem, Target target, LaneValues slack, Effort effort, Runnable progress) {
        IntToDoubleFunction slackOf = edge -> slack.getOr(Lane.of(LATE, edge), Double.POSITIVE_INFINITY);
        int first = slackOf.applyAsDouble(FALL) < slackOf.applyAsDouble(RISE) ? FALL : RISE;
        int[] edges = IntStream.of(first, Lane.opposite(first))
                .filter(edge -> slackOf.applyAsDouble(edge) < effort.addedDelay())
                .toArray();
        Verdict total = new Verdict(Verdict.Outcome.SLACK, null, 0, 0);
        for (int index = 0; index < edges.length && total.test() == null; index++) {
            Fault fault =
                    new Fault(target.aggressor(), target.victim(), edges[index], effort.skew(), effort.addedDelay());
            Verdict one =
                    podem.solve(fault, (effort.backtracks() - total.backtracks()) / (edges.length - index), progress);
            total = total.then(Collections.max(List.of(total.outcome(), one.outcome())), one);
        }
        return total;
    }
}
