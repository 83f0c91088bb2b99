package dev.slackline.engines.embed;

import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.report.PinTiming;

/**
 * A pin's times at one moment, in ps. {@link Check#SETUP} gives the late end of each window, and {@link Check#HOLD} the
 * early end. A time is NaN where no timed path gives one, or the edge cannot occur.
 */
public final class PinTimes {
    private final PinTiming timing;

    PinTimes(PinTiming timing) {
        this.timing = timing;
    }

    /** False if the pin is constant, or assigned values rule the edge out. */
    public boolean canSwitch(Edge edge) {
        return edge == Edge.RISE ? timing.canRise() : timing.canFall();
    }

    /** With several clocks, the worst of them, each counted from time 0. */
    public double arrival(Check check, Edge edge) {
        return pick(timing.arrival(), check, edge);
    }

    /** The transition time, between the library's thresholds. */
    public double slew(Check check, Edge edge) {
        return pick(timing.slew(), check, edge);
    }

    /** The arrival that would leave no slack. */
    public double required(Check check, Edge edge) {
        return pick(timing.required(), check, edge);
    }

    /** That of the worst path through this edge of the pin. */
    public double slack(Check check, Edge edge) {
        return pick(timing.slack(), check, edge);
    }

    /** The worse of rise and fall. */
    public double slack(Check check) {
        double rise = slack(check, Edge.RISE);
        double fall = slack(check, Edge.FALL);
        return Double.isNaN(rise) || fall < rise ? fall : rise;
    }

    private double pick(LaneValues values, Check check, Edge edge) {
        double value = values.get(Lane.of(check.mode, edge.index));
        return canSwitch(edge) && Double.isFinite(value) ? value : Double.NaN;
    }
}
