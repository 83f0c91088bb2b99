package dev.slackline.engines.design;

import dev.slackline.engines.diagnostic.Heap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Grows the primitive arrays that hold one field of every pin, net, instance or vertex. */
public final class Columns {

    private static final int WORTH_ASKING = 1 << 12;

    private Columns() {}

    /** A quarter of headroom: doubling would cost a large design hundreds of megabytes. */
    static int grown(int needed) {
        if (needed >= WORTH_ASKING) {
            Heap.reserve((long) Long.BYTES * needed);
        }
        return needed + (needed >> 2) + 16;
    }

    /** Returns an array of at least {@code length}, with any new cells set to {@code fill}. */
    public static int[] fit(int[] column, int length, int fill) {
        if (length <= column.length) {
            return column;
        }
        int[] longer = Arrays.copyOf(column, grown(length));
        Arrays.fill(longer, column.length, longer.length, fill);
        return longer;
    }

    public static byte[] fit(byte[] column, int length) {
        return length <= column.length ? column : Arrays.copyOf(column, grown(length));
    }

    public static long[] fit(long[] column, int length) {
        return length <= column.length ? column : Arrays.copyOf(column, grown(length));
    }

    public static float[] fit(float[] column, int length) {
        return length <= column.length ? column : Arrays.copyOf(column, grown(length));
    }

    public static double[] fit(double[] column, int length) {
        return length <= column.length ? column : Arrays.copyOf(column, grown(length));
    }

    public static <T extends @Nullable Object> T[] fit(T[] column, int length) {
        return length <= column.length ? column : Arrays.copyOf(column, grown(length));
    }
}
