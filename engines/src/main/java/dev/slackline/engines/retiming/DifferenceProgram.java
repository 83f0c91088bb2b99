package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimises a linear cost over whole numbers, under bounds on their differences. It solves the dual, a least-cost flow
 * with an arc for each bound, and the numbers are that flow's potentials. Bounds may be added between solutions, and
 * the flow found so far is then kept, since most of it still serves.
 */
final class DifferenceProgram {
    private static final long UNLIMITED = Long.MAX_VALUE / 4;
    private static final int UNREACHED = -2;

    private final int[] values;
    private final long[] excesses;
    private final int[] firstArcs;
    private final int[] levels;
    private final IntArrayList reached = new IntArrayList();

    // An arc has an even number, and the odd one after it is its reverse.
    private int[] heads = new int[0];
    private int[] nextArcs = new int[0];
    private int[] gaps = new int[0];
    private long[] rooms = new long[0];
    private int arcs;

    /** Takes the values to start from. */
    DifferenceProgram(int[] start) {
        values = start.clone();
        excesses = new long[start.length];
        firstArcs = new int[start.length];
        levels = new int[start.length];
        Arrays.fill(firstArcs, NONE);
    }

    /** Adds {@code price * (x[high] - x[low])} to the cost. */
    void charge(int high, int low, long price) {
        excesses[high] -= price;
        excesses[low] += price;
    }

    /** Demands {@code x[high] - x[low] >= gap}. Some values must meet all the demands. */
    void require(int high, int low, int gap) {
        addArc(low, high, gap, UNLIMITED);
        addArc(high, low, -gap, 0);
    }

    /** Adds {@code |x[one] - x[other]|} to the cost. */
    void attract(int one, int other) {
        addArc(one, other, 0, 1);
        addArc(other, one, 0, 1);
    }

    private void addArc(int tail, int head, int gap, long room) {
        heads = IntArrays.grow(heads, arcs + 1);
        nextArcs = IntArrays.grow(nextArcs, arcs + 1);
        gaps = IntArrays.grow(gaps, arcs + 1);
        rooms = LongArrays.grow(rooms, arcs + 1);
        heads[arcs] = head;
        nextArcs[arcs] = firstArcs[tail];
        gaps[arcs] = gap;
        rooms[arcs] = room;
        firstArcs[tail] = arcs++;
    }

    int value(int variable) {
        return values[variable];
    }

    /** The cost must have a least value. Runs {@code step} before each pass over the arcs. */
    void solve(Runnable step) {
        meetDemands();
        for (int arc = 0; arc < arcs; arc++) {
            if (rooms[arc] > 0 && slack(arc) < 0) {
                send(arc, rooms[arc]);
            }
        }
        while (Arrays.stream(excesses).anyMatch(excess -> excess > 0)) {
            step.run();
            findLevels();
            if (!pushDown()) {
                raiseUnreached();
            }
        }
    }

    private int tail(int arc) {
        return heads[arc ^ 1];
    }

    private int slack(int arc) {
        return values[heads[arc]] - values[tail(arc)] - gaps[arc];
    }

    private boolean isOpen(int arc) {
        return rooms[arc] > 0 && slack(arc) == 0;
    }

    private void send(int arc, long amount) {
        rooms[arc] -= amount;
        rooms[arc ^ 1] += amount;
        excesses[tail(arc)] -= amount;
        excesses[heads[arc]] += amount;
    }

    private void meetDemands() {
        IntArrayList queue = IntArrayList.toList(IntStream.range(0, values.length));
        for (int next = 0; next < queue.size(); next++) {
            for (int arc = firstArcs[queue.getInt(next)]; arc != NONE; arc = nextArcs[arc]) {
                if (rooms[arc] > UNLIMITED / 2 && slack(arc) < 0) {
                    values[heads[arc]] -= slack(arc);
                    queue.add(heads[arc]);
                }
            }
        }
    }

    /** Counts the open arcs from each node to the nearest shortage, and lists the nodes that reach one, nearest first. */
    private void findLevels() {
        reached.clear();
        for (int node = 0; node < levels.length; node++) {
            levels[node] = excesses[node] < 0 ? 0 : UNREACHED;
            if (levels[node] == 0) {
                reached.add(node);
            }
        }
        for (int next = 0; next < reached.size(); next++) {
            int node = reached.getInt(next);
            for (int arc = firstArcs[node]; arc != NONE; arc = nextArcs[arc]) {
                if (levels[heads[arc]] == UNREACHED && isOpen(arc ^ 1)) {
                    levels[heads[arc]] = levels[node] + 1;
                    reached.add(heads[arc]);
                }
            }
        }
    }

    /** Pushes every excess down the levels in one wave, so that small ones travel together. Returns whether any moved. */
    private boolean pushDown() {
        boolean moved = false;
        for (int index = reached.size() - 1; index >= 0; index--) {
            int node = reached.getInt(index);
            for (int arc = firstArcs[node]; arc != NONE && excesses[node] > 0; arc = nextArcs[arc]) {
                if (levels[heads[arc]] == levels[node] - 1 && isOpen(arc)) {
                    send(arc, Math.min(excesses[node], rooms[arc]));
                    moved = true;
                }
            }
        }
        return moved;
    }

    /** The excess is shut in, so raising all that is shut in with it lowers the cost, until another arc opens. */
    private void raiseUnreached() {
        int rise = Integer.MAX_VALUE;
        for (int arc = 0; arc < arcs; arc++) {
            if (rooms[arc] > 0 && levels[tail(arc)] == UNREACHED && levels[heads[arc]] != UNREACHED) {
                rise = Math.min(rise, slack(arc));
            }
        }
        if (rise == Integer.MAX_VALUE) {
            throw new IllegalStateException("The cost has no least value");
        }
        for (int node = 0; node < values.length; node++) {
            values[node] += levels[node] == UNREACHED ? rise : 0;
        }
    }
}
