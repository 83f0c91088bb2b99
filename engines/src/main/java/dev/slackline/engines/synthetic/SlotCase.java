package dev.slackline.engines.synthetic;

import dev.slackline.engines.multiway.AssignmentProblem;
import dev.slackline.engines.multiway.Links;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/** A generated case of modules on a square grid of slots. It judges assignments by code that the solver does not share. */
public final class SlotCase {
    private record Limit(int a, int b, int most) {}

    private final int side;
    private final long[] sizes;
    private final int[] homes;
    private final int[] planted;
    private final long capacity;
    private final List<Limit> limits = new ArrayList<>();

    private SlotCase(int modules, int side, double spare, SplittableRandom random) {
        this.side = side;
        sizes = random.longs(modules, 1, 11).toArray();
        homes = random.ints(modules, 0, side * side).toArray();
        capacity = (long) Math.ceil(spare * Arrays.stream(sizes).sum() / (side * side));
        planted = new int[modules];
        long[] loads = new long[side * side];
        for (int module = 0; module < modules; module++) {
            for (int slot = 0; slot < loads.length; slot++) {
                planted[module] = loads[slot] < loads[planted[module]] ? slot : planted[module];
            }
            loads[planted[module]] += sizes[module];
        }
    }

    /** With 30% to spare, and about as many limits as modules. It may have no solution. */
    public static SlotCase random(int modules, int side, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SlotCase made = new SlotCase(modules, side, 1.3, random);
        for (int limit = 0; limit < modules; limit++) {
            made.limits.add(
                    new Limit(random.nextInt(modules), random.nextInt(modules), random.nextInt(5) == 0 ? 0 : 1));
        }
        return made;
    }

    /** With 10% to spare, and limits of 1 to 4 steps that a hidden, balanced assignment keeps. The start is random. */
    public static SlotCase planted(int modules, int side, int limitCount, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SlotCase made = new SlotCase(modules, side, 1.1, random);
        while (made.limits.size() < limitCount) {
            Limit limit = new Limit(random.nextInt(modules), random.nextInt(modules), random.nextInt(1, 5));
            if (limit.a() != limit.b() && made.keeps(limit, made.planted)) {
                made.limits.add(limit);
            }
        }
        return made;
    }

    private int distance(int a, int b) {
        return Math.abs(a / side - b / side) + Math.abs(a % side - b % side);
    }

    private boolean keeps(Limit limit, int[] slots) {
        return distance(slots[limit.a()], slots[limit.b()]) <= limit.most();
    }

    public AssignmentProblem problem() {
        long[] capacities = new long[side * side];
        Arrays.fill(capacities, capacity);
        int[][] distances = new int[capacities.length][capacities.length];
        for (int at = 0; at < capacities.length * capacities.length; at++) {
            distances[at / capacities.length][at % capacities.length] =
                    distance(at / capacities.length, at % capacities.length);
        }
        return AssignmentProblem.ofDisturbance(sizes.clone(), capacities, distances, homes, new boolean[sizes.length]);
    }

    public Links links() {
        Links.Builder builder = new Links.Builder(sizes.length);
        limits.forEach(limit -> builder.add(limit.a(), limit.b(), limit.most()));
        return builder.build(Math::min);
    }

    public boolean isLegal(int[] slots) {
        long[] loads = new long[side * side];
        for (int module = 0; module < sizes.length; module++) {
            loads[slots[module]] += sizes[module];
        }
        return Arrays.stream(loads).allMatch(load -> load <= capacity)
                && limits.stream().allMatch(limit -> keeps(limit, slots));
    }

    public long cost(int[] slots) {
        long cost = 0;
        for (int module = 0; module < sizes.length; module++) {
            cost += sizes[module] * distance(homes[module], slots[module]);
        }
        return cost;
    }

    public long plantedCost() {
        return cost(planted);
    }

    /** The least cost, by enumeration; nothing if no assignment is legal. */
    public OptionalLong optimum() {
        long least = least(new int[sizes.length], 0, new long[side * side]);
        return least == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(least);
    }

    private long least(int[] slots, int next, long[] loads) {
        if (next == slots.length) {
            return isLegal(slots) ? cost(slots) : Long.MAX_VALUE;
        }
        long least = Long.MAX_VALUE;
        for (int slot = 0; slot < loads.length; slot++) {
            slots[next] = slot;
            loads[slot] += sizes[next];
            least = loads[slot] > capacity ? least : Math.min(least, least(slots, next + 1, loads));
            loads[slot] -= sizes[next];
        }
        return least;
    }
}
