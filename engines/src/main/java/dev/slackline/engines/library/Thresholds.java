package dev.slackline.engines.library;

import org.jspecify.annotations.Nullable;

/**
 * Where a library measures its delays and slews, as fractions of the supply, for one edge.
 *
 * @param slewDerate a table's slew times this is the time between the two slew thresholds
 */
public record Thresholds(double input, double output, double slewLower, double slewUpper, double slewDerate) {
    /** What Liberty assumes of a library that says nothing. */
    public static final Thresholds DEFAULT = new Thresholds(0.5, 0.5, 0.2, 0.8, 1);

    /** Turns a table's slew into the time that a straight edge takes over the whole supply. */
    public double swingPerSlew() {
        return slewDerate / (slewUpper - slewLower);
    }

    /** As a record's, which is slow unless the compiler inlines deeply. The delay model calls this for every wire. */
    @Override
    public boolean equals(@Nullable Object object) {
        return this == object
                || (object instanceof Thresholds other
                        && input == other.input
                        && output == other.output
                        && slewLower == other.slewLower
                        && slewUpper == other.slewUpper
                        && slewDerate == other.slewDerate);
    }

    @Override
    public int hashCode() {
        return (int) (1e4 * (input + 3 * output + 7 * slewLower + 13 * slewUpper + 29 * slewDerate));
    }
}
