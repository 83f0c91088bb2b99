package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.library.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Swaps one unit at a time. The tables choose what to try, and the timer decides what stays. */
final class Search {
    /** A repair tries this many of the most promising swaps before it looks at the design again. */
    private static final int TRIED_AT_A_LOOK = 12;

    /** As shares of a path's length: how soft the flows are, how wrong an estimate may be, and what is near critical. */
    private static final double SOFTNESS = 0.003;

    private static final double ERROR = 0.004;
    private static final double NEAR = 0.02;

    private record Move(int unit, Cell cell, double rank) {}

    private final Bench bench;
    private final Estimates estimates;
    private final Flows flows;
    private final Goal goal;
    private final double[] endMargins;
    private Bench.Merit merit;

    /** The unit that a kick has set, and that the repair after it must leave. */
    private int held = NONE;

    Search(Bench bench, Estimates estimates, Goal goal) {
        this.bench = bench;
        this.estimates = estimates;
        this.goal = goal;
        bench.cost.refresh();
        flows = new Flows(bench);
        endMargins = new double[bench.network.endPins.length];
        merit = bench.merit(goal);
    }

    private void look() {
        bench.read(goal, endMargins);
        flows.startSoftly(endMargins, SOFTNESS * bench.length, goal.isWorstOnly());
        flows.distribute(estimates.flows);
        // Where the goal is out of reach, no end has more to spare than its distance from the worst.
        double worst = goal.isWorstOnly() ? Arrays.stream(endMargins).min().orElse(0) : 0;
        Arrays.setAll(endMargins, end -> endMargins[end] - worst);
        bench.network.passBack(endMargins, estimates.margins);
        estimates.prepare();
    }

    private boolean attempt(Move move) {
        CellSwaps.Mark mark = bench.swaps.mark();
        Unit unit = bench.scope.units.get(move.unit());
        if (bench.swaps.swap(unit, move.cell())) {
            Bench.Merit reached = bench.merit(goal);
            if (reached.beats(merit) && bench.guard.holdsNear(unit.instances())) {
                merit = reached;
                return true;
            }
        }
        bench.swaps.undoTo(mark);
        return false;
    }

    /** Ranks a swap by what it adds to the cost and to the priced delay, and by its margin before and after. Low is good. */
    private interface Ranking {
        /** NaN for one not worth trying. */
        double of(double cost, double timing, double before, double after);
    }

    private List<Move> moves(Ranking ranking) {
        look();
        List<Move> moves = new ArrayList<>();
        for (int index = 0; index < bench.scope.units.size(); index++) {
            Unit unit = bench.scope.units.get(index);
            Cell present = bench.cellOf(index);
            if (index == held
                    || bench.pinned.get(index)
                    || (estimates.marginOf(unit) > NEAR * bench.length && isCheapest(unit, present))) {
                continue;
            }
            estimates.weigh(unit, present);
            double cost = estimates.cost;
            double timing = estimates.timing;
            double margin = estimates.margin;
            for (Cell cell : unit.cells()) {
                if (!cell.equals(present)) {
                    estimates.weigh(unit, cell);
                    double rank =
                            ranking.of(estimates.cost - cost, estimates.timing - timing, margin, estimates.margin);
                    if (!Double.isNaN(rank)) {
                        moves.add(new Move(index, cell, rank));
                    }
                }
            }
        }
        moves.sort(Comparator.comparingDouble(Move::rank));
        return moves;
    }

    private boolean isCheapest(Unit unit, Cell present) {
        int instance = unit.instances()[0];
        double own = bench.cost.of(instance, present);
        return unit.cells().get(0).equals(present)
                && unit.cells().stream().allMatch(cell -> bench.cost.of(instance, cell) >= own);
    }

    /** Comes nearer the goal, by the most delay for the cost first, until nothing helps or the cost passes a limit. */
    void repair(long mostWork, double mostCost) {
        long start = bench.work();
        double small = 1e-3 * merit.cost() / Math.max(1, bench.scope.units.size());
        boolean gained = true;
        while (gained && merit.miss() > 0 && merit.cost() <= mostCost && bench.work() < mostWork) {
            gained = false;
            if (held == NONE) {
                bench.job.step("closing", (int) (100 * (bench.work() - start) / (mostWork - start)), 100);
            }
            double room = mostCost - merit.cost();
            int failed = 0;
            BitSet changed = new BitSet();
            for (Move move : moves((cost, timing, before, after) ->
                    timing < 0 && cost <= room ? timing / Math.max(small, cost) : Double.NaN)) {
                if (failed == TRIED_AT_A_LOOK
                        || merit.miss() == 0
                        || changed.cardinality() > bench.scope.units.size() / 500) {
                    break;
                }
                if (!changed.get(move.unit())) {
                    changed.set(move.unit(), attempt(move));
                    gained |= changed.get(move.unit());
                    failed += changed.get(move.unit()) ? 0 : 1;
                }
            }
        }
    }

    /** Takes every saving that misses the goal no more, by the most cost for the delay first. */
    void recover(int mostPasses) {
        double error = ERROR * bench.length;
        boolean gained = true;
        for (int pass = 0; gained && pass < mostPasses; pass++) {
            gained = false;
            List<Move> moves = moves((cost, timing, before, after) -> cost < 0 && after > Math.min(0, before) - error
                    ? cost / Math.max(error / 4, Double.isFinite(before) ? before - after : 0)
                    : Double.NaN);
            for (int done = 0; done < moves.size(); done++) {
                if (held == NONE) {
                    bench.job.step("recovering", done, moves.size());
                }
                gained |= attempt(moves.get(done));
            }
        }
    }

    /** Leaves a local optimum: sets one unit to another cell, repairs and recovers around it, and keeps the result if it is no worse. */
    void kick(long work) {
        long start = bench.work();
        List<Move> kicks = new ArrayList<>();
        // Once every kick has failed from one state, they are tried in pairs.
        boolean inPairs = false;
        int pairsLeft = 0;
        while (bench.work() < start + work) {
            bench.job.step("searching", (int) (100 * (bench.work() - start) / work), 100);
            if (kicks.isEmpty() || inPairs) {
                kicks = moves((cost, timing, before, after) -> before < NEAR * bench.length || cost < 0
                        ? bench.job.random().nextDouble() + (cost < 0 ? 0 : 0.5)
                        : Double.NaN);
                pairsLeft = inPairs ? pairsLeft - 1 : 2 * kicks.size() * kicks.size();
                if (kicks.isEmpty() || pairsLeft <= 0) {
                    return;
                }
            }
            List<Move> next = kicks.subList(0, Math.min(kicks.size(), inPairs ? 2 + pairsLeft % 2 : 1));
            boolean gained = tryKick(next, start + work);
            next.clear();
            inPairs = !gained && (inPairs || kicks.isEmpty());
        }
    }

    private boolean tryKick(List<Move> kicks, long mostWork) {
        CellSwaps.Mark mark = bench.swaps.mark();
        Bench.Merit before = merit;
        boolean allowed = true;
        for (Move kick : kicks) {
            Unit unit = bench.scope.units.get(kick.unit());
            allowed = allowed && bench.swaps.swap(unit, kick.cell()) && bench.guard.holdsNear(unit.instances());
            held = kick.unit();
        }
        if (allowed) {
            merit = bench.merit(goal);
            double stake = Math.abs(merit.cost() - before.cost());
            repair(
                    mostWork,
                    before.miss() > 0 ? Double.POSITIVE_INFINITY : Math.max(merit.cost(), before.cost()) + stake);
            if (merit.miss() <= before.miss()) {
                recover(1);
            }
        }
        held = NONE;
        if (!allowed || before.beats(merit)) {
            bench.swaps.undoTo(mark);
            merit = before;
        }
        return merit.beats(before);
    }
}
