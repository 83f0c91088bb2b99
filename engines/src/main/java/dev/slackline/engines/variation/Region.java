package dev.slackline.engines.variation;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;

/** A box on the die in µm, with its conditions. It holds its left and bottom sides, so that tiles do not overlap. */
public record Region(Box box, OperatingPoint point) {
    /** Throws an {@link InputException} if it is empty. */
    public record Box(double left, double bottom, double right, double top) {
        public Box {
            if (!(left < right && bottom < top && Double.isFinite(right - left) && Double.isFinite(top - bottom))) {
                throw new InputException(
                        Refusal.BAD_FIELD,
                        "The region is empty. Put its left before its right, and its bottom below its top.");
            }
        }

        public boolean holds(double x, double y) {
            return x >= left && x < right && y >= bottom && y < top;
        }

        @Override
        public String toString() {
            return "(" + left + ", " + bottom + ") to (" + right + ", " + top + ")";
        }
    }
}
