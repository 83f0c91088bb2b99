package dev.slackline.engines.multiway;

import java.util.Arrays;

/** Modules with sizes, up to 64 slots with capacities and distances, and the cost of each module in each slot. */
public final class AssignmentProblem {
    final int modules;
    final int slots;
    final long[] sizes;
    final long[] capacities;
    final int[][] distances;
    /** By module, then slot. Infinity bars the slot. */
    final double[] costs;
    /** The least and the greatest distance between two slots. */
    final int nearest;

    final int farthest;

    /** Keeps the arrays. The distances must be a metric. */
    AssignmentProblem(long[] sizes, long[] capacities, int[][] distances, double[] costs) {
        this.sizes = sizes;
        this.capacities = capacities;
        this.distances = distances;
        this.costs = costs;
        modules = sizes.length;
        slots = capacities.length;
        nearest = Arrays.stream(distances)
                .flatMapToInt(Arrays::stream)
                .filter(steps -> steps > 0)
                .min()
                .orElse(1);
        farthest = Arrays.stream(distances).flatMapToInt(Arrays::stream).max().orElse(0);
    }

    /**
     * A module costs its size times its distance from home, and nothing if its home is negative.
     *
     * @param pinned those that must stay at home
     */
    public static AssignmentProblem ofDisturbance(
            long[] sizes, long[] capacities, int[][] distances, int[] homes, boolean[] pinned) {
        int slots = capacities.length;
        double[] costs = new double[sizes.length * slots];
        for (int module = 0; module < sizes.length; module++) {
            for (int slot = 0; slot < slots && homes[module] >= 0; slot++) {
                // Even a module of no size should stay where it can.
                costs[module * slots + slot] = pinned[module] && slot != homes[module]
                        ? Double.POSITIVE_INFINITY
                        : (double) Math.max(1, sizes[module]) * distances[homes[module]][slot];
            }
        }
        return new AssignmentProblem(sizes, capacities, distances, costs);
    }

    double cost(int module, int slot) {
        return costs[module * slots + slot];
    }

    double cost(int[] assignment) {
        double sum = 0;
        for (int module = 0; module < modules; module++) {
            sum += cost(module, assignment[module]);
        }
        return sum;
    }

    /** Over the slots that are not barred; 1 if all are free. */
    double meanCost() {
        double mean = Arrays.stream(costs).filter(Double::isFinite).average().orElse(0);
        return mean > 0 ? mean : 1;
    }

    double meanSize() {
        return Math.max(1, Arrays.stream(sizes).average().orElse(1));
    }

    /** The slots that are not barred to a module, as bits. */
    long allowed(int module) {
        long allowed = 0;
        for (int slot = 0; slot < slots; slot++) {
            allowed |= Double.isFinite(cost(module, slot)) ? 1L << slot : 0;
        }
        return allowed;
    }

    /** Each module in its cheapest slot, whatever that breaks. */
    int[] cheapest() {
        int[] assignment = new int[modules];
        for (int module = 0; module < modules; module++) {
            for (int slot = 1; slot < slots; slot++) {
                assignment[module] = cost(module, slot) < cost(module, assignment[module]) ? slot : assignment[module];
            }
        }
        return assignment;
    }

    /** What each slot has left, which is negative if it overflows. */
    long[] room(int[] assignment) {
        long[] room = capacities.clone();
        for (int module = 0; module < modules; module++) {
            room[assignment[module]] -= sizes[module];
        }
        return room;
    }

    void move(int module, int slot, int[] assignment, long[] room) {
        room[assignment[module]] += sizes[module];
        room[slot] -= sizes[module];
        assignment[module] = slot;
    }

    long overflow(int[] assignment) {
        return Arrays.stream(room(assignment)).map(left -> Math.max(0, -left)).sum();
    }

    /** Whether a module in this slot would keep its limits to the others as they stand. */
    boolean keeps(Links limits, int module, int slot, int[] assignment) {
        for (int link = limits.starts[module]; link < limits.starts[module + 1]; link++) {
            if (distances[slot][assignment[limits.others[link]]] > limits.values[link]) {
                return false;
            }
        }
        return true;
    }

    boolean isFeasible(Links limits, int[] assignment) {
        for (int module = 0; module < modules; module++) {
            if (!keeps(limits, module, assignment[module], assignment)) {
                return false;
            }
        }
        return overflow(assignment) == 0 && Double.isFinite(cost(assignment));
    }

    AssignmentProblem contract(Clusters groups) {
        long[] groupSizes = new long[groups.count];
        double[] groupCosts = new double[groups.count * slots];
        for (int module = 0; module < modules; module++) {
            groupSizes[groups.of[module]] += sizes[module];
            for (int slot = 0; slot < slots; slot++) {
                groupCosts[groups.of[module] * slots + slot] += cost(module, slot);
            }
        }
        return new AssignmentProblem(groupSizes, capacities, distances, groupCosts);
    }
}
