package dev.slackline.loadtest.atpg;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.atpg.Controls;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.TruthTable;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.loadtest.report.Plot;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** How the outputs' windows narrow as input bits are assigned in random order. */
final class Shrinking {
    private static final int TRIALS = 12;
    private static final int STEPS = 10;

    private Shrinking() {}

    /** The percent of their total width that is left, against the percent of the bits assigned. Leaves no assignment. */
    static List<Plot.Point> of(Timer timer, Refinement refinement, Controls controls, Random random) {
        double[] widths = new double[STEPS + 1];
        long start = timer.design().journal().position();
        for (int trial = 0; trial < TRIALS; trial++) {
            int[] bits = IntArrays.shuffle(
                    IntStream.range(0, 2 * controls.inputs().length).toArray(), random);
            for (int step = 0, next = 0; step <= STEPS; step++) {
                for (; next < bits.length * step / STEPS; next++) {
                    int value = random.nextInt(2);
                    refinement.assignUnchecked(
                            controls.inputs()[bits[next] / 2],
                            bits[next] % 2 == 0
                                    ? new TwoFrames(value, TruthTable.X)
                                    : new TwoFrames(TruthTable.X, value));
                }
                refinement.settle();
                widths[step] += Arrays.stream(controls.outputs())
                        .mapToDouble(pin -> width(PinTiming.of(timer, pin).arrival()))
                        .sum();
            }
            timer.design().journal().undoTo(start);
        }
        refinement.settle();
        return IntStream.rangeClosed(0, STEPS)
                .mapToObj(step -> new Plot.Point(100.0 * step / STEPS, 100 * widths[step] / widths[0]))
                .toList();
    }

    private static double width(LaneValues arrival) {
        return IntStream.of(RISE, FALL)
                .mapToDouble(edge -> arrival.getOr(Lane.of(LATE, edge), 0) - arrival.getOr(Lane.of(EARLY, edge), 0))
                .sum();
    }
}
