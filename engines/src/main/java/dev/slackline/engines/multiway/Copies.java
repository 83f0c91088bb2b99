package dev.slackline.engines.multiway;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The two halves of the problem, each solved greedily under one kind of limit. At a dead end they break it and go on. */
final class Copies {
    private final AssignmentProblem problem;
    private final Links closed;
    private final int[] largestFirst;
    private final long[] allowed;
    /** By slot and distance, the slots that are no farther. */
    private final long[][] within;

    Copies(AssignmentProblem problem, Links closed) {
        this.problem = problem;
        this.closed = closed;
        allowed =
                IntStream.range(0, problem.modules).mapToLong(problem::allowed).toArray();
        largestFirst = IntStream.range(0, problem.modules).toArray();
        // Pinned modules lead, so that the others make way for them.
        IntArrays.stableSort(
                largestFirst,
                (a, b) -> Long.bitCount(allowed[a]) != Long.bitCount(allowed[b])
                        ? Long.bitCount(allowed[a]) - Long.bitCount(allowed[b])
                        : Long.compare(problem.sizes[b], problem.sizes[a]));
        within = new long[problem.slots][problem.farthest + 1];
        for (int from = 0; from < problem.slots; from++) {
            for (int to = 0; to < problem.slots; to++) {
                for (int steps = problem.distances[from][to]; steps <= problem.farthest; steps++) {
                    within[from][steps] |= 1L << to;
                }
            }
        }
    }

    /** Martello and Toth's heuristic: the module that would lose most by its second choice chooses first. */
    int[] underCapacity(double[] prices) {
        int[] assignment = new int[problem.modules];
        long[] room = problem.capacities.clone();
        double[] regrets = new double[problem.modules];
        Arrays.setAll(regrets, module -> regret(prices, module, room));
        IntHeapPriorityQueue queue =
                new IntHeapPriorityQueue(largestFirst.clone(), (a, b) -> Double.compare(regrets[b], regrets[a]));
        while (!queue.isEmpty()) {
            int module = queue.dequeueInt();
            // A regret is brought up to date only when its turn comes, which spares a pass over all for each choice.
            double regret = regret(prices, module, room);
            if (regret < regrets[module]) {
                regrets[module] = regret;
                queue.enqueue(module);
                continue;
            }
            long fitting = fitting(module, room);
            assignment[module] = cheapest(prices, module, fitting == 0 ? allowed[module] : fitting);
            room[assignment[module]] -= problem.sizes[module];
        }
        return assignment;
    }

    private double regret(double[] prices, int module, long[] room) {
        long fitting = fitting(module, room);
        if (Long.bitCount(fitting) < 2) {
            return Double.POSITIVE_INFINITY;
        }
        int best = cheapest(prices, module, fitting);
        int second = cheapest(prices, module, fitting & ~(1L << best));
        return prices[module * problem.slots + second] - prices[module * problem.slots + best];
    }

    private long fitting(int module, long[] room) {
        long fitting = 0;
        for (int slot = 0; slot < problem.slots; slot++) {
            fitting |= room[slot] >= problem.sizes[module] ? 1L << slot : 0;
        }
        return fitting & allowed[module];
    }

    /** The largest module chooses first, and each choice narrows those of the modules that it has a limit to. */
    int[] underDistance(double[] prices) {
        int[] assignment = new int[problem.modules];
        long[] open = allowed.clone();
        for (int module : largestFirst) {
            assignment[module] = cheapest(prices, module, open[module]);
            for (int link = closed.starts[module]; link < closed.starts[module + 1]; link++) {
                long left = open[closed.others[link]] & within[assignment[module]][(int) closed.values[link]];
                if (left != 0) {
                    open[closed.others[link]] = left;
                }
            }
        }
        return assignment;
    }

    private int cheapest(double[] prices, int module, long among) {
        int first = module * problem.slots;
        int best = Long.numberOfTrailingZeros(among);
        for (long rest = among; rest != 0; rest &= rest - 1) {
            int slot = Long.numberOfTrailingZeros(rest);
            best = prices[first + slot] < prices[first + best] ? slot : best;
        }
        return best;
    }
}
