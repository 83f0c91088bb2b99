package dev.slackline.engines.design;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.Heap;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The names of one kind of object, by id and by name. An open-addressed index of ids keeps it to a few bytes a name. */
final class NameTable {
    private @Nullable String[] names = new String[16];
    /** Each bucket holds a name's hash above its id plus one, or 0. With the hash there, a search reads one name. */
    private long[] buckets = new long[32];

    private int size;

    @Nullable
    String name(int id) {
        return id < names.length ? names[id] : null;
    }

    int find(String name) {
        return (int) buckets[probe(name)] - 1;
    }

    void put(int id, String name) {
        Heap.reserveNowAndThen(id);
        if (id >= names.length) {
            names = Arrays.copyOf(names, Columns.grown(id + 1));
        }
        names[id] = name;
        if (++size * 4L > buckets.length * 3L) {
            long[] old = buckets;
            buckets = new long[old.length * 2];
            for (long entry : old) {
                if (entry != 0) {
                    insert(entry);
                }
            }
        }
        buckets[probe(name)] = (long) name.hashCode() << Integer.SIZE | (id + 1);
    }

    private void insert(long entry) {
        int at = home(hashIn(entry));
        while (buckets[at] != 0) {
            at = (at + 1) & (buckets.length - 1);
        }
        buckets[at] = entry;
    }

    /** Closes the gap by shifting later entries back, so that no tombstones pile up under endless edits. */
    void remove(int id) {
        int mask = buckets.length - 1;
        int gap = probe(requireNonNull(names[id]));
        for (int at = (gap + 1) & mask; buckets[at] != 0; at = (at + 1) & mask) {
            int home = home(hashIn(buckets[at]));
            if (((at - home) & mask) >= ((at - gap) & mask)) {
                buckets[gap] = buckets[at];
                gap = at;
            }
        }
        buckets[gap] = 0;
        names[id] = null;
        size--;
    }

    Iterable<String> all() {
        return () -> Arrays.stream(names).filter(Objects::nonNull).iterator();
    }

    private int probe(String name) {
        int hash = name.hashCode();
        int at = home(hash);
        while (buckets[at] != 0 && !(hashIn(buckets[at]) == hash && name.equals(names[(int) buckets[at] - 1]))) {
            at = (at + 1) & (buckets.length - 1);
        }
        return at;
    }

    private int home(int hash) {
        return HashCommon.mix(hash) & (buckets.length - 1);
    }

    private static int hashIn(long entry) {
        return (int) (entry >> Integer.SIZE);
    }
}
