package dev.slackline.engines.power;

import dev.slackline.engines.design.Columns;

/** Each instance's power and their sums. The sums are of whole numbers, so the order of entries leaves no trace. */
final class PowerLedger {
    private static final int PARTS = 3;

    /** Keeps 2²⁶ fractions within a long. */
    private static final double UNITS_PER_MICROWATT = 0x1p36;

    /** Far above any cell's, and as many of these fit. */
    private static final double MOST_MICROWATTS = 0x1p36;

    private final long[] wholes = new long[PARTS * PowerGroup.values().length];
    private final long[] fractions = new long[wholes.length];
    private double[] entries = new double[0];
    private byte[] groups = new byte[0];

    @SuppressWarnings("EnumOrdinal") // Only ever an index into this object's arrays.
    void set(int instance, PowerGroup group, double switching, double internal, double leakage) {
        entries = Columns.fit(entries, PARTS * (instance + 1));
        groups = Columns.fit(groups, instance + 1);
        book(instance, -1);
        groups[instance] = (byte) group.ordinal();
        entries[PARTS * instance] = bounded(switching);
        entries[PARTS * instance + 1] = bounded(internal);
        entries[PARTS * instance + 2] = bounded(leakage);
        book(instance, 1);
    }

    private static double bounded(double microwatts) {
        return Double.isNaN(microwatts) ? 0 : Math.max(-MOST_MICROWATTS, Math.min(MOST_MICROWATTS, microwatts));
    }

    private void book(int instance, int sign) {
        for (int part = 0; part < PARTS; part++) {
            double entry = entries[PARTS * instance + part];
            long whole = (long) entry;
            wholes[PARTS * groups[instance] + part] += sign * whole;
            fractions[PARTS * groups[instance] + part] +=
                    sign * Math.round((entry - (double) whole) * UNITS_PER_MICROWATT);
        }
    }

    Breakdown of(int instance) {
        return new Breakdown(entries[PARTS * instance], entries[PARTS * instance + 1], entries[PARTS * instance + 2]);
    }

    @SuppressWarnings("EnumOrdinal") // As above.
    Breakdown of(PowerGroup group) {
        return sum(PARTS * group.ordinal(), PARTS * (group.ordinal() + 1));
    }

    Breakdown total() {
        return sum(0, wholes.length);
    }

    private Breakdown sum(int from, int to) {
        double[] parts = new double[PARTS];
        for (int at = from; at < to; at++) {
            parts[at % PARTS] += (double) wholes[at] + (double) fractions[at] / UNITS_PER_MICROWATT;
        }
        return new Breakdown(parts[0], parts[1], parts[2]);
    }
}
