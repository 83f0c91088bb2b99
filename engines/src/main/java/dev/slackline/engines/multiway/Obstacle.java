package dev.slackline.engines.multiway;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A proof that no assignment is feasible.
 *
 * @param modules those to blame
 * @param need what they need, and {@code have} the most that there is: sizes, or for {@link Kind#PINNED_APART} distances
 */
public record Obstacle(Kind kind, List<Integer> modules, long need, long have) {
    /** What stands in the way. */
    public enum Kind {
        /** All modules are more than all slots hold. */
        TOTAL_SIZE,
        /** A super-node fits no slot. */
        SUPER_NODE,
        /** The modules that can have only one slot overfill it. */
        PINNED_SIZE,
        /** Two pinned modules are farther apart than the limits between them allow. */
        PINNED_APART
    }

    static Optional<Obstacle> find(AssignmentProblem problem, Links limits) {
        long total = Arrays.stream(problem.sizes).sum();
        long capacity = Arrays.stream(problem.capacities).sum();
        if (total > capacity) {
            return Optional.of(new Obstacle(Kind.TOTAL_SIZE, List.of(), total, capacity));
        }
        Clusters groups = Clusters.inseparable(problem, limits);
        AssignmentProblem merged = problem.contract(groups);
        return pinnedApart(problem, groups, limits).or(() -> tooLarge(merged, groups));
    }

    private static int pinnedSlot(AssignmentProblem problem, int module) {
        long allowed = problem.allowed(module);
        return problem.slots > 1 && Long.bitCount(allowed) == 1 ? Long.numberOfTrailingZeros(allowed) : -1;
    }

    private static Optional<Obstacle> pinnedApart(AssignmentProblem problem, Clusters groups, Links limits) {
        int[] pins = new int[groups.count];
        Arrays.fill(pins, -1);
        for (int module = 0; module < problem.modules; module++) {
            if (pinnedSlot(problem, module) >= 0) {
                int other = pins[groups.of[module]];
                if (other >= 0 && apart(problem, other, module) > 0) {
                    return Optional.of(
                            new Obstacle(Kind.PINNED_APART, List.of(other, module), apart(problem, other, module), 0));
                }
                pins[groups.of[module]] = module;
            }
        }
        if (Arrays.stream(pins).filter(module -> module >= 0).count() < 2) {
            return Optional.empty();
        }
        Links closed = Closure.of(limits.contract(groups, Math::min), problem.farthest);
        for (int group = 0; group < groups.count; group++) {
            for (int link = closed.starts[group]; pins[group] >= 0 && link < closed.starts[group + 1]; link++) {
                int other = pins[closed.others[link]];
                if (other >= 0 && apart(problem, pins[group], other) > closed.values[link]) {
                    return Optional.of(new Obstacle(
                            Kind.PINNED_APART, List.of(pins[group], other), apart(problem, pins[group], other), (long)
                                    closed.values[link]));
                }
            }
        }
        return Optional.empty();
    }

    private static int apart(AssignmentProblem problem, int a, int b) {
        return problem.distances[pinnedSlot(problem, a)][pinnedSlot(problem, b)];
    }

    private static Optional<Obstacle> tooLarge(AssignmentProblem merged, Clusters groups) {
        long[] pinned = new long[merged.slots];
        long largest = Arrays.stream(merged.capacities).max().orElse(0);
        for (int group = 0; group < groups.count; group++) {
            int slot = pinnedSlot(merged, group);
            if (slot >= 0) {
                pinned[slot] += merged.sizes[group];
            } else if (merged.sizes[group] > largest) {
                int blamed = group;
                return Optional.of(new Obstacle(
                        Kind.SUPER_NODE, members(groups, each -> each == blamed), merged.sizes[group], largest));
            }
        }
        return IntStream.range(0, merged.slots)
                .filter(slot -> pinned[slot] > merged.capacities[slot])
                .mapToObj(slot -> new Obstacle(
                        Kind.PINNED_SIZE,
                        members(groups, group -> pinnedSlot(merged, group) == slot),
                        pinned[slot],
                        merged.capacities[slot]))
                .findFirst();
    }

    private static List<Integer> members(Clusters groups, IntPredicate chosen) {
        return IntStream.range(0, groups.of.length)
                .filter(module -> chosen.test(groups.of[module]))
                .boxed()
                .toList();
    }
}
