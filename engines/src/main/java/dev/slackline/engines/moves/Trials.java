package dev.slackline.engines.moves;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.legalize.Legalizer;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.report.CriticalCells;
import dev.slackline.engines.timing.tag.Bundle;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A legal placement that a method tries changes on. The timer decides: a change stays only if timing gains, no hold
 * violation appears and the wires stay within their budget. Cells of the clock tree never move.
 */
public final class Trials {
    public static final Option<Double> WIRE_BUDGET = Option.amount(
            "wire_budget_percent", 1, 0, 1000, "By how many percent the half-perimeter wire length may grow.");
    public static final Option<Boolean> FIX_REGISTERS =
            Option.flag("fix_registers", false, "Leaves flip-flops and latches where they are.");
    public static final Option<Double> MARGIN = Option.amount(
            "margin_percent",
            5,
            0,
            100,
            "The slack to work towards, in percent of the longest path, since routed wires will differ from the estimate.");

    public static final Option<Integer> EFFORT = Option.count(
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

    private Trials(Job job, Floor floor) {
        this.job = job;
        this.floor = floor;
        corners = job.analysis().corners();
        journal = design().journal();
        sites = floor.sites();
        seating = new Seating(sites, MOST_PUSHED);
        promises = new Promises(job.analysis(), job.get(WIRE_BUDGET));
        longestPath = CriticalCells.longestPath(timer());
        margin = job.get(MARGIN) / 100 * longestPath;
        score = measure();
        holdClockTree(timer(), sites);
    }

    /** The options of every method that uses this, and then its own. */
    public static List<Option<?>> options(Option<?>... own) {
        return Stream.concat(Stream.of(WIRE_BUDGET, Floor.DONT_TOUCH, FIX_REGISTERS, MARGIN, EFFORT), Stream.of(own))
                .toList();
    }

    /** Runs a method on the job's design, which is legalised first if it needs it. */
    public static void run(Job job, Consumer<Trials> method) {
        Analysis analysis = job.analysis();
        Floor floor = new Floor(analysis, job.get(Floor.DONT_TOUCH), job.get(FIX_REGISTERS));
        checkTimed(analysis);
        long start = analysis.design().journal().position();
        Promises asGiven = new Promises(analysis, 0);
        boolean extracted = !analysis.design().parasitics().isEmpty();
        // A move makes a net's SPEF stale. Against SPEF, an estimate that is merely kinder would pass for a gain.
        Runnable restoreParasitics = analysis.design().parasitics().setAside();
        Floor whole = new Floor(analysis, job.get(Floor.DONT_TOUCH), false);
        int illegal = whole.sites().misfits();
        if (illegal > 0) {
            Legalizer.legalize(job, whole);
            job.note(illegal
                    + " cells were not legal, so the design was legalised first. The wire budget counts from there.");
        }
        Trials trials = new Trials(job, floor);
        double estimated = trials.score.worst();
        method.accept(trials);
        job.report("moves_tried", trials.tried);
        job.report("moves_kept", trials.kept);
        if (extracted) {
            job.note(String.format(
                    Locale.ROOT,
                    "Moved nets lose their SPEF, so moves were judged with every wire estimated. That way the worst slack went from %.1f to %.1f ps.",
                    estimated,
                    trials.score.worst()));
        }
        restoreParasitics.run();
        if (asGiven.keepsSetup() && asGiven.brokenHolds().isEmpty()) {
            floor.clearFillers(job);
        } else if (illegal > 0) {
            throw new InputException(
                    "not_legal",
                    illegal + " cells are not on legal sites, and putting them there costs setup or hold slack that "
                            + "this method did not win back. Run legalize first.");
        } else {
            analysis.design().journal().undoTo(start);
            job.note(
                    "Nothing is proposed, because the estimated wires of the moved nets time worse than their SPEF. Load the design without it.");
        }
    }

    /** Refuses a design in which no place is better than another. */
    public static void checkTimed(Analysis analysis) {
        checkTimed(analysis.corners().slowest());
        analysis.corners().slowest().options().wireRc().check();
    }

    /** Refuses a design that has no setup slack. */
    public static void checkTimed(Timer timer) {
        if (Double.isNaN(timer.slacks().worst(LATE))) {
            throw new InputException(
                    "unconstrained",
                    timer.constraints().clocks.isEmpty()
                            ? "The design has no clock, so there is no slack to improve. Give an .sdc file with create_clock."
                            : "No endpoint has a setup slack to improve. The check query says why.");
        }
    }

    /** Locks the cells that carry a clock where they are. */
    public static void holdClockTree(Timer timer, Sites sites) {
        Netlist netlist = timer.design().netlist();
        timer.update();
        Graph graph = timer.topology().graph();
        Bundle arrivals = new Bundle();
        for (int vertex = 0; vertex < graph.vertexLimit(); vertex++) {
            int instance = graph.hasVertex(vertex) ? netlist.instance(graph.pin(vertex)) : NONE;
            if (instance != NONE && sites.isSeated(instance)) {
                timer.propagation().signals().atVertex(vertex, arrivals);
                if (timer.propagation().signals().hasClock(arrivals)) {
                    sites.lock(instance, true);
                }
            }
        }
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
        long size = Math.max(LEAST_SIZE, sites.outlines().count());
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
    public Score score() {
        return score;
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
