package dev.slackline.engines.numeric;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntIterable;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;

/** The strongly connected parts of what some nodes reach, by Tarjan's method with no recursion. */
public final class StrongComponents {
    private static final int DONE = Integer.MAX_VALUE;

    private final Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
    private final IntArrayList open = new IntArrayList();
    private final Deque<Visit> path = new ArrayDeque<>();
    private final List<int[]> found = new ArrayList<>();
    private final IntFunction<IntList> successors;

    private static final class Visit {
        final int node;
        final IntList untried;
        int lowest;

        Visit(int node, IntList untried, int number) {
            this.node = node;
            this.untried = untried;
            lowest = number;
        }
    }

    private StrongComponents(IntFunction<IntList> successors) {
        this.successors = successors;
    }

    /** Each part comes after those that it reaches. The lists that {@code successors} gives are used up. */
    public static List<int[]> from(IntIterable starts, IntFunction<IntList> successors) {
        StrongComponents search = new StrongComponents(successors);
        starts.forEach((int start) -> search.searchFrom(start));
        return search.found;
    }

    private void searchFrom(int start) {
        if (!numbers.containsKey(start)) {
            enter(start);
        }
        while (!path.isEmpty()) {
            Visit top = path.element();
            if (top.untried.isEmpty()) {
                leave();
                continue;
            }
            int next = top.untried.removeInt(top.untried.size() - 1);
            if (numbers.containsKey(next)) {
                top.lowest = Math.min(top.lowest, numbers.get(next));
            } else {
                enter(next);
            }
        }
    }

    private void enter(int node) {
        path.push(new Visit(node, successors.apply(node), numbers.size()));
        numbers.put(node, numbers.size());
        open.add(node);
    }

    private void leave() {
        Visit left = path.pop();
        if (left.lowest < numbers.get(left.node)) {
            path.element().lowest = Math.min(path.element().lowest, left.lowest);
            return;
        }
        IntList members = open.subList(open.lastIndexOf(left.node), open.size());
        found.add(members.toIntArray());
        members.forEach(member -> numbers.put(member, DONE));
        members.clear();
    }
}
