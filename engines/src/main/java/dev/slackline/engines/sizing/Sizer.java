package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.geometric.Pruning;
import dev.slackline.engines.geometric.Solver;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sizes a job's design in place: the continuous optimum of the fitted model, its nearest real cells, and then repair on the
 * timer. What it leaves is never further from its goal than what it found, and breaks no hold check or design rule anew. It
 * ignores placement until it is told to {@link #seat}. Make a new one after any change but its own.
 */
public final class Sizer {
    public static final Option<Integer> EFFORT = Option.count(
            "effort", 100, 0, 1_000_000, "Bounds the last search by the timer's work. 100 is a million pins timed.");

    private static final int ROUNDS = 60;
    private static final long WORK_FOR_EACH_EFFORT = 10_000;
    private static final int MOST_PASSES = 6;
    private static final int MOST_RETRIES = 4;

    /** A worst slack in ps, and a cost in the objective's unit. */
    public record Point(double slack, double cost) {}

    /**
     * What each stage came to.
     *
     * @param continuous under the fitted model only; null if no size is continuous
     * @param price there, the cost saved for each further ps allowed; NaN if there is none
     */
    public record Outcome(@Nullable Point continuous, double price, Point rounded, Point repaired) {}

    final Bench bench;
    private final Objective objective;
    private final Estimates estimates;
    /** What was asked for, and what the search in hand must keep to. */
    private Goal aim = Goal.of(0);

    private Goal goal = aim;
    private Cell[] best = {};
    private Bench.Merit bestMerit = new Bench.Merit(0, 0);
    private double leastWorst;

    /** Reads the job's options for which cells may change. Takes the one corner to meet, or null for all. */
    public Sizer(Job job, Objective objective, @Nullable String corner) {
        this.objective = objective;
        bench = new Bench(job, objective, corner);
        estimates = new Estimates(bench);
    }

    /** How many instances may change. */
    int freeInstances() {
        return bench.scope.units.stream()
                .mapToInt(unit -> unit.instances().length)
                .sum();
    }

    Point point() {
        return new Point(bench.slacks().worst(LATE), bench.cost());
    }

    /** Takes the setup slack that every endpoint should have, unless the design is to be the fastest. */
    Outcome size(double slack, boolean fastest, int effort) {
        BitSet swayed = bench.swayed();
        double target = fastest ? point().slack() + bench.length : slack;
        goal = (fastest ? Goal.beyond(target) : Goal.of(target))
                .easedTo(
                        bench.slacks(),
                        pin -> bench.network.nodeOf(pin, RISE) == DelayGraph.START
                                || !swayed.get(bench.network.nodeOf(pin, RISE)));
        aim = goal;
        conform();
        leastWorst = Math.min(point().slack(), fastest ? Double.POSITIVE_INFINITY : slack);
        best = bench.cells();
        bestMerit = bench.merit(goal);

        Flows flows = new Flows(bench);
        Point continuous = null;
        double price = Double.NaN;
        Model model = new Model(bench, goal);
        if (model.isEmpty()) {
            double[] margins = new double[bench.network.endPins.length];
            bench.read(goal, margins);
            flows.startSoftly(margins, bench.length / 50, fastest);
        } else {
            Solver.Solution solution = solve(model, fastest, Solver.Accuracy.ROUGH);

            continuous = new Point(target - solution.delay(), solution.cost());
            price = solution.delay() < bench.length / 200 ? solution.price() : Double.NaN;
            flows.startFrom(model, solution);
            bench.setCells(model.round(solution.sizes()));
        }
        Point rounded = point();
        offer();
        new LagrangianRelaxation(bench, estimates, flows, goal)
                .run(bench.scope.units.isEmpty() ? 0 : ROUNDS, this::offer);
        restoreBest();

        polish(effort);
        return new Outcome(continuous, price, rounded, point());
    }

    /** Gives each unit one cell, and an allowed one: groups and bounds hold whatever they cost. */
    private void conform() {
        long start = bench.swaps.mark().journal();
        for (int index = 0; index < bench.scope.units.size(); index++) {
            Unit unit = bench.scope.units.get(index);
            double size = bench.scope.size(bench.cellOf(index));
            bench.swaps.swap(
                    unit,
                    unit.cells().contains(bench.cellOf(index))
                            ? bench.cellOf(index)
                            : Collections.min(
                                    unit.cells(),
                                    Comparator.comparingDouble(cell -> Math.abs(bench.scope.size(cell) - size))));
        }
        if (bench.swaps.mark().journal() != start && !bench.guard.faults().isEmpty()) {
            bench.job.note(
                    "The bounds or groups themselves break a hold check or a design rule, which may stay broken.");
            bench.guardAnew();
        }
    }

    private Solver.Solution solve(Model model, boolean fastest, Solver.Accuracy accuracy) {
        Solver solver =
                new Solver(model.program, model.program.graph(Pruning.PAPER), bench.length, accuracy, bench.job);
        return fastest ? solver.leastDelay(model.sizes) : solver.leastCost(model.sizes, 0);
    }

    /** Keeps the present cells as the best if they are, and break nothing. */
    private void offer() {
        Bench.Merit merit = bench.merit(goal);
        if (merit.beats(bestMerit) && point().slack() >= leastWorst) {
            if (bench.passes()) {
                best = bench.cells();
                bestMerit = merit;
            } else {
                bench.restorePinned();
            }
        }
    }

    /** Pinned or not, since they passed together. */
    private void restoreBest() {
        BitSet pinned = (BitSet) bench.pinned.clone();
        bench.pinned.clear();
        bench.setCells(best);
        bench.pinned.or(pinned);
    }

    private void polish(int effort) {
        long work = WORK_FOR_EACH_EFFORT * effort;
        long repairWork = 100L * Math.max(WORK_FOR_EACH_EFFORT, bench.network.drivers.length);
        guarded(search -> {
            search.repair(bench.work() + repairWork, Double.POSITIVE_INFINITY);
            if (bench.merit(goal).miss() > 0) {
                search.kick(work / 2);
            }
        });
        boolean missed = bench.merit(goal).miss() > 0;
        goal = goal.isWorstOnly() ? Goal.of(point().slack()) : goal.easedTo(bench.slacks(), pin -> true);
        guarded(search -> search.recover(MOST_PASSES));

        guarded(search -> search.kick(missed ? work / 2 : work));
    }

    /** A search looks at the rules near each swap. If one further off is broken, it runs again with the culprits held. */
    private void guarded(Consumer<Search> stage) {
        CellSwaps.Mark start = bench.swaps.mark();
        for (int tried = 0; tried < MOST_RETRIES; tried++) {
            stage.accept(new Search(bench, estimates, goal));
            if (point().slack() >= leastWorst && bench.passes()) {
                return;
            }
            bench.swaps.undoTo(start);
        }
    }

    /**
     * For each endpoint's pin, the cost saved if it alone had a ps more, at the continuous optimum for a slack. An endpoint that
     * lacks that slack now need only keep what it has. For {@link Objective#DELAY}, each one's share in the least delay. It
     * changes nothing, and leaves out those that do not bind.
     */
    public Int2DoubleMap multipliers(double slack, Solver.Accuracy accuracy) {
        boolean fastest = objective == Objective.DELAY;
        Model model = new Model(bench, fastest ? Goal.of(0) : Goal.of(slack).easedTo(bench.slacks(), pin -> true));
        Int2DoubleMap prices = new Int2DoubleOpenHashMap();
        if (!model.isEmpty()) {
            Solver.Solution solution = solve(model, fastest, accuracy);
            for (int end = 0; end < model.ends.length; end++) {
                double price = model.ends[end] == NONE
                        ? 0
                        : solution.weights()[model.ends[end]] * (fastest ? 1 : solution.price());
                if (price > 0) {
                    prices.mergeDouble(bench.network.endPins[end], price, Double::sum);
                }
            }
        }
        return prices;
    }

    /**
     * Makes the placement legal for the sizes found since a start at which it was, and repairs what that costs.
     *
     * @param start the state at the making of this sizer
     */
    void seat(Floor floor, CellSwaps.Mark start) {
        Cell[] wanted = bench.cells();
        bench.swaps.undoTo(start);
        bench.swaps.seatOn(floor.sitesWithClockTreeLocked(bench.network.timer));
        conform();
        goal = aim;
        Bench.Merit given = bench.merit(goal);
        CellSwaps.Mark legal = bench.swaps.mark();
        for (int tried = 0; tried <= MOST_RETRIES; tried++) {
            bench.setCells(wanted);
            if (bench.passes()) {
                break;
            }
            bench.swaps.undoTo(legal);
            wanted = tried + 1 < MOST_RETRIES ? wanted : bench.cells();
        }
        double least = leastWorst;
        leastWorst = Double.NEGATIVE_INFINITY;
        polish(0);
        if (point().slack() < least || given.beats(bench.merit(aim))) {
            // Making room has cost more than the sizes gain. Single swaps from the start cannot lose.
            bench.swaps.undoTo(legal);
            goal = aim;
            leastWorst = least;
            polish(0);
        }
    }
}
