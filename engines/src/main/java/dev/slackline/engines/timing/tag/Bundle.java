package dev.slackline.engines.timing.tag;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.library.Lane;
import java.util.Arrays;

/** The arrivals at one pin: for each tag, a time in each lane that it has. Reusable. */
public final class Bundle {
    /** From this size on an index is quicker than a scan. */
    private static final int INDEXED = 12;

    private static final int[] UNINDEXED = new int[0];

    // Required times keep one for each vertex, and most have one tag.
    private int[] tags = new int[1];
    private double[] times = new double[LANES];
    /** By tag. An entry counts only if {@link #tags} agrees, so it never needs clearing. */
    private int[] indices = UNINDEXED;

    private int size;

    public void clear() {
        size = 0;
    }

    public int size() {
        return size;
    }

    public int tag(int index) {
        return tags[index];
    }

    /** {@link Lane#absent} where the tag has none. */
    public double time(int index, int lane) {
        return times[LANES * index + lane];
    }

    public boolean has(int index, int lane) {
        return Double.isFinite(times[LANES * index + lane]);
    }

    public void set(int index, int lane, double time) {
        times[LANES * index + lane] = time;
    }

    /** Keeps the worse of this time and the tag's. An absent time adds nothing. */
    public void add(int tag, int lane, double time) {
        if (Double.isFinite(time)) {
            int at = LANES * entry(tag) + lane;
            times[at] = Lane.worse(Lane.mode(lane), times[at], time);
        }
    }

    public int indexOf(int tag) {
        if (size >= INDEXED) {
            int index = tag < indices.length ? indices[tag] : 0;
            return index < size && tags[index] == tag ? index : NONE;
        }
        for (int index = 0; index < size; index++) {
            if (tags[index] == tag) {
                return index;
            }
        }
        return NONE;
    }

    /** The tag's index, with no times if it is new. */
    public int entry(int tag) {
        int index = indexOf(tag);
        if (index != NONE) {
            return index;
        }
        if (size == tags.length) {
            tags = Arrays.copyOf(tags, 2 * size);
            times = Arrays.copyOf(times, 2 * size * LANES);
        }
        tags[size] = tag;
        for (int lane = 0; lane < LANES; lane++) {
            times[LANES * size + lane] = Lane.absent(Lane.mode(lane));
        }
        size++;
        indexFrom(size == INDEXED ? 0 : size - 1);
        return size - 1;
    }

    /** Removes the tags that have lost all their times. */
    public void compact() {
        int kept = 0;
        for (int index = 0; index < size; index++) {
            if (has(index, 0) || has(index, 1) || has(index, 2) || has(index, 3)) {
                tags[kept] = tags[index];
                System.arraycopy(times, LANES * index, times, LANES * kept++, LANES);
            }
        }
        size = kept;
        indexFrom(0);
    }

    public void copyFrom(Bundle other) {
        clear();
        for (int index = 0; index < other.size; index++) {
            int entry = entry(other.tags[index]);
            System.arraycopy(other.times, LANES * index, times, LANES * entry, LANES);
        }
    }

    public boolean sameAs(Bundle other) {
        boolean same = size == other.size;
        for (int index = 0; same && index < size; index++) {
            int twin = other.indexOf(tags[index]);
            same = twin != NONE;
            for (int lane = 0; same && lane < LANES; lane++) {
                same = time(index, lane) == other.time(twin, lane);
            }
        }
        return same;
    }

    private void indexFrom(int first) {
        for (int index = first; size >= INDEXED && index < size; index++) {
            indices = Columns.fit(indices, tags[index] + 1, 0);
            indices[tags[index]] = index;
        }
    }
}
