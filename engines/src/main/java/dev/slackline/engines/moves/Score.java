package dev.slackline.engines.moves;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.timing.check.Slacks;

/**
 * How well the design meets its clock.
 *
 * @param shortfall the sum of the squares of what endpoints lack of the margin, which favours the worst
 */
record Score(double worst, double shortfall) {
    /** In ps. The squares of a million of these still fit a long. */
    private static final double MOST_LACK = 300_000;

    static Score of(Slacks slacks, double margin) {
        // Whole numbers, so that the sum is the same in any order.
        long[] sum = {0};
        slacks.forEachBelow(LATE, margin, pin -> {
            double lack = Math.min(MOST_LACK, margin - slacks.of(pin, LATE));
            sum[0] += Math.round(100 * lack * lack);
        });
        return new Score(slacks.worst(LATE), sum[0] / 100.0);
    }

    /** Better on the whole, and no worse at its worst. */
    boolean beats(Score other) {
        return worst >= other.worst
                && (shortfall < other.shortfall || (shortfall == other.shortfall && worst > other.worst));
    }
}
