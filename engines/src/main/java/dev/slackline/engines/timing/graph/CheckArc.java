package dev.slackline.engines.timing.graph;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import org.jspecify.annotations.Nullable;

/**
 * A library's check of one pin against an edge at another.
 *
 * @param mode late for setup and recovery, early for hold and removal
 * @param clockSlot the related pin
 */
public record CheckArc(
        Arc arc,
        Kind kind,
        int mode,
        int clockSlot,
        int clockEdge,
        @Nullable Table rise,
        @Nullable Table fall) {
    private CheckArc(Arc arc, Kind kind, int mode, int clockSlot, int clockEdge) {
        this(arc, kind, mode, clockSlot, clockEdge, arc.rise(), arc.fall());
    }

    /** The margin for an edge of the checked pin, under the instance's conditions. */
    public @Nullable Table table(int edge) {
        return edge == RISE ? rise : fall;
    }

    CheckArc stretched(double pace) {
        return new CheckArc(
                arc,
                kind,
                mode,
                clockSlot,
                clockEdge,
                rise == null ? null : rise.stretched(pace),
                fall == null ? null : fall.stretched(pace));
    }
    /** What an endpoint asks of a signal. */
    public enum Kind {
        SETUP,
        HOLD,
        RECOVERY,
        REMOVAL,
        /** A setup check against a latch's closing edge, which lets the data borrow time. */
        LATCH_SETUP,
        /** A check against a pin that clocks no register. As in OpenSTA, it holds only where a clock reaches that pin. */
        NON_SEQUENTIAL,
        CLOCK_GATING,
        OUTPUT,
        /** A minimum or maximum delay to a pin with no check of its own. */
        PATH_DELAY
    }

    /** Returns {@code null} for an arc that is not a check between two pins. */
    static @Nullable CheckArc of(Arc arc, Cell cell) {
        int clock = cell.slot(arc.from());
        Kind setup = cell.kind() == Cell.Kind.LATCH ? Kind.LATCH_SETUP : Kind.SETUP;
        return switch (arc.type()) {
            case SETUP_RISING -> new CheckArc(arc, setup, LATE, clock, RISE);
            case SETUP_FALLING -> new CheckArc(arc, setup, LATE, clock, FALL);
            case HOLD_RISING -> new CheckArc(arc, Kind.HOLD, EARLY, clock, RISE);
            case HOLD_FALLING -> new CheckArc(arc, Kind.HOLD, EARLY, clock, FALL);
            case RECOVERY_RISING -> new CheckArc(arc, Kind.RECOVERY, LATE, clock, RISE);
            case RECOVERY_FALLING -> new CheckArc(arc, Kind.RECOVERY, LATE, clock, FALL);
            case REMOVAL_RISING -> new CheckArc(arc, Kind.REMOVAL, EARLY, clock, RISE);
            case REMOVAL_FALLING -> new CheckArc(arc, Kind.REMOVAL, EARLY, clock, FALL);
            case NON_SEQ_SETUP_RISING -> new CheckArc(arc, Kind.NON_SEQUENTIAL, LATE, clock, RISE);
            case NON_SEQ_SETUP_FALLING -> new CheckArc(arc, Kind.NON_SEQUENTIAL, LATE, clock, FALL);
            case NON_SEQ_HOLD_RISING -> new CheckArc(arc, Kind.NON_SEQUENTIAL, EARLY, clock, RISE);
            case NON_SEQ_HOLD_FALLING -> new CheckArc(arc, Kind.NON_SEQUENTIAL, EARLY, clock, FALL);
            default -> null;
        };
    }
}
