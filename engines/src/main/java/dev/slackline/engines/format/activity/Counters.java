package dev.slackline.engines.format.activity;

import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.diagnostic.Heap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts each bit's toggles and its time at 0 and at 1. A change from 0 through x or z to 1 is one toggle. */
final class Counters {
    static final byte UNKNOWN = 2;

    private final byte[] values;
    private final byte[] lastKnown;
    private final long[] toggles;
    private final double[] since;

    /** By bit and value. */
    private final double[] times;

    private double now;

    Counters(int bits) {
        Heap.reserve(40L * bits);
        values = new byte[bits];
        Arrays.fill(values, UNKNOWN);
        lastKnown = values.clone();
        toggles = new long[bits];
        since = new double[bits];
        times = new double[2 * bits];
    }

    void advance(double time) {
        now += time;
    }

    double duration() {
        return now;
    }

    void set(int bit, byte value) {
        if (values[bit] == value) {
            return;
        }
        if (values[bit] != UNKNOWN) {
            times[2 * bit + values[bit]] += now - since[bit];
        }
        if (value != UNKNOWN) {
            // What settles before any time has passed is the starting value.
            toggles[bit] += now > 0 && lastKnown[bit] == 1 - value ? 1 : 0;
            lastKnown[bit] = value;
        }
        values[bit] = value;
        since[bit] = now;
    }

    /** For a gap in the dump, and for its end. */
    void forget() {
        for (int bit = 0; bit < values.length; bit++) {
            set(bit, UNKNOWN);
            lastKnown[bit] = UNKNOWN;
        }
    }

    /** After {@link #forget}. Null for a bit that was never 0 or 1. */
    @Nullable
    Toggling of(int bit, double psPerUnit) {
        double known = times[2 * bit] + times[2 * bit + 1];
        return known == 0 ? null : new Toggling((double) toggles[bit], now * psPerUnit, times[2 * bit + 1] / known);
    }
}
