package dev.slackline.engines.aging;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;

/**
 * The long-term NBTI law, with its constants gathered in one shift that the user states.
 *
 * @param shiftMv a pMOS threshold's growth in ten years, when it is on for half the time
 */
public record Age(double years, double shiftMv) {
    private static final double EXPONENT = 1 / 6.0;
    private static final double STATED_YEARS = 10;

    /** The law diverges for a transistor that never recovers. Its odds of being on are capped at one over this. */
    private static final double LEAST_RECOVERY = 3e-4;

    private static final double MOST_YEARS = 1000;
    private static final double MOST_SHIFT_MV = 500;

    public Age {
        if (!(years >= 0 && years <= MOST_YEARS)) {
            throw new InputException(
                    Refusal.BAD_FIELD, "years is " + years + ". Give from 0 to " + (int) MOST_YEARS + ".");
        }
        if (!(shiftMv >= 0 && shiftMv <= MOST_SHIFT_MV)) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "shift_mv is " + shiftMv + ". Give the growth of the threshold's magnitude, from 0 to "
                            + (int) MOST_SHIFT_MV + " mV.");
        }
    }

    public Age after(double otherYears) {
        return new Age(otherYears, shiftMv);
    }

    /** The age at which every shift is this share of what it is now. */
    public Age atShare(double share) {
        return after(years * StrictMath.pow(share, 1 / EXPONENT));
    }

    /** The shift in V of a pMOS that is on for half the time. */
    public double volts() {
        return shiftMv / 1000 * StrictMath.pow(years / STATED_YEARS, EXPONENT);
    }

    /** How many times {@link #volts} it is for one that is on for this share of the time. */
    public static double factor(double stress) {
        return StrictMath.pow(Math.min(stress / (1 - stress), 1 / LEAST_RECOVERY), EXPONENT);
    }
}
