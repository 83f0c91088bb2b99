package dev.slackline.engines.multiway;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;

/** Adds the limits that others imply by the triangle inequality. */
final class Closure {
    /** Past this many links read in all, a module's search stops at the nearest ones. An implied limit only guides. */
    private static final int MOST_WORK = 4_000_000;

    private Closure() {}

    /** Dijkstra's search from each module. Limits are whole numbers, and one of {@code farthest} or more binds nothing. */
    static Links of(Links limits, int farthest) {
        int modules = limits.modules();
        Links.Builder closed = new Links.Builder(modules);
        int[] reach = new int[modules];
        Arrays.fill(reach, farthest);
        IntArrayList reached = new IntArrayList();
        LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
        for (int source = 0; source < modules; source++) {
            reach[source] = 0;
            reached.add(source);
            queue.enqueue(source);
            for (int work = MOST_WORK / modules + 1; work > 0 && !queue.isEmpty(); ) {
                long entry = queue.dequeueLong();
                int module = (int) entry;
                int end = limits.starts[module + 1];
                if (entry >> Integer.SIZE != reach[module]
                        || (module != source && end - limits.starts[module] > work)) {
                    continue;
                }
                for (int link = limits.starts[module]; link < end; link++, work--) {
                    int other = limits.others[link];
                    if (reach[module] + limits.values[link] < reach[other]) {
                        reach[other] = reach[module] + (int) limits.values[link];
                        reached.add(other);
                        queue.enqueue((long) reach[other] << Integer.SIZE | other);
                    }
                }
            }
            queue.clear();
            while (!reached.isEmpty()) {
                int module = reached.popInt();
                if (reach[module] < farthest) {
                    closed.add(source, module, reach[module]);
                }
                reach[module] = farthest;
            }
        }
        return closed.build(Math::min);
    }
}
