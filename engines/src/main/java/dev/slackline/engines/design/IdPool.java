package dev.slackline.engines.design;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Hands out runs of consecutive ids and reuses freed ones, so that endless edits need no more memory. The run freed
 * last is handed out first: an edit that is undone and done again gets the ids that it had.
 */
public final class IdPool {
    private @Nullable IntArrayList[] freeByLength = new IntArrayList[0];
    private int limit;

    /** The id that {@link #take} would return. */
    int peek(int length) {
        IntArrayList free = free(length);
        return free.isEmpty() ? limit : free.topInt();
    }

    public int take(int length) {
        IntArrayList free = free(length);
        if (!free.isEmpty()) {
            return free.popInt();
        }
        limit += length;
        return limit - length;
    }

    public void release(int first, int length) {
        free(length).push(first);
    }

    /** All ids are below this. */
    public int limit() {
        return limit;
    }

    private IntArrayList free(int length) {
        if (length >= freeByLength.length) {
            freeByLength = Arrays.copyOf(freeByLength, length + 8);
        }
        IntArrayList free = freeByLength[length];
        if (free == null) {
            free = new IntArrayList();
            freeByLength[length] = free;
        }
        return free;
    }
}
