package dev.slackline.engines.retiming;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.power.Power;

/**
 * How good a design is, over all corners.
 *
 * @param energy in fJ a cycle, or NaN if only the period counts
 */
record Merit(double slack, double energy) {
    static Merit of(Analysis analysis, boolean withEnergy) {
        return new Merit(analysis.corners().slacks().worst(LATE), withEnergy ? energyOf(analysis) : Double.NaN);
    }

    /** That of the hungriest corner. */
    private static double energyOf(Analysis analysis) {
        return analysis.corners().timers(null).stream()
                .map(analysis::power)
                .mapToDouble(power -> perCycle(power, power.total().sum()))
                .max()
                .orElseThrow();
    }

    /** From µW to fJ. */
    static double perCycle(Power power, double microwatts) {
        return microwatts * power.period() / 1000;
    }

    /** Where energy counts, meeting the clock comes first, and slack beyond that is worth nothing. */
    boolean beats(Merit other) {
        if (Double.isNaN(energy)) {
            return slack > other.slack;
        }
        double shortfall = Math.min(0, slack) - Math.min(0, other.slack);
        return shortfall > 0 || (shortfall == 0 && energy < other.energy);
    }
}
