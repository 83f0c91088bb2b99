package dev.slackline.engines.numeric;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Union-find over numbers from 0 up. A set's root is its lowest. */
public final class DisjointSets {
    private final IntArrayList parents = new IntArrayList();

    public int size() {
        return parents.size();
    }

    /** Adds sets of one, and returns the first. */
    public int add(int count) {
        int first = parents.size();
        for (int member = first; member < first + count; member++) {
            parents.add(member);
        }
        return first;
    }

    public int root(int member) {
        int[] up = parents.elements();
        int at = member;
        while (up[at] != at) {
            up[at] = up[up[at]];
            at = up[at];
        }
        return at;
    }

    /** Returns whether the two were apart. */
    public boolean join(int a, int b) {
        int first = root(a);
        int second = root(b);
        parents.set(Math.max(first, second), Math.min(first, second));
        return first != second;
    }
}
