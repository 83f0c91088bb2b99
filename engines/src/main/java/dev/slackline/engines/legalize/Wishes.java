package dev.slackline.engines.legalize;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.placement.Outlines;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Where each cell would like to be, and how much that counts. */
final class Wishes {
    /** Cells are critical within this share of the longest path from the worst slack. */
    private static final double WINDOW = 0.1;
    /** So the worst cell moves about a quarter as far as one with slack to spare. */
    private static final double MOST_WEIGHT = 16;

    private final Netlist netlist;
    private final Placement placement;
    private final Outlines outlines;
    private final Int2DoubleOpenHashMap weights = new Int2DoubleOpenHashMap();

    Wishes(Timer timer, Outlines outlines) {
        netlist = timer.design().netlist();
        placement = timer.design().placement();
        this.outlines = outlines;
        weights.defaultReturnValue(1);
        double worst = timer.slacks().worst(LATE);
        if (!Double.isNaN(worst)) {
            double window = WINDOW * CriticalCells.longestPath(timer);
            for (CriticalCells.Critical critical : CriticalCells.below(timer, LATE, worst + window)) {
                double share = Math.min(1, 1 - (critical.slack() - worst) / window);
                weights.put(critical.instance(), 1 + (MOST_WEIGHT - 1) * share * share);
            }
        }
    }

    /** A cell with no place yet wishes to be among the placed pins of its nets, or with none where the rows start. */
    Wish of(int cell, Row first) {
        double x = first.x();
        double y = first.y();
        int[] neighbours = placement.isPlaced(cell) ? new int[0] : placedNeighbours(cell);
        if (placement.isPlaced(cell)) {
            x = placement.location(cell).x();
            y = placement.location(cell).y();
        } else if (neighbours.length > 0) {
            x = median(neighbours, placement::pinX) - outlines.width(cell) / 2.0;
            y = median(neighbours, placement::pinY) - outlines.height(cell) / 2.0;
        }
        return new Wish(cell, x, y, outlines.width(cell), outlines.height(cell), weights.get(cell));
    }

    private int[] placedNeighbours(int cell) {
        IntArrayList all = new IntArrayList();
        IntArrayList pins = new IntArrayList();
        for (int pin = netlist.firstPin(cell); pin < netlist.endPin(cell); pin++) {
            if (netlist.net(pin) != NONE) {
                placement.placedPinsOf(netlist.net(pin), pins);
                all.addAll(pins);
            }
        }
        return all.toIntArray();
    }

    private double median(int[] pins, IntToDoubleFunction um) {
        double[] sorted = Arrays.stream(pins).mapToDouble(um).sorted().toArray();
        return placement.floorplan().units((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
    }
}
