package dev.slackline.engines.pyramids;

import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Pyramids-DP over the critical cells, as the paper has it: the best rows for a cell are tried in turn, and what is in
 * its way goes to the nearest free sites or to the place that it left.
 */
final class RowSearch {
    private static final String STAGE = "pyramids";
    /** Cells are critical within this share of the longest path from the worst slack. */
    private static final double WINDOW = 0.03;

    private static final int MOST_CELLS = 1500;
    private static final int MOST_ROWS = 3;
    /** In ps. A cell with less to gain is in a subcircuit too small to matter. */
    private static final double LEAST_GAIN = 0.05;

    private record Plan(int cell, List<Point> corners) {}

    private final Trials trials;
    private final Sites sites;
    private final Floorplan floorplan;
    private final Seating gaps;

    RowSearch(Trials trials) {
        this.trials = trials;
        sites = trials.sites();
        floorplan = trials.design().placement().floorplan();
        gaps = new Seating(sites, 0);
    }

    void run() {
        trials.search(STAGE, this::plan);
    }

    /** All are solved before any moves, because each move would have most required times worked out again. */
    private List<BooleanSupplier> plan() {
        Pyramids pyramids = new Pyramids(trials.timer());
        return Arrays.stream(trials.criticalCells(WINDOW))
                .limit(MOST_CELLS)
                .mapToObj(cell -> new Plan(cell, pyramids.bestRows(cell, MOST_ROWS, LEAST_GAIN)))
                .filter(plan -> !plan.corners().isEmpty())
                .<BooleanSupplier>map(plan -> () ->
                        plan.corners().stream().anyMatch(corner -> trials.attempt(() -> move(plan.cell(), corner))))
                .toList();
    }

    private boolean move(int cell, Point corner) {
        Rows rows = sites.rows();
        int x = floorplan.units(corner.x());
        int index = rows.rowNear(rows.levelNear(floorplan.units(corner.y())), x);
        Row row = rows.get(index);
        int span = row.span(sites.outlines().width(cell));
        int site = row.siteNear(x, span);
        if (row.height() != sites.outlines().height(cell) || (index == sites.row(cell) && site == sites.site(cell))) {
            return false;
        }
        int homeX = sites.x(cell);
        int homeY = sites.y(cell);
        sites.lift(cell);
        IntList displaced = new IntArrayList();
        for (int at = site; at < site + span; at++) {
            int owner = sites.owner(index, at);
            if (owner == Sites.BLOCKED) {
                return gaps.seatNear(cell, x, row.y(), sites.isMirrored(cell))
                        && displaced.intStream().allMatch(other -> reseat(other, row, homeX, homeY));
            }
            if (owner >= 0) {
                displaced.add(owner);
                sites.lift(owner);
            }
        }
        sites.seat(cell, index, site, span, sites.isMirrored(cell));
        return displaced.intStream().allMatch(other -> reseat(other, row, homeX, homeY));
    }

    private boolean reseat(int cell, Row row, int vacatedX, int vacatedY) {
        return gaps.seatNear(cell, row.siteX(sites.site(cell)), row.y(), sites.isMirrored(cell))
                || gaps.seatNear(cell, vacatedX, vacatedY, sites.isMirrored(cell));
    }
}
