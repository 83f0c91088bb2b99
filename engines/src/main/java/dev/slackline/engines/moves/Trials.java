package dev.slackline.engines.moves;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * A legal placement that a method tries changes on. The timer decides: a change stays only if timing gains, no hold
 * violation appears and the wires stay within their budget. Cells of the clock tree never move.
 */
public final class Trials {
    static final Option<Double> WIRE_BUDGET = Option.amount(
            "wire_budget_percent", 1, 0, 1000, "By how many percent the half-perimeter wire length may grow.");
    static final Option<Double> MARGIN = Option.amount(
            "margin_percent",
            5,
            0,
            100,
            "The slack to work towards, in percent of the longest path, since routed wires will differ from the estimate.");

    static final Option<Integer> EFFORT = Option.count(
            "effort",
            100,
            1,
            1_000_000,
            "Bounds each search by the timer's work, counted in timings of the whole design.");

    /** More would disturb more than one cell can gain. */
    private static final int MOST_PUSHED = 6;

    /** Choosing a round's moves takes required times, which cost about this many timings. */
    private static final int ROUND_EFFORT = 10;
    /** A design counts as at least this many cells, since trials on a small one cost next to nothing. */
    private static final int LEAST_SIZE = 10_000;

    private final Job job;
    private final Floor floor;
    private final Corners corners;
    private final Journal journal;
    private final Sites sites;
    private final Seating seating;
    private final Promises promises;
    private final double longestPath;
    private final double margin;
    private Score score;
    private int tried;
    private int kept;

    Trials(Job job, Floor floor) {
        this.job = job;
        this.floor = floor;
        corners = job.analysis().corners();
        journal = design().journal();
        sites = floor.sitesWithClockTreeLocked(timer());
        seating = new Seating(sites, MOST_PUSHED);
        promises = new Promises(job.analysis(), job.get(WIRE_BUDGET));
        longestPath = CriticalCells.longestPath(timer());
        margin = job.get(MARGIN) / 100 * longestPath;
        score = measure();
    }

    /**
     * Makes a change to the {@link #sites} and the netlist, and keeps it if the timer agrees.
     *
     * @param change returns false if it could not be made, whatever it has left half done
     */
    public boolean attempt(BooleanSupplier change) {
        long position = journal.position();
        if (change.getAsBoolean()) {
            sites.write(0);
            tried++;
            if (promises.wireLeft() >= 0 && keepIfBetter()) {
                kept++;
                return true;
            }
        }
        sites.undoTo(0);
        journal.undoTo(position);
        return false;
    }

    /** Takes the design as it stands for the best so far, if it is. The sites must have been written. */
    public boolean keepIfBetter() {
        boolean better =
                corners.slacks().worst(LATE) >= score.worst() && measure().beats(score) && promises.areKept();
        if (better) {
            score = measure();
            sites.keep();
        }
        return better;
    }

    private Score measure() {
        return Score.of(corners.slacks(), margin);
    }

    /**
     * Runs rounds of a search until one gains nothing, every endpoint has its margin, or the effort is spent.
     *
     * @param round lists the things to try. Each returns whether it gained
     */
    public void search(String stage, Supplier<List<BooleanSupplier>> round) {
        long size = Math.max(LEAST_SIZE, design().netlist().instances().count());
        int effort = job.get(EFFORT);
        long start = corners.pinsTimed();
        int planning = 0;
        boolean gained = true;
        while (gained && !isDone() && planning + (corners.pinsTimed() - start) / size < effort) {
            gained = false;
            planning += ROUND_EFFORT;
            for (BooleanSupplier step : round.get()) {
                long spent = planning - ROUND_EFFORT + (corners.pinsTimed() - start) / size;
                if (spent >= effort) {
                    break;
                }
                job.step(stage, (int) spent, effort);
                gained |= step.getAsBoolean();
            }
        }
    }

    /** That of the best state so far. */
    double worstSlack() {
        return score.worst();
    }

    int tried() {
        return tried;
    }

    int kept() {
        return kept;
    }

    /** Whether every endpoint has its margin. */
    public boolean isDone() {
        return score.worst() >= margin;
    }

    /** In ps, like {@link #longestPath}. */
    public double margin() {
        return margin;
    }

    public double longestPath() {
        return longestPath;
    }

    /** The µm of half perimeter that the budget still allows. */
    public double wireLeft() {
        return promises.wireLeft();
    }

    public IntList brokenHolds() {
        return promises.brokenHolds();
    }

    /** The cells that may move, on paths within a share of the longest from the worst slack; worst first. */
    public int[] criticalCells(double share) {
        double limit = Math.min(margin, score.worst() + share * longestPath);
        return CriticalCells.below(timer(), LATE, limit).stream()
                .mapToInt(CriticalCells.Critical::instance)
                .filter(sites::isMovable)
                .toArray();
    }

    /** Whether the user listed it, so that not even its connections may change. */
    public boolean isUntouchable(int instance) {
        return floor.isUntouchable(instance);
    }

    public Job job() {
        return job;
    }

    public Design design() {
        return job.analysis().design();
    }

    /** The slowest corner's, up to date. */
    public Timer timer() {
        return corners.slowest();
    }

    public Sites sites() {
        return sites;
    }

    public Seating seating() {
        return seating;
    }
}
