package dev.slackline.engines.pyramids;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;

/** A pin's setup timing as single numbers, for models that do not tell rise from fall. */
public final class LateTimes {
    private LateTimes() {}

    /** Infinite if no timed path passes the pin. */
    public static double slack(Timer timer, int pin) {
        double slack = PinTiming.of(timer, pin).worstSlack(LATE);
        return Double.isNaN(slack) ? Double.POSITIVE_INFINITY : slack;
    }

    /** The later edge's; 0 if it has none. */
    public static double arrival(Timer timer, int pin) {
        LaneValues arrival = PinTiming.of(timer, pin).arrival();
        double later = Math.max(
                arrival.getOr(Lane.of(LATE, RISE), Lane.absent(LATE)),
                arrival.getOr(Lane.of(LATE, FALL), Lane.absent(LATE)));
        return Double.isFinite(later) ? later : 0;
    }

    /** What leaves that arrival the pin's slack. */
    public static double required(Timer timer, int pin) {
        return arrival(timer, pin) + slack(timer, pin);
    }
}
