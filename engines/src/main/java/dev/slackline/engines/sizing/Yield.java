package dev.slackline.engines.sizing;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.geometric.Program;
import dev.slackline.engines.geometric.Pruning;
import dev.slackline.engines.geometric.Variation;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Sizes with as much margin as a share of the chips needs to meet the clock, when gate delays vary. */
final class Yield {
    static final Option<Double> TARGET = Option.amount(
            "yield_percent",
            0,
            0,
            100,
            "The share of chips that must meet the clock, from 50 to 99.99; 0 for no variation.");
    static final Option<Double> SIGMA =
            Option.amount("sigma_percent", 5, 0, 30, "For a yield: the standard deviation of a gate's delay.");
    static final Option<Double> CORRELATION =
            Option.amount("correlation", 0.5, 0, 1, "For a yield: between any two gates' delays.");

    private static final int MOST_ROUNDS = 5;
    private static final int LEAST_CHIPS = 4000;

    /** Enough chips are drawn for this many to fail. */
    private static final int FAILURES = 100;

    /** The margin is set this many standard errors beyond the target, so that a fresh sample seldom falls short. */
    private static final double CAUTION = 2;

    /** A path that is this many deviations of a whole path's length from critical never decides. */
    private static final double REACH = 8;

    private final Job job;
    private final @Nullable String corner;
    private final double target;
    private final Variation variation;
    private final int chips;

    Yield(Job job, @Nullable String corner) {
        this.job = job;
        this.corner = corner;
        double percent = job.get(TARGET);
        target = percent / 100;
        if (percent < 50 || percent > 99.99) {
            throw new InputException(
                    "bad_field", "yield_percent is " + percent + ". Give 50 to 99.99, or leave it out.");
        }
        variation = new Variation(job.get(SIGMA) / 100, job.get(CORRELATION));
        chips = (int) Math.max(LEAST_CHIPS, FAILURES / (1 - target));
    }

    /** Takes the slack that a chip must have, and how to size for a nominal one. */
    Sizer.Outcome size(double slack, DoubleFunction<Sizer.Outcome> sizing) {
        double cautious = target + CAUTION * Math.sqrt(target * (1 - target) / chips);
        int rank = Math.min(chips - 1, (int) (cautious * chips));
        double margin = 0;
        Sizer.Outcome outcome = sizing.apply(slack);
        for (int round = 0; round < MOST_ROUNDS && outcome.repaired().slack() >= slack + margin - 0.001; round++) {
            double lack = sample()[rank] + slack;
            // The first margin comes from sizes that had none, so it is tried once more even if it is too much.
            if (lack <= 0 && round != 1) {
                break;
            }
            margin = Math.max(0, outcome.repaired().slack() - slack + lack + (round > 0 ? Math.abs(lack) / 4 : 0));
            outcome = sizing.apply(slack + margin);
        }
        double reached = (double) Arrays.stream(sample())
                        .filter(lack -> lack + slack <= 0)
                        .count()
                / chips;
        job.report("yield_percent", 100 * reached);
        job.report("yield_margin", margin);
        if (reached < target) {
            job.note(String.format(
                    Locale.ROOT, "The yield is not met: %.2f%% of %d simulated chips pass.", 100 * reached, chips));
        }
        return outcome;
    }

    /** Minus the worst slack of each chip, rising. */
    private double[] sample() {
        Corners corners = job.analysis().corners();
        Network network = new Network(
                corner == null ? corners.slowest() : corners.timers(corner).get(0));
        double[] margins = new double[network.nodeCount()];
        network.passBack(network.endSlacks, margins);
        double reach = network.timer.slacks().worst(LATE)
                + REACH * variation.sigma() * CriticalCells.longestPath(network.timer)
                + 1;
        IntArrayList froms = new IntArrayList();
        IntArrayList tos = new IntArrayList();
        IntArrayList gates = new IntArrayList();
        DoubleArrayList lengths = new DoubleArrayList();
        DoubleArrayList delays = new DoubleArrayList();
        Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
        for (int node = 0; node < network.nodeCount(); node++) {
            for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
                if (margins[node] + network.gaps[arc] < reach) {
                    numbers.putIfAbsent(network.instance(node), numbers.size());
                    froms.add(network.froms[arc]);
                    tos.add(node);
                    gates.add(numbers.get(network.instance(node)));
                    lengths.add(-network.gaps[arc]);
                    delays.add(network.delays[arc]);
                }
            }
        }
        for (int end = 0; end < network.endPins.length; end++) {
            if (network.endSlacks[end] < reach) {
                froms.add(network.endNodes[end]);
                tos.add(Program.SINK);
                gates.add(0);
                lengths.add(-network.endSlacks[end]);
                delays.add(0);
            }
        }
        return variation.sample(
                Pruning.of(network.nodeCount(), froms.toIntArray(), tos.toIntArray(), Pruning.NO_PASS),
                lengths.toDoubleArray(),
                delays.toDoubleArray(),
                gates.toIntArray(),
                chips,
                job.random().split(),
                chip -> job.step("sampling", chip, chips));
    }
}
