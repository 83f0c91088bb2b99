package dev.slackline.engines.datapath;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** One pass of Kernighan and Lin's method over cells numbered from 0, of which the lower half starts on one side. */
public final class KernighanLin {
    private final List<IntList> netsOfCell;

    /** Twice a net, plus a side: how many of its cells are there. */
    private final int[] counts;

    private final boolean[] locked;
    private final int half;

    private KernighanLin(int cells, Collection<IntList> nets) {
        half = cells / 2;
        netsOfCell = Stream.<IntList>generate(IntArrayList::new).limit(cells).toList();
        counts = new int[2 * nets.size()];
        locked = new boolean[cells];
        int net = 0;
        for (IntList members : nets) {
            for (int cell : members.size() < 2 ? new int[0] : members.toIntArray()) {
                netsOfCell.get(cell).add(net);
                counts[2 * net + (cell < half ? 0 : 1)]++;
            }
            net++;
        }
    }

    /** Pairs of cells, in one list, whose exchange cuts strictly fewer nets. A net lists each of its cells once. */
    public static IntList swaps(int cells, Collection<IntList> nets) {
        KernighanLin pass = new KernighanLin(cells, nets);
        IntList order = new IntArrayList();
        int gain = 0;
        int most = 0;
        int kept = 0;
        for (int step = 0; step < pass.half; step++) {
            gain += pass.moveBest(0, order) + pass.moveBest(1, order);
            if (gain > most) {
                most = gain;
                kept = order.size();
            }
        }
        return order.subList(0, kept);
    }

    private int moveBest(int side, IntList order) {
        int best = -1;
        int most = Integer.MIN_VALUE;
        for (int cell = side == 0 ? 0 : half; cell < (side == 0 ? half : locked.length); cell++) {
            int gain = locked[cell] ? Integer.MIN_VALUE : gain(cell, side);
            if (gain > most) {
                most = gain;
                best = cell;
            }
        }
        locked[best] = true;
        order.add(best);
        netsOfCell.get(best).forEach(net -> {
            counts[2 * net + side]--;
            counts[2 * net + 1 - side]++;
        });
        return most;
    }

    private int gain(int cell, int side) {
        int gain = 0;
        IntList nets = netsOfCell.get(cell);
        for (int index = 0; index < nets.size(); index++) {
            int net = nets.getInt(index);
            gain += (counts[2 * net + side] == 1 ? 1 : 0) - (counts[2 * net + 1 - side] == 0 ? 1 : 0);
        }
        return gain;
    }
}
