package dev.slackline.engines.timing.check;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.ExceptionRules;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import org.jspecify.annotations.Nullable;

/** Settles when a check captures an arrival: clock edges, exceptions and uncertainty. */
final class Capture {
    private final Constraints constraints;
    private final Tags tags;
    private final Clocks clocks;
    private final ExceptionRules exceptions;

    private final Crossings crossings;
    private final ExceptionRules.End end = new ExceptionRules.End();

    Capture(Constraints constraints, TagRules rules, Crossings crossings) {
        this.constraints = constraints;
        this.tags = rules.tags();
        this.clocks = rules.clocks();
        this.exceptions = rules.exceptions();

        this.crossings = crossings;
    }

    /**
     * Completes a requirement whose data, clock and margin are filled in.
     *
     * @return whether the check applies to this arrival
     */
    boolean settle(int pin, Requirement check) {
        int mode = Lane.mode(check.lane);
        int launch = tags.phase(check.dataTag);
        // An input delay that names no clock counts only against an output delay.
        boolean clocked = check.capturePhase >= 0
                && (launch >= 0 || (launch == Clocks.TIME_ZERO && check.kind == CheckArc.Kind.OUTPUT));
        end.state = tags.state(check.dataTag);
        boolean apart = clocked && !crossings.isTimed(launch, check.capturePhase);
        // Clock groups part registers for good. An output falls back on a delay limit, as if it had no clock.
        boolean ended = tags.endPin(check.dataTag) != NONE && tags.endPin(check.dataTag) != pin;
        if (ended || end.state == ExceptionRules.FALSE || (apart && check.kind != CheckArc.Kind.OUTPUT)) {
            return false;
        }
        end.launchPhase = launch;
        end.pin = pin;
        end.edge = Lane.edge(check.lane);
        end.capturePhase = check.capturePhase;
        PathException exception = exceptions.isEmpty() ? null : exceptions.ruling(end, mode, false);
        boolean ignoresLatency = exception != null && exception.ignoresClockLatency() && launch != Clocks.UNCLOCKED;
        if (ignoresLatency != (tags.kind(check.dataTag) == Tags.BARE_DATA)) {
            return false;
        }
        check.exception = exception;

        if (exception != null && exception.kind() == PathException.Kind.PATH_DELAY) {
            check.captureTime = Grid.time(exception.value());
            check.captureLatency = exception.ignoresClockLatency() || apart ? 0 : check.captureLatency;
        } else if (clocked && !apart && (exception == null || exception.kind() == PathException.Kind.MULTICYCLE)) {
            check.captureTime = separation(check, launch) + Grid.time(multicycleShift(launch, mode, exception));
        } else {
            return false;
        }
        check.uncertainty = end.capturePhase < 0 || apart ? 0 : Grid.time(uncertainty(check, launch, mode));

        return true;
    }

    private double separation(Requirement check, int launch) {
        int capture = check.capturePhase;
        if (check.kind == CheckArc.Kind.LATCH_SETUP) {
            // The opening edge is the one before the first closing edge.
            return crossings.separation(launch, capture ^ 1, LATE) - Grid.time(crossings.width(capture));
        }
        if (check.kind == CheckArc.Kind.CLOCK_GATING && !check.isSetup()) {
            // An enable must hold until the end of the last pulse that began. For a low pulse OpenSTA takes the one
            // before.
            return crossings.separationInCycle(launch, capture);
        }
        return crossings.separation(launch, capture, Lane.mode(check.lane));
    }

    /** A setup multicycle moves the hold edge with it, and a hold multicycle moves that back. */
    private double multicycleShift(int launch, int mode, @Nullable PathException own) {
        PathException setup = mode == LATE || exceptions.isEmpty() ? own : exceptions.ruling(end, LATE, true);
        double shift = setup == null ? 0 : (setup.value() - 1) * period(setup, launch);
        return mode == EARLY && own != null ? shift - own.value() * period(own, launch) : shift;
    }

    private double period(PathException multicycle, int launch) {
        return clocks.clock(multicycle.countsLaunchCycles() && launch >= 0 ? launch : end.capturePhase)
                .period();
    }

    private double uncertainty(Requirement check, int launch, int mode) {
        double between = launch < 0 ? Double.NaN : crossings.uncertainty(launch, check.capturePhase, mode);
        if (!Double.isNaN(between)) {
            return between;
        }
        int lane = Lane.of(mode, Clocks.edgeOf(check.capturePhase));
        double own = constraints
                .clockUncertainty
                .getOr(Clocks.clockOf(check.capturePhase), LaneValues.UNSET)
                .getOr(lane, 0);
        int pin = check.clockTag == NONE ? NONE : tags.uncertaintyPin(check.clockTag);
        // A pin's uncertainty takes the place of its clock's for setup and hold, even if it states only one.
        LaneValues atPin = constraints.pinUncertainty.get(pin);
        return atPin == null ? own : atPin.getOr(lane, 0);
    }
}
