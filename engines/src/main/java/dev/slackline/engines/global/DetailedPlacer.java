package dev.slackline.engines.global;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import dev.slackline.engines.datapath.Bands;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Detailed placement in the manner of FastPlace-DP, which never lengthens the nets. Each cell tries the cells and the gaps near its optimal
 * region, its neighbour's place, and its mirror image. No bin is filled past the density, and a group's cell stays in that group's band.
 */
final class DetailedPlacer {

    /** How many rows about a target are tried, and how many mean cells' widths to each side. */
    private static final int ROWS = 3;

    private static final double REACH = 1.5;

    private static final int MOST_PUSHED = 2;

    private final PlacementProblem problem;
    private final Sites sites;
    private final Rows rows;
    private final Seating seating;
    private final Spans spans;
    private final Floorplan plan;
    private final double density;
    private final double reach;

    /** By bin, the area of the cells whose centres it holds. */
    private final double[] used;

    private Bands bands = Bands.NO_BANDS;

    DetailedPlacer(PlacementProblem problem, Sites sites, double density) {
        this.problem = problem;
        this.sites = sites;
        this.density = density;
        rows = sites.rows();
        seating = new Seating(sites, MOST_PUSHED);
        spans = new Spans(problem, sites);
        plan = problem.design.placement().floorplan();
        reach = plan.units(REACH * problem.cellArea() / problem.graph.cells() / problem.rowHeight());
        used = new double[problem.bins.count()];
    }

    /** The cells that are one row high. */
    int[] cells() {
        return IntStream.range(0, problem.graph.cells())
                .filter(cell -> sites.isSeated(problem.instances[cell]))
                .toArray();
    }

    Spans spans() {
        return spans;
    }

    void pass(Bands kept, IntConsumer progress) {
        bands = kept;
        Arrays.fill(used, 0);
        Arrays.stream(cells()).forEach(cell -> used[bin(cell)] += problem.graph.area(cell));
        for (int cell : cells()) {
            progress.accept(cell);
            approach(cell);
            passNeighbour(problem.instances[cell]);
            mirror(problem.instances[cell]);
        }
    }

    private int bin(int cell) {
        return problem.bins.at(spans.centre(cell, X), spans.centre(cell, Y));
    }

    private void approach(int cell) {
        int instance = problem.instances[cell];
        double x = plan.units(bands.clamp(cell, X, spans.best(cell, X)) - problem.graph.size(cell, X) / 2);
        double y = plan.units(bands.clamp(cell, Y, spans.best(cell, Y)) - problem.graph.size(cell, Y) / 2);
        if (Math.abs(x - sites.x(instance)) < rows.get(sites.row(instance)).step()
                && rows.levelY(rows.levelNear(y)) == sites.y(instance)) {
            return;
        }
        // Far from its region a cell may find no room there, and still gain by a step towards it.
        double towards = Math.max(-reach, Math.min(reach, x - sites.x(instance)));
        double rowHeight = rows.get(sites.row(instance)).height();
        if (!tryAround(cell, x, y, ROWS)) {
            tryAround(
                    cell,
                    sites.x(instance) + towards,
                    sites.y(instance) + Math.max(-rowHeight, Math.min(rowHeight, y - sites.y(instance))),
                    1);
        }
    }

    private boolean tryAround(int cell, double x, double y, int levels) {
        int instance = problem.instances[cell];
        double least = 0;
        int bestRow = NONE;
        int bestSite = NONE;
        PrimitiveIterator.OfInt around = rows.levelsAround(y);
        for (int level = 0; level < levels && around.hasNext(); level++) {
            int index = rows.rowNear(around.nextInt(), x);
            Row row = rows.get(index);
            int last = row.siteNear(x + reach, 1);
            for (int site = row.siteNear(x - reach, 1);
                    site <= last
                            && row.height() == rows.get(sites.row(instance)).height(); ) {
                double growth = moveTo(cell, index, site) ? spans.weigh() : 0;
                spans.undo();
                if (growth < least) {
                    least = growth;
                    bestRow = index;
                    bestSite = site;
                }
                site = next(index, site, sites.span(instance));
            }
        }
        if (bestRow == NONE) {
            return false;
        }
        int other = sites.owner(bestRow, bestSite);
        int[] moved = other < 0 ? new int[] {cell} : new int[] {cell, problem.cell(other)};
        Arrays.stream(moved).forEach(each -> used[bin(each)] -= problem.graph.area(each));
        moveTo(cell, bestRow, bestSite);
        boolean kept = spans.keepIfBetter(false);
        Arrays.stream(moved).forEach(each -> used[bin(each)] += problem.graph.area(each));
        return kept;
    }

    /** The start of the next cell or gap, or a cell's width further into a gap. */
    private int next(int row, int site, int span) {
        int owner = sites.owner(row, site);
        int next = site + 1;
        while (sites.owner(row, next) == owner && (owner >= 0 || next < site + span)) {
            next++;
        }
        return next;
    }

    /** Into a gap, or in exchange for the cell that is there. On false the caller must undo. */
    private boolean moveTo(int cell, int row, int site) {
        int instance = problem.instances[cell];
        int other = sites.owner(row, site);
        if (other == instance || other == Sites.BLOCKED) {
            return false;
        }
        int from = bin(cell);
        if (other == Sites.FREE) {
            sites.lift(instance);
            return seat(instance, row, site) && mayShift(from, bin(cell), problem.graph.area(cell));
        }
        int partner = problem.cell(other);
        double surplus = problem.graph.area(cell) - problem.graph.area(partner);
        return (surplus >= 0 ? mayShift(from, bin(partner), surplus) : mayShift(bin(partner), from, -surplus))
                && exchange(instance, other);
    }

    private boolean mayShift(int from, int to, double area) {
        return from == to || area == 0 || used[to] + area <= density * problem.bins.room(to);
    }

    /** On false the caller must undo. */
    boolean exchange(int instance, int other) {
        int row = sites.row(instance);
        int site = sites.site(instance);
        int otherRow = sites.row(other);
        int otherSite = sites.site(other);
        sites.lift(instance);
        sites.lift(other);
        return rows.get(row).height() == rows.get(otherRow).height()
                && seat(instance, otherRow, otherSite)
                && seat(other, row, site);
    }

    private boolean seat(int instance, int row, int site) {
        int span = rows.get(row).span(sites.outlines().width(instance));
        int cell = problem.cell(instance);
        return site + span <= rows.get(row).sites()
                && seating.insert(instance, row, site, span, sites.isMirrored(instance))
                && bands.holds(cell, X, spans.centre(cell, X))
                && bands.holds(cell, Y, spans.centre(cell, Y));
    }

    /** Changes places with the next cell to the right, between the same two ends. */
    private void passNeighbour(int instance) {
        int row = sites.row(instance);
        int start = sites.site(instance);
        int site = start + sites.span(instance);
        int other =
                sites.owner(row, sites.owner(row, site) == Sites.FREE ? next(row, site, sites.span(instance)) : site);
        if (other >= 0) {
            int end = sites.site(other) + sites.span(other);
            sites.lift(instance);
            sites.lift(other);
            if (seat(other, row, start) && seat(instance, row, end - sites.span(instance))) {
                spans.keepIfBetter(false);
            } else {
                spans.undo();
            }
        }
    }

    private void mirror(int instance) {
        if (sites.outlines().mirrors(instance)) {
            int row = sites.row(instance);
            sites.lift(instance);
            sites.seat(instance, row, sites.site(instance), sites.span(instance), !sites.isMirrored(instance));
            spans.keepIfBetter(false);
        }
    }

    /** Moves the design's cells as they stand here. */
    void write() {
        Arrays.stream(cells())
                .map(cell -> problem.instances[cell])
                .forEach(instance -> sites.slide(instance, sites.site(instance)));
        sites.write(0);
        sites.keep();
    }
}
