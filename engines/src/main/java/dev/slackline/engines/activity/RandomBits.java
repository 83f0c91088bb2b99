package dev.slackline.engines.activity;

import it.unimi.dsi.fastutil.HashCommon;

/** Random words seeded by a name, so that neither ids nor the rest of the design bear on them. */
final class RandomBits {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;
    private static final int PRECISION = 16;

    private long state;

    RandomBits(String name) {
        for (int at = 0; at < name.length(); at++) {
            state = HashCommon.murmurHash3(state + GOLDEN_RATIO + name.charAt(at));
        }
    }

    /** Each bit is 1 with this probability. Each binary digit of it halves the chance of a 1, or of a 0. */
    long next(double probability) {
        long digits = Math.round(Math.min(1, probability) * (1 << PRECISION));
        if (digits == 1 << PRECISION) {
            return -1L;
        }
        long word = 0;
        for (int digit = Long.numberOfTrailingZeros(digits); digit < PRECISION; digit++) {
            state += GOLDEN_RATIO;
            long fair = HashCommon.murmurHash3(state);
            word = (digits >> digit & 1) != 0 ? word | fair : word & fair;
        }
        return word;
    }
}
