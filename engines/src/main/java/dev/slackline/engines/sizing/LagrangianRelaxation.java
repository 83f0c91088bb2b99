package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;

import dev.slackline.engines.library.Cell;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Lagrangian relaxation over real cells. Each round gives every unit, from the inputs on, the cell that costs least with its
 * delays priced by the flows. Then the timer says what is late, and the flows follow. Unlike single trials, this gets past
 * paths that are critical side by side.
 */
final class LagrangianRelaxation {
    /** How fast the flows follow lateness at first. It halves by the end, so that they settle. */
    private static final double RATE = 20;

    /** By what share of a path's length a unit may at first delay a path that has nothing to spare. */
    private static final double GIVE = 0.003;

    private static final int MOST_IDLE_ROUNDS = 8;
    private static final int ROUNDS_FOR_A_REFRESH = 15;

    private final Bench bench;
    private final DelayGraph network;
    private final Estimates estimates;
    private final Flows flows;
    private final Goal goal;
    private final double[] endMargins;

    LagrangianRelaxation(Bench bench, Estimates estimates, Flows flows, Goal goal) {
        this.bench = bench;
        this.estimates = estimates;
        this.flows = flows;
        this.goal = goal;
        network = bench.network;
        endMargins = new double[network.endPins.length];
    }

    /** Offers each state that it comes to. */
    void run(int rounds, Runnable offer) {
        for (int round = 0, idle = 0; round < rounds && idle < MOST_IDLE_ROUNDS; round++) {
            bench.job.step("repairing", round, rounds);
            double share = (double) round / rounds;
            if (round % ROUNDS_FOR_A_REFRESH == 0) {
                bench.cost.refresh();
            }
            bench.read(goal, endMargins);
            flows.distribute(estimates.flows);
            flows.adapt(endMargins, RATE * (1 - share / 2), goal.isWorstOnly());
            flows.distribute(estimates.flows);
            network.passBack(endMargins, estimates.margins);
            estimates.prepare();
            Cell[] cells = sweep(GIVE * bench.length * (1 - share));
            // While the goal is missed, the flows are still growing towards a change.
            idle = Arrays.equals(cells, bench.cells()) && bench.merit(goal).miss() == 0 ? idle + 1 : 0;
            bench.setCells(cells);
            offer.run();
        }
    }

    /** Takes by how much a unit may make a path that has nothing to spare later. */
    private Cell[] sweep(double give) {
        Cell[] cells = bench.cells();
        BitSet decided = (BitSet) bench.pinned.clone();
        for (int node = 0; node < network.nodeCount(); node++) {
            int instance = network.instance(node);
            int unit = bench.scope.unitOf[instance];
            if (unit != NONE && !decided.get(unit)) {
                decided.set(unit);
                cells[unit] = choose(bench.scope.units.get(unit), cells[unit], give);
            }
            boolean changes = unit != NONE && !cells[unit].equals(bench.netlist.cell(instance));
            estimates.advance(node, changes ? cells[unit] : null);
            if (changes && node % 2 == FALL && network.drivers[node / 2] == bench.netlist.endPin(instance) - 1) {
                estimates.load(instance, cells[unit]);
            }
        }
        return cells;
    }

    private Cell choose(Unit unit, Cell present, double give) {
        estimates.weigh(unit, present);
        Cell best = present;
        double least = estimates.cost + estimates.timing;
        double leastExcess = estimates.excess;
        double leastMargin = Math.min(0, estimates.margin) - give;
        for (Cell cell : unit.cells()) {
            if (!cell.equals(present)) {
                estimates.weigh(unit, cell);
                boolean better = estimates.excess == leastExcess
                        ? estimates.cost + estimates.timing < least
                        : estimates.excess < leastExcess;
                if (better && estimates.margin >= leastMargin) {
                    best = cell;
                    least = estimates.cost + estimates.timing;
                    leastExcess = estimates.excess;
                }
            }
        }
        return best;
    }
}
