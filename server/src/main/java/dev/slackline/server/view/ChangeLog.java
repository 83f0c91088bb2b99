package dev.slackline.server.view;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Columns;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Ids in the order of their last change. A reader keeps only a cursor, and however far behind it is, gets each id once. So
 * a slow one costs no memory here, and no more work than a new one.
 */
final class ChangeLog {
    private static final int LEAST_TO_PACK = 1024;

    /** Rising, beside {@link #ids}, in which an entry that a later one has replaced is none. */
    private final LongArrayList stamps = new LongArrayList();

    private final IntArrayList ids = new IntArrayList();
    private int[] entries = new int[0];
    private int replaced;
    private long last;

    void mark(int id) {
        entries = Columns.fit(entries, id + 1, NONE);
        if (entries[id] != NONE) {
            ids.set(entries[id], NONE);
            replaced++;
        }
        entries[id] = ids.size();
        ids.add(id);
        stamps.add(++last);
        if (replaced > LEAST_TO_PACK && 3L * replaced > ids.size()) {
            pack();
        }
    }

    /** The cursor of a reader that has missed nothing. */
    long last() {
        return last;
    }

    /** Appends at most so many of the ids that changed after a cursor, which starts at 0, and returns the next cursor. */
    long since(long cursor, int most, IntList changed) {
        int found = Arrays.binarySearch(stamps.elements(), 0, stamps.size(), cursor);
        int entry = found >= 0 ? found + 1 : -found - 1;
        for (int taken = 0; entry < ids.size() && taken < most; entry++) {
            if (ids.getInt(entry) != NONE) {
                changed.add(ids.getInt(entry));
                taken++;
            }
        }
        return entry == ids.size() ? last : stamps.getLong(entry - 1);
    }

    private void pack() {
        int kept = 0;
        for (int entry = 0; entry < ids.size(); entry++) {
            int id = ids.getInt(entry);
            if (id != NONE) {
                entries[id] = kept;
                ids.set(kept, id);
                stamps.set(kept++, stamps.getLong(entry));
            }
        }
        ids.size(kept);
        stamps.size(kept);
        replaced = 0;
    }
}
