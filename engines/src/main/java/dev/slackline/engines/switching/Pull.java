package dev.slackline.engines.switching;

import dev.slackline.engines.library.Lane;

/**
 * One input's {@link Profile} in ps, at a slew and a load, or its bounds over a range of slews. Its share of the work
 * grows in straight lines from 0 at {@code start} through a half at {@code half} to 1 at {@code end}. Callers own and
 * reuse one, so that nothing is allocated.
 */
public final class Pull {
    /** Far below the time grid. It keeps the lines from being upright. */
    private static final double LEAST_PS = 1e-5;

    double tail;
    double start;
    double half;

    /** When the output would switch by this input alone, and {@code slew} how fast. */
    public double end;

    double slew;
    double boost;

    /**
     * Counts from the input's arrival. Between a table's breakpoints each field is then monotonic in the input's slew,
     * so its bounds lie on them. {@link #place} must follow.
     */
    public void read(Profile profile, double delay, double inputSwing, double outputSlew, double swingPerSlew) {
        slew = Math.max(outputSlew, LEAST_PS);
        double outputSwing = slew * swingPerSlew;
        end = delay;
        half = delay - profile.half().of(delay, inputSwing, outputSwing);
        start = delay - profile.start().of(delay, inputSwing, outputSwing);
        tail = delay - profile.tail().of(delay, inputSwing, outputSwing);
        boost = Math.max(0, Math.min(1, profile.boost().of(delay, inputSwing, outputSwing) / outputSwing));
    }

    /** Makes it lose to any other in {@link #widen}. */
    public void clear(int mode) {
        tail = Lane.absent(mode);
        start = tail;
        half = tail;
        end = tail;
        slew = tail;
        boost = -tail;
    }

    /** Takes on what is stronger (early) or weaker (late) in another, whose times are first moved by {@code ps}. */
    public void widen(int mode, Pull other, double ps) {
        tail = Lane.worse(mode, tail, other.tail + ps);
        start = Lane.worse(mode, start, other.start + ps);
        half = Lane.worse(mode, half, other.half + ps);
        end = Lane.worse(mode, end, other.end + ps);
        slew = Lane.worse(mode, slew, other.slew);
        boost = Lane.worse(Lane.opposite(mode), boost, other.boost);
    }

    /** Copies another, derated and after an arrival, with the end that the timer has, and puts its times in order. */
    public void place(Pull other, double arrival, double derate, double endTime) {
        end = endTime;
        half = Math.min(arrival + derate * other.half, end - LEAST_PS);
        start = Math.min(arrival + derate * other.start, half - LEAST_PS);
        tail = Math.min(arrival + derate * other.tail, start);
        slew = other.slew;
        boost = other.boost;
    }

    /** The share of the work that it has done by a time. */
    double share(double time) {
        if (time >= half) {
            return time >= end ? 1 : 1 - (end - time) / (end - half) / 2;
        }
        return time <= start ? 0 : (time - start) / (half - start) / 2;
    }

    /** How much of its boost is left if the output switches at a time before its half. */
    double reach(double time) {
        return time >= half ? 1 : time <= tail ? 0 : (time - tail) / (half - tail);
    }
}
