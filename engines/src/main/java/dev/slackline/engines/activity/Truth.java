package dev.slackline.engines.activity;

import java.util.BitSet;
import dev.slackline.engines.library.BoolExpr;
import java.util.stream.IntStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression as a table, so that two that mean the same are equal. Bit {@code i} of a row is {@code names.get(i)}.
 *
 * @param names sorted
 * @param ones do not change it
 */
public record Truth(List<String> names, BitSet ones) {
    private static final int MOST_VARIABLES = 12;

    /** Null if it has too many variables. */
    public static @Nullable Truth of(BoolExpr expression) {
        List<String> names = expression.names();
        if (names.size() > MOST_VARIABLES) {
            return null;
        }
        BitSet ones = new BitSet();
        for (int row = 0; row < 1 << names.size(); row++) {
            int bits = row;
            ones.set(row, expression.holds(name -> (bits >> names.indexOf(name) & 1) != 0));
        }
        return new Truth(names, ones);
    }

    /** Whether it is one variable, or with {@link #inverts} that one's opposite. */
    public boolean isLiteral() {
        return names.size() == 1 && ones.get(0) != ones.get(1);
    }

    public boolean inverts() {
        return ones.get(0);
    }

    boolean dependsOn(String name) {
        int bit = 1 << names.indexOf(name);
        return names.contains(name)
                && IntStream.range(0, 1 << names.size()).anyMatch(row -> ones.get(row) != ones.get(row ^ bit));
    }
}
