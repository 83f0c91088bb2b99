package dev.slackline.engines.timing.check;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.IdPool;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntDoubleBiConsumer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Every endpoint's slacks, with the worst, the total and the count of the negative ones. Slacks are rounded to whole
 * femtoseconds, so that the total is exact whatever the order of updates.
 */
public final class Slacks {
    private static final long UNCONSTRAINED = Long.MAX_VALUE;
    private static final double FS_PER_PS = 1000;

    private final Int2IntOpenHashMap slots = new Int2IntOpenHashMap();
    private final IdPool slotIds = new IdPool();
    private final IdSet changed = new IdSet();
    private final long[] totals = new long[2];
    private final int[] violations = new int[2];
    /** For each mode, a tournament tree whose leaves are the slots. */
    private final long[][] trees = {{UNCONSTRAINED, UNCONSTRAINED}, {UNCONSTRAINED, UNCONSTRAINED}};

    private int leaves = 1;
    private int[] slotPins = new int[0];

    public Slacks() {
        slots.defaultReturnValue(NONE);
    }

    /** In ps: late for setup, early for hold. NaN for a pin with no such check. */
    public double of(int pin, int mode) {
        int slot = slots.get(pin);
        return slot == NONE ? Double.NaN : ps(trees[mode][leaves + slot]);
    }

    /** NaN if no endpoint has such a check. */
    public double worst(int mode) {
        return ps(trees[mode][1]);
    }

    public double totalNegative(int mode) {
        return totals[mode] / FS_PER_PS;
    }

    public int violations(int mode) {
        return violations[mode];
    }

    /** The constrained endpoints, in no order. */
    public int[] pins() {
        return slots.keySet().toIntArray();
    }

    /** Visits the endpoints that have such a check, with their slacks, in no order. */
    public void forEach(int mode, IntDoubleBiConsumer visit) {
        for (int slot = 0; slot < leaves; slot++) {
            if (trees[mode][leaves + slot] != UNCONSTRAINED) {
                visit.accept(slotPins[slot], ps(trees[mode][leaves + slot]));
            }
        }
    }

    /** Visits the endpoints whose slack is under a limit, in no order, and spends no time on the others. */
    public void forEachBelow(int mode, double limit, IntConsumer pins) {
        long[] tree = trees[mode];
        long bound = fs(limit);
        int node = 1;
        do {
            if (tree[node] < bound && node < leaves) {
                node *= 2;
                continue;
            }
            if (tree[node] < bound) {
                pins.accept(slotPins[node - leaves]);
            }
            // Up past the right children, and on to the next subtree.
            node++;
            node >>= Integer.numberOfTrailingZeros(node);
        } while (node > 1);
    }

    /** The pins whose slack has been set to something new. The reader clears it. */
    public IdSet changed() {
        return changed;
    }

    /** Rounds a slack as endpoints' are. */
    public static double rounded(double slack) {
        return ps(fs(slack));
    }

    public Slacks copy() {
        Slacks copy = new Slacks();
        slots.keySet().forEach(pin -> copy.set(pin, of(pin, EARLY), of(pin, LATE)));
        return copy;
    }

    /** Keeps this the worst, endpoint by endpoint, of several others, and clears their lists of changes. */
    public void followWorstOf(List<Slacks> others) {
        for (Slacks source : others) {
            while (!source.changed.isEmpty()) {
                int pin = source.changed.pop();
                set(pin, least(others, pin, EARLY), least(others, pin, LATE));
                changed.add(pin);
            }
        }
    }

    private static double least(List<Slacks> all, int pin, int mode) {
        double least = Double.POSITIVE_INFINITY;
        for (Slacks slacks : all) {
            least = slacks.of(pin, mode) < least ? slacks.of(pin, mode) : least;
        }
        return least;
    }

    /** Takes infinity for no check. */
    void set(int pin, double hold, double setup) {
        boolean constrained = Double.isFinite(hold) || Double.isFinite(setup);
        int slot = slots.get(pin);
        if (slot == NONE && !constrained) {
            return;
        }
        if (slot == NONE) {
            slot = slotIds.take(1);
            slots.put(pin, slot);
            slotPins = Columns.fit(slotPins, slot + 1, NONE);
            slotPins[slot] = pin;
            grow(slot);
        }
        boolean holdChanged = store(EARLY, slot, fs(hold));
        if (store(LATE, slot, fs(setup)) || holdChanged) {
            changed.add(pin);
        }
        if (!constrained) {
            slotIds.release(slots.remove(pin), 1);
        }
    }

    private boolean store(int mode, int slot, long slack) {
        long[] tree = trees[mode];
        int node = leaves + slot;
        long old = tree[node];
        if (old == slack) {
            return false;
        }
        totals[mode] += Math.min(0, slack) - Math.min(0, old);
        violations[mode] += (slack < 0 ? 1 : 0) - (old < 0 ? 1 : 0);
        for (long least = slack; node > 0 && tree[node] != least; node >>= 1) {
            tree[node] = least;
            least = Math.min(least, tree[node ^ 1]);
        }
        return true;
    }

    private void grow(int slot) {
        if (slot < leaves) {
            return;
        }
        for (int mode = EARLY; mode <= LATE; mode++) {
            long[] tree = new long[4 * leaves];
            Arrays.fill(tree, UNCONSTRAINED);
            System.arraycopy(trees[mode], leaves, tree, 2 * leaves, leaves);
            for (int node = 2 * leaves - 1; node > 0; node--) {
                tree[node] = Math.min(tree[2 * node], tree[2 * node + 1]);
            }
            trees[mode] = tree;
        }
        leaves *= 2;
    }

    private static long fs(double ps) {
        return Double.isFinite(ps) ? Math.round(ps * FS_PER_PS) : UNCONSTRAINED;
    }

    private static double ps(long fs) {
        return fs == UNCONSTRAINED ? Double.NaN : fs / FS_PER_PS;
    }
}
