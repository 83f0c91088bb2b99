package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.DesignRules;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How much worse the design has become since this was made, in any corner. */
final class Harm {
    private record Limit(int corner, int pin, DesignRules.Rule rule) {}

    /** Harm is counted in whole thousandths of a ps or fF, so that the sum is the same in any order. */
    private static final double GRAIN = 1000;

    private final Corners corners;
    private final IntList pins;
    private final double[] figuresBefore;
    private final Map<Limit, Double> brokenBefore;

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
        long harm = 0;
        for (int at = 0; at < figures.length; at++) {
            harm += loss(figuresBefore[at], figures[at]);
        }
        for (Map.Entry<Limit, Double> limit : broken().entrySet()) {
            harm += loss(brokenBefore.getOrDefault(limit.getKey(), 0.0), limit.getValue());
        }
        return harm;
    }

    /** NaN, for no such check, loses nothing. */
    private static long loss(double before, double after) {
        return after < before ? (long) Math.ceil(GRAIN * (before - after)) : 0;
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

    private Map<Limit, Double> broken() {
        Map<Limit, Double> broken = new HashMap<>();
        List<Timer> timers = corners.timers(null);
        for (int corner = 0; corner < timers.size(); corner++) {
            for (DesignRules.Finding finding : DesignRules.brokenAt(timers.get(corner), pins)) {
                broken.merge(new Limit(corner, finding.pin(), finding.rule()), finding.slack(), Math::min);
            }
        }
        return broken;
    }
}
