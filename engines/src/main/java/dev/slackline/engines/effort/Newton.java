package dev.slackline.engines.effort;

import java.util.function.DoubleFunction;

/** Finds where a falling function is 0, by Newton's steps, or by halving the bracket when a step would leave it. */
final class Newton {
    /** A function's value and its derivative. */
    record Tangent(double value, double slope) {}

    private static final int MOST_STEPS = 200;

    private Newton() {}

    /** The function was last called at the point returned. That is next to an end if there is no root between them. */
    static double root(DoubleFunction<Tangent> function, double from, double to, double guess, double tolerance) {
        double low = from;
        double high = to;
        double at = Math.max(low, Math.min(high, guess));
        for (int step = 1; ; step++) {
            Tangent tangent = function.apply(at);
            if (tangent.value() > 0) {
                low = at;
            } else {
                high = at;
            }
            if (Math.abs(tangent.value()) <= tolerance || high - low <= 4 * Math.ulp(at) || step == MOST_STEPS) {
                return at;
            }
            double next = at - tangent.value() / tangent.slope();
            at = next > low && next < high ? next : (low + high) / 2;
        }
    }
}
