package dev.slackline.engines.retiming;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.retiming.Machine.Point;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Checks a retiming by simulating the netlists before and after it. Every pin must carry the same values in both, but
 * that a gate's come later by its lag. Comparing the inner pins too keeps logic from masking a wrong wire.
 *
 * <p>Random states of the two do not correspond. So the new netlist's gates are first forced to the old one's values,
 * until its registers have filled. Then it runs by itself.
 */
final class Equivalence {
    private static final int CYCLES = 64;

    /** A net in each machine. The second is {@code lag} cycles later. */
    private record Pair(String name, int before, int after, int lag) {}

    private final Machine before;
    private final Machine after;
    private final SplittableRandom random;
    private final List<Pair> pins = new ArrayList<>();
    private final List<Pair> inputs = new ArrayList<>();

    /** The old machine's values by cycle, for as long as some lag needs them. */
    private final Int2ObjectMap<long[]> history = new Int2ObjectOpenHashMap<>();

    /** For each input, the lanes in which it mostly stays low and high, so that a reset or a stall ends. */
    private final long[] low;

    private final long[] high;

    private Equivalence(Machine before, Machine after, SplittableRandom random) {
        this.before = before;
        this.after = after;
        this.random = random;
        low = random.longs(before.inputs().size())
                .map(bits -> bits & random.nextLong())
                .toArray();
        high = random.longs(before.inputs().size())
                .map(bits -> bits & random.nextLong())
                .toArray();
    }

    /**
     * The first difference, if there is one.
     *
     * @param lags by gate, and 0 for one that is not there
     * @param depth the most free registers in a row before
     */
    static Optional<String> difference(
            Machine before, Machine after, Map<String, Integer> lags, int depth, SplittableRandom random) {
        Equivalence check = new Equivalence(before, after, random);
        return after.faults().stream()
                .sorted()
                .findFirst()
                .or(() -> check.pair(lags))
                .or(() -> check.simulate(depth));
    }

    private Optional<String> pair(Map<String, Integer> lags) {
        for (Map.Entry<String, Point> old : before.points().entrySet()) {
            Point point = after.points().get(old.getKey());
            if (point == null) {
                return Optional.of(old.getKey() + " has lost its net");
            }
            pins.add(new Pair(old.getKey(), old.getValue().net(), point.net(), lags.getOrDefault(point.instance(), 0)));
        }
        for (Map.Entry<String, Integer> input : after.inputs().entrySet()) {
            Integer old = before.inputs().get(input.getKey());
            if (old == null) {
                return Optional.of(input.getKey() + " has lost its driver");
            }
            inputs.add(new Pair(input.getKey(), old, input.getValue(), 0));
        }
        return Optional.empty();
    }

    private Optional<String> simulate(int depth) {
        int back = Math.max(0, pins.stream().mapToInt(Pair::lag).max().orElse(0));
        int ahead = -Math.min(0, pins.stream().mapToInt(Pair::lag).min().orElse(0));
        int start = depth + back;
        int release = start + depth + back + ahead + 1;
        BitSet forced = after.gateOutputs();
        BitSet compared = new BitSet();
        pins.forEach(pin -> compared.set(pin.after()));
        forced.and(compared);
        long[] values = after.poweredUp(random);
        for (int cycle = -ahead; cycle < release + CYCLES; cycle++) {
            advance(cycle + ahead);
            history.remove(cycle - back - 2);
            if (cycle < start) {
                continue;
            }
            if (cycle == release) {
                forced.clear();
            }
            for (Pair input : inputs) {
                values[input.after()] = old(input, cycle);
            }
            for (Pair pin : pins) {
                if (forced.get(pin.after())) {
                    values[pin.after()] = old(pin, cycle);
                }
            }
            after.settle(values, forced);
            for (Pair pin : pins) {
                if (cycle >= release && values[pin.after()] != old(pin, cycle)) {
                    return Optional.of(pin.name() + " differs in cycle " + (cycle - release));
                }
            }
            values = after.clocked(values);
        }
        return Optional.empty();
    }

    private long old(Pair pair, int cycle) {
        return requireNonNull(history.get(cycle - pair.lag()))[pair.before()];
    }

    private void advance(int cycle) {
        long[] values = cycle == 0 ? before.poweredUp(random) : before.clocked(requireNonNull(history.get(cycle - 1)));
        int index = 0;
        for (int net : before.inputs().values()) {
            long rare = random.longs(4).reduce(-1L, (all, bits) -> all & bits);
            values[net] = ((random.nextLong() & ~low[index]) | high[index]) ^ rare;
            index++;
        }
        before.settle(values, new BitSet());
        history.put(cycle, values);
    }
}
