package dev.slackline.engines.quadratic;

import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the overfull bins, and around them the least rectangles that could hold their cells. No two of those overlap. */
final class Crowds {
    /** In bins, without {@code right} and {@code top}. */
    record Patch(int left, int bottom, int right, int top) {
        Patch with(Patch other) {
            return new Patch(
                    Math.min(left, other.left),
                    Math.min(bottom, other.bottom),
                    Math.max(right, other.right),
                    Math.max(top, other.top));
        }
    }

    private final Bins bins;
    private final double density;
    private final double[] sums;

    /** By bin, the index of its patch, or -1. */
    private final int[] owners;

    /** Null where one has become part of a later one. */
    private final List<@Nullable Patch> patches = new ArrayList<>();

    /** Takes the area of the cells in each bin. */
    Crowds(Bins bins, double[] used, double density) {
        this.bins = bins;
        this.density = density;
        sums = bins.sums(used);
        owners = new int[used.length];
        Arrays.fill(owners, -1);
        int[] overfull = IntStream.range(0, used.length)
                .filter(bin -> used[bin] > density * bins.room(bin))
                .toArray();
        IntArrays.stableSort(overfull, (a, b) -> Double.compare(used[b], used[a]));
        for (int bin : overfull) {
            if (owners[bin] < 0) {
                int column = bin % bins.count(X);
                int row = bin / bins.count(X);
                claim(new Patch(column, row, column + 1, row + 1));
            }
        }
    }

    @Nullable
    Patch patch(int index) {
        return patches.get(index);
    }

    /** The index of a bin's patch, or -1. */
    int owner(int bin) {
        return owners[bin];
    }

    private void claim(Patch seed) {
        Patch patch = seed;
        for (Patch before = null; !patch.equals(before); ) {
            before = patch;
            patch = absorb(grow(patch));
        }
        for (int row = patch.bottom(); row < patch.top(); row++) {
            Arrays.fill(
                    owners, row * bins.count(X) + patch.left(), row * bins.count(X) + patch.right(), patches.size());
        }
        patches.add(patch);
    }

    private Patch absorb(Patch patch) {
        Patch all = patch;
        for (int row = patch.bottom(); row < patch.top(); row++) {
            for (int column = patch.left(); column < patch.right(); column++) {
                int owner = owners[row * bins.count(X) + column];
                Patch other = owner < 0 ? null : patches.set(owner, null);
                all = other == null ? all : all.with(other);
            }
        }
        return all;
    }

    /** By the side that gains the most spare room for its length, of the two that keep it nearest to a square. */
    private Patch grow(Patch start) {
        Patch patch = start;
        Patch whole = new Patch(0, 0, bins.count(X), bins.count(Y));
        while (excess(patch) > 0 && !patch.equals(whole)) {
            int width = patch.right() - patch.left();
            int height = patch.top() - patch.bottom();
            boolean widens = height == whole.top() || (width < whole.right() && width <= height);
            Patch lower = new Patch(
                    patch.left() - (widens ? 1 : 0), patch.bottom() - (widens ? 0 : 1), patch.right(), patch.top());
            Patch upper = new Patch(
                    patch.left(), patch.bottom(), patch.right() + (widens ? 1 : 0), patch.top() + (widens ? 0 : 1));
            boolean canLower = whole.with(lower).equals(whole);
            boolean canUpper = whole.with(upper).equals(whole);
            if (!canLower || !canUpper) {
                patch = canLower ? lower : upper;
            } else {
                Patch better = excess(lower) < excess(upper) ? lower : upper;
                patch = excess(better) <= 0 ? better : lower.with(upper);
            }
        }
        return patch;
    }

    private double excess(Patch patch) {
        int width = bins.count(X) + 1;
        double used = sums[patch.top() * width + patch.right()]
                - sums[patch.top() * width + patch.left()]
                - sums[patch.bottom() * width + patch.right()]
                + sums[patch.bottom() * width + patch.left()];
        return used
                - density
                        * bins.room(
                                bins.edge(X, patch.left()),
                                bins.edge(Y, patch.bottom()),
                                bins.edge(X, patch.right()),
                                bins.edge(Y, patch.top()));
    }
}
