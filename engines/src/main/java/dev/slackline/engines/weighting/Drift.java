package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.quadratic.Springs;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Moves the cells that timing pulls at, all at once. Cells that are tied together cannot gain one at a time, since each
 * would stretch the wires to the others. So the wires are taken as springs, and each cell goes to the site nearest its
 * balance, the most strongly pulled first.
 */
final class Drift {
    /** In rows. A shorter wire is no stiffer than one of this length, or cells would be drawn onto each other. */
    private static final double FLOOR = 1.5;
    /** The share of a cell's own pull that ties it to its place, beside the price. */
    private static final double OWN = 0.02;
    /** In rows. A cell that would go less far is left to {@link CellDescent}. */
    private static final double LEAST = 1;

    private final Netlist netlist;
    private final Sites sites;
    private final Seating seating;
    private final Nets nets;
    private final Branches branches;
    private final Floorplan floorplan;
    private final double rowHeight;
    /** By instance. */
    private final int[] nodes;

    Drift(Trials trials, Nets nets, Branches branches) {
        netlist = trials.design().netlist();
        sites = trials.sites();
        seating = trials.seating();
        floorplan = trials.design().placement().floorplan();
        rowHeight = floorplan.um(sites.rows().get(0).height());
        this.nets = nets;
        this.branches = branches;
        nodes = new int[netlist.instanceLimit()];
    }

    /** Takes how many rows a force of one price moves a cell. Changes nothing if some cell finds no room. */
    void move(int[] cells, double[] strengths, double price, double reach) {
        Arrays.fill(nodes, NONE);
        for (int node = 0; node < cells.length; node++) {
            nodes[cells[node]] = node;
        }
        double[] shiftsX = solve(nets.xs, cells, strengths, price, reach);
        double[] shiftsY = solve(nets.ys, cells, strengths, price, reach);
        int mark = sites.mark();
        IntArrayList lifted = new IntArrayList();
        for (int node = 0; node < cells.length; node++) {
            if (Math.abs(shiftsX[node]) + Math.abs(shiftsY[node]) > LEAST * rowHeight) {
                shiftsX[node] = sites.x(cells[node]) + shiftsX[node] * floorplan.unitsPerUm();
                shiftsY[node] = sites.y(cells[node]) + shiftsY[node] * floorplan.unitsPerUm();
                sites.lift(cells[node]);
                lifted.add(node);
            }
        }
        for (int node : lifted) {
            if (!seating.seatNear(
                    cells[node],
                    shiftsX[node],
                    shiftsY[node],
                    sites.isMirrored(cells[node]),
                    sites.rows().levels())) {
                sites.undoTo(mark);
                return;
            }
        }
        for (int change = mark; change < sites.mark(); change++) {
            nets.follow(sites.changed(change));
        }
    }

    private double[] solve(float[] axis, int[] cells, double[] strengths, double price, double reach) {
        Springs springs = new Springs(cells.length);
        for (int node = 0; node < cells.length; node++) {
            springs.add(node, NONE, 0, (price + OWN * strengths[cells[node]]) / (reach * rowHeight));
        }
        for (int net = 0; net < nets.count(); net++) {
            int low = nets.starts[net];
            int high = low;
            for (int terminal = nets.starts[net]; terminal < nets.starts[net + 1]; terminal++) {
                low = axis[terminal] < axis[low] ? terminal : low;
                high = axis[terminal] >= axis[high] ? terminal : high;
                if (branches.parents[terminal] != NONE) {
                    join(springs, axis, terminal, branches.parents[terminal], branches.weights[terminal]);
                }
            }
            double weight = price / (nets.size(net) - 1);
            for (int terminal = nets.starts[net]; terminal < nets.starts[net + 1]; terminal++) {
                join(springs, axis, terminal, low, weight);
                if (terminal != low) {
                    join(springs, axis, terminal, high, weight);
                }
            }
        }
        return springs.solve();
    }

    private void join(Springs springs, float[] axis, int a, int b, double weight) {
        double stretch = axis[b] - axis[a];
        springs.add(
                nodes[netlist.instance(nets.pins[a])],
                nodes[netlist.instance(nets.pins[b])],
                stretch,
                weight / Math.max(Math.abs(stretch), FLOOR * rowHeight));
    }
}
