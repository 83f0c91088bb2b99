package dev.slackline.engines.margins;

import dev.slackline.engines.operating.Trial;
import dev.slackline.engines.variation.Deviation;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * The least shift of every instance's supply, in whole mV, at which the worst setup slack meets a target. So a map's drops stay.
 *
 * @param reading at that shift
 */
public record LowestSupply(int shiftMv, Limit limit, Prober.Reading reading) {
    /** How far the search goes each way, as a share of the library's supply. */
    private static final double MOST_RISE = 0.5;

    /** Why the search ended there. */
    public enum Limit {
        /** One mV less misses the target. */
        SETUP,
        /** One mV less is too near the threshold to be timed. */
        THRESHOLD,
        /** The highest supply that was tried misses it too. */
        UNMET
    }

    /** By bisection, which takes slack to grow with the supply. */
    public static LowestSupply find(Prober prober, double slack, double nominalVolts) {
        IntFunction<Prober.Reading> at = mv -> prober.read(Trial.of(Parameter.VDD.by(mv)));
        IntPredicate inRange = mv -> prober.headroom.allows(Parameter.VDD.by(mv));
        prober.headroom.check(prober.headroom.all(), Deviation.ZERO);
        int lowest = least((int) (-2000 * nominalVolts), 0, inRange);
        int highest = -least((int) (-1000 * MOST_RISE * nominalVolts), 0, mv -> inRange.test(-mv));
        AtomicInteger steps = new AtomicInteger();
        int total = 1 + Integer.SIZE - Integer.numberOfLeadingZeros(highest - lowest);
        int found = least(lowest, highest, mv -> {
            prober.job.step("searching", steps.getAndIncrement(), total);
            return !(at.apply(mv).setup() < slack);
        });
        Prober.Reading reading = at.apply(found);
        return new LowestSupply(
                found,
                reading.setup() < slack ? Limit.UNMET : found == lowest ? Limit.THRESHOLD : Limit.SETUP,
                reading);
    }

    /** The least that passes, or else {@code high}. */
    private static int least(int low, int high, IntPredicate passes) {
        while (low < high) {
            int middle = Math.floorDiv(low + high, 2);
            if (passes.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return high;
    }
}
