package dev.slackline.engines.sizing;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.function.IntPredicate;

/** The setup slack that each endpoint must have. Slacks are whole femtoseconds, and so are sums of them here. */
final class Goal {
    private static final double FS_PER_PS = 1000;

    private final double target;
    private final boolean worstOnly;

    /** By pin, for those that need less than the target. */
    private final Int2DoubleOpenHashMap eased = new Int2DoubleOpenHashMap();

    private Goal(double target, boolean worstOnly) {
        this.target = Slacks.rounded(target);
        this.worstOnly = worstOnly;
        eased.defaultReturnValue(this.target);
    }

    static Goal of(double slack) {
        return new Goal(slack, false);
    }

    /** As great a worst slack as can be had. Takes one that cannot. */
    static Goal beyond(double slack) {
        return new Goal(slack, true);
    }

    /** The same, but that some endpoints need only keep what they have. */
    Goal easedTo(Slacks slacks, IntPredicate pins) {
        Goal next = new Goal(target, worstOnly);
        next.eased.putAll(eased);
        slacks.forEachBelow(LATE, target, pin -> {
            if (pins.test(pin)) {
                next.eased.put(pin, Math.min(floor(pin), slacks.of(pin, LATE)));
            }
        });
        return next;
    }

    double floor(int pin) {
        return eased.get(pin);
    }

    boolean isWorstOnly() {
        return worstOnly;
    }

    /**
     * How far it is missed, in ps; 0 if it is met. The worst endpoint counts most, but one that nothing can help must not
     * hide the others.
     */
    double miss(Slacks slacks, int endpoints) {
        if (worstOnly) {
            return Math.max(0, target - slacks.worst(LATE));
        }
        long[] worstAndSum = new long[2];
        slacks.forEachBelow(LATE, target, pin -> {
            long lack = Math.max(0, Math.round(FS_PER_PS * (floor(pin) - slacks.of(pin, LATE))));
            worstAndSum[0] = Math.max(worstAndSum[0], lack);
            worstAndSum[1] += lack;
        });
        return (worstAndSum[0] + (double) worstAndSum[1] / Math.max(10, endpoints)) / FS_PER_PS;
    }
}
