package dev.slackline.engines.activity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Solves a loop of registers as Bian and others do: copy every data probability to its output, evaluate the logic, and repeat. One
 * that keeps swinging is frozen at its highest probability of 0. All registers step together, so their order does not matter.
 */
final class LoopRelaxation {
    private static final double TOLERANCE = 1e-7;

    /** A swing, or a step at the last round, that is smaller than this is taken as settled. */
    private static final double SLIGHT = 1e-4;

    /** Rounds between two looks at how the steps shrink. */
    private static final int WINDOW = 16;

    private static final int MOST_ROUNDS = 8 * WINDOW;

    /** Fewer changes of direction in a window are no swing. */
    private static final int LEAST_TURNS = 3;

    /** A swing that keeps this much of its size over a window is taken to last. */
    private static final double LASTING = 0.9;

    /** Two ratios of successive steps must agree within this share of their distance from 1, for the rest to be summed. */
    private static final double STEADY = 0.05;

    private final double[] ones;
    private final double[] steps;
    private final double[] ratios;
    private final double[] least;
    private final double[] most;
    private final double[] lastSwings;
    private final int[] turns;
    private final BitSet frozen = new BitSet();

    private LoopRelaxation(double[] ones) {
        this.ones = ones;
        steps = new double[ones.length];
        ratios = new double[ones.length];
        least = ones.clone();
        most = ones.clone();
        turns = new int[ones.length];
        lastSwings = new double[ones.length];
        Arrays.fill(lastSwings, Double.NaN);
    }

    /**
     * Returns the registers that did not settle.
     *
     * @param ones the outputs' probabilities of 1: the start values, and then the result
     * @param logic fills its second array with the data probabilities that follow from the outputs in its first
     */
    static BitSet solve(double[] ones, BiConsumer<double[], double[]> logic) {
        LoopRelaxation loop = new LoopRelaxation(ones);
        double[] data = new double[ones.length];
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            logic.accept(ones, data);
            if (loop.copy(data, round % WINDOW == 0) <= TOLERANCE) {
                return loop.frozen;
            }
        }
        IntStream.range(0, ones.length)
                .filter(each -> Math.abs(loop.steps[each]) > SLIGHT)
                .forEach(loop.frozen::set);
        return loop.frozen;
    }

    /** Returns the largest step. */
    private double copy(double[] data, boolean endsWindow) {
        double largest = 0;
        for (int each = frozen.nextClearBit(0); each < ones.length; each = frozen.nextClearBit(each + 1)) {
            double step = data[each] - ones[each];
            double ratio = steps[each] == 0 ? 0 : step / steps[each];
            largest = Math.max(largest, Math.abs(step));
            ones[each] = data[each];
            least[each] = Math.min(least[each], data[each]);
            most[each] = Math.max(most[each], data[each]);
            steps[each] = step;
            turns[each] += ratio < 0 ? 1 : 0;
            if (endsWindow) {
                review(each, ratio);
            }
            ratios[each] = ratio;
        }
        return largest;
    }

    private void review(int each, double ratio) {
        double swing = turns[each] < LEAST_TURNS ? Double.NaN : most[each] - least[each];
        if (swing > SLIGHT && swing >= LASTING * lastSwings[each]) {
            frozen.set(each);
            ones[each] = least[each];
        } else if (ratio > 0 && ratio < 1 && Math.abs(ratio - ratios[each]) < STEADY * (1 - ratio)) {
            // A register that is seldom enabled would creep for millions of rounds. Its steps form a geometric series.
            ones[each] = Probabilities.onGrid(ones[each] + steps[each] * ratio / (1 - ratio));
        }
        lastSwings[each] = swing;
        least[each] = most[each] = ones[each];
        turns[each] = 0;
    }
}
