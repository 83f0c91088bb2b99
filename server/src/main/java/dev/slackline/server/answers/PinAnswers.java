package dev.slackline.server.answers;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.refinement.Pulses;
import dev.slackline.engines.refinement.WidestRequired;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A pin's value and windows, as {@code get_pin} gives them and a watch reports them. */
public final class PinAnswers {
    /** What is worked out only when asked for. */
    public record Extras(boolean widest, boolean pulse) {
        public static final Extras NO_EXTRAS = new Extras(false, false);

        public static Extras parse(Corners corners, @Nullable List<String> words) {
            if (words == null || words.isEmpty()) {
                return NO_EXTRAS;
            }
            words.forEach(word -> Fields.oneOf("extras", word, "widest", "pulse"));
            corners.requireRefinement("Extras");
            return new Extras(words.contains("widest"), words.contains("pulse"));
        }
    }

    private final Corners corners;
    private final List<Timer> timers;
    private final List<WidestRequired> widest;
    private final @Nullable BitSet pulses;

    /** Serves for these pins, until the design changes. */
    public PinAnswers(Corners corners, @Nullable String corner, Extras extras, int... pins) {
        this.corners = corners;
        timers = corners.timers(corner);
        widest = extras.widest() ? timers.stream().map(WidestRequired::new).toList() : List.of();
        pulses = extras.pulse() ? new Pulses(corners.refinement(), pins).find() : null;
    }

    static Result pin(Analysis analysis, Op.GetPin query) {
        Corners corners = analysis.corners();
        int pin = analysis.editor().pin(query.pin());
        return new PinAnswers(corners, query.corner(), Extras.parse(corners, query.extras()), pin).of(pin);
    }

    public Result.Pin of(int pin) {
        PinTiming timing = PinTiming.of(timers, pin);
        return new Result.Pin(
                corners.refine() ? corners.refinement().value(pin).toString() : null,
                timing.canRise() ? edge(timing, pin, RISE) : null,
                timing.canFall() ? edge(timing, pin, FALL) : null,
                pulses == null ? null : pulses.get(pin));
    }

    private Result.Edge edge(PinTiming timing, int pin, int edge) {
        return new Result.Edge(
                window(edge, timing.arrival()::get),
                window(edge, timing.slew()::get),
                window(edge, timing.required()::get),
                window(edge, timing.slack()::get),
                widest.isEmpty() ? null : window(edge, lane -> loosest(pin, lane)));
    }

    private double loosest(int pin, int lane) {
        double time = Lane.absent(Lane.mode(lane));
        for (WidestRequired corner : widest) {
            time = Lane.worse(Lane.mode(lane), time, corner.at(pin, lane));
        }
        return time;
    }

    private static Result.Window window(int edge, IntToDoubleFunction byLane) {
        return new Result.Window(
                Fields.orNull(byLane.applyAsDouble(Lane.of(EARLY, edge))),
                Fields.orNull(byLane.applyAsDouble(Lane.of(LATE, edge))));
    }
}
