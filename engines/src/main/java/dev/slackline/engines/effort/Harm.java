package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.moves.BrokenRules;
import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.IntList;

/** How much worse the design has become since this was made, in any corner. */
final class Harm {

    /** Harm is counted in whole thousandths of a ps or fF, so that the sum is the same in any order. */
    private static final double GRAIN = 1000;

    private final Corners corners;
    private final IntList pins;
    private final double[] figuresBefore;
    private final BrokenRules brokenBefore;

    /** Takes the pins whose slew, load and fan-out limits to watch. */
    Harm(Corners corners, IntList pins) {
        this.corners = corners;
        this.pins = pins;
        figuresBefore = figures();
        brokenBefore = broken();
    }

    /** 0 if none of the worst and total setup slack, the hold violations and the limits is worse. */
    long now() {
        double[] figures = figures();
        long[] harm = {0};
        for (int at = 0; at < figures.length; at++) {
            harm[0] += grains(figuresBefore[at] - figures[at]);
        }
        broken().forEachWorseThan(brokenBefore, (pin, loss) -> harm[0] += grains(loss));
        return harm[0];
    }

    /** NaN, for no such check, loses nothing. */
    private static long grains(double loss) {
        return loss > 0 ? (long) Math.ceil(GRAIN * loss) : 0;
    }

    private double[] figures() {
        Slacks slacks = corners.slacks();
        return new double[] {
            slacks.worst(LATE),
            slacks.totalNegative(LATE),
            Math.min(0, slacks.worst(EARLY)),
            slacks.totalNegative(EARLY)
        };
    }

    private BrokenRules broken() {
        return BrokenRules.at(corners.timers(null), pins);
    }
}
