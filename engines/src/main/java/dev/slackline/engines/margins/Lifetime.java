package dev.slackline.engines.margins;

import dev.slackline.engines.aging.Age;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The age at which a slack first falls below a target.
 *
 * @param age null if none does within the search
 * @param reading at that age, or else at the search's end
 */
public record Lifetime(@Nullable Age age, Prober.Reading reading) {
    /** Clocks age too, so a slack may dip and recover. The search looks at so many even steps of the shift before it bisects. */
    private static final int STEPS = 8;

    /** A share of the shift, which is six times as much of the years. */
    private static final double PRECISION = 0.001;

    /** The law does not hold for shorter times than about this: 1000 s. */
    private static final double LEAST_YEARS = 3e-5;

    public static Lifetime find(Prober prober, Age horizon, double slack) {
        AtomicInteger done = new AtomicInteger();
        DoubleFunction<Lifetime> at = share -> {
            prober.job.step("searching", done.get(), Math.max(done.incrementAndGet(), 2 * STEPS + 1));
            return new Lifetime(horizon.atShare(share), prober.read(horizon.atShare(share)));
        };
        Lifetime found = at.apply(0);
        double high = 0;
        while (found.meets(slack) && high < 1) {
            high += 1.0 / STEPS;
            found = at.apply(high);
        }
        if (found.meets(slack)) {
            return new Lifetime(null, found.reading());
        }
        double low = Math.max(0, high - 1.0 / STEPS);
        while (high - low > PRECISION * high && horizon.atShare(high).years() > LEAST_YEARS) {
            double middle = (low + high) / 2;
            Lifetime tried = at.apply(middle);
            if (tried.meets(slack)) {
                low = middle;
            } else {
                high = middle;
                found = tried;
            }
        }
        return found;
    }

    private boolean meets(double slack) {
        return !(reading.setup() < slack || reading.hold() < slack);
    }
}
