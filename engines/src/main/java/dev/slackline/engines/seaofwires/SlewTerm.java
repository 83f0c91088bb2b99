package dev.slackline.engines.seaofwires;

/**
 * The dynamic model's correction for a slow input, (6) and (8): {@code kt (slew - origin)^a delay^b}.
 *
 * @param threshold the slew below which there is none
 * @param origin 0 in the paper, whose delay jumps at the threshold; the threshold itself makes it continuous
 */
public record SlewTerm(double kt, double a, double b, double threshold, double origin) {
    /** A table's delay can be 0 or less, which has no powers. */
    static final double LEAST_DELAY = 0.01;

    double corrected(double staticDelay, double slew) {
        if (slew < threshold) {
            return staticDelay;
        }
        return staticDelay
                + kt * StrictMath.pow(slew - origin, a) * StrictMath.pow(Math.max(staticDelay, LEAST_DELAY), b);
    }
}
