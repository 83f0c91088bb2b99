package dev.slackline.server.view;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangeLogTest {
    /** Readers of every speed copy a table through the log, a page at a time, while it goes on changing. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void everyReaderEndsWithThePresentValues(int seed) {
        Random random = new Random(seed);
        ChangeLog log = new ChangeLog();
        int[] table = new int[3000];
        int[][] copies = new int[3][table.length];
        long[] cursors = new long[copies.length];
        for (int step = 1; step <= 40_000; step++) {
            int id = random.nextInt(random.nextBoolean() ? 10 : table.length);
            table[id] = step;
            log.mark(id);
            for (int reader = 0; reader < copies.length; reader++) {
                if (random.nextInt(1 << (5 * reader + 2)) == 0) {
                    cursors[reader] = read(log, cursors[reader], 1 + random.nextInt(200), table, copies[reader]);
                }
            }
        }
        for (int reader = 0; reader < copies.length; reader++) {
            assertThat(read(log, cursors[reader], table.length, table, copies[reader]))
                    .as("one table's worth catches up any reader")
                    .isEqualTo(log.last());
            assertThat(copies[reader]).isEqualTo(table);
        }
        IntList none = new IntArrayList();
        assertThat(log.since(log.last(), 10, none)).isEqualTo(log.last());
        assertThat(none.toIntArray()).isEmpty();
    }

    private static long read(ChangeLog log, long cursor, int most, int[] table, int[] copy) {
        IntList ids = new IntArrayList();
        long next = log.since(cursor, most, ids);
        assertThat(new IntOpenHashSet(ids).size()).isEqualTo(ids.size()).isLessThanOrEqualTo(most);
        ids.forEach(id -> copy[id] = table[id]);
        return next;
    }
}
