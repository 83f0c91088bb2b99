package dev.slackline.protocol.json;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Writes numbers to a fixed precision: no exponent, no trailing zeros, no "-0", and null for what is not finite. */
final class Decimals {
    /** For ps and fF. */
    static final int USUAL_PLACES = 3;

    /** For µm. */
    static final int FINE_PLACES = 6;

    /** The size of the scratch array that {@link #write} needs. */
    static final int SCRATCH_CHARS = 24;

    private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};

    /** Below this a double holds every whole number. */
    private static final double EXACT_LIMIT = 0x1p53;

    private Decimals() {}

    static void write(JsonGenerator out, double value, int places, char[] scratch) throws IOException {
        double scaled = Math.abs(value) * POWERS_OF_TEN[places];
        if (scaled < EXACT_LIMIT) {
            int start = format(Math.round(scaled), value < 0, places, scratch);
            out.writeNumber(scratch, start, scratch.length - start);
        } else if (Double.isFinite(value)) {
            BigDecimal rounded = BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP);
            out.writeNumber(rounded.stripTrailingZeros().toPlainString());
        } else {
            out.writeNull();
        }
    }

    /** Fills the end of {@code text} and returns where the number starts. */
    private static int format(long units, boolean negative, int places, char[] text) {
        int at = text.length;
        long rest = units;
        for (int place = 0; place < places; place++, rest /= 10) {
            int digit = (int) (rest % 10);
            if (digit != 0 || at < text.length) {
                text[--at] = (char) ('0' + digit);
            }
        }
        if (at < text.length) {
            text[--at] = '.';
        }
        do {
            text[--at] = (char) ('0' + rest % 10);
            rest /= 10;
        } while (rest != 0);
        if (negative && units != 0) {
            text[--at] = '-';
        }
        return at;
    }
}
