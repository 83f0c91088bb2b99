package dev.slackline.engines.placement;

import static dev.slackline.engines.design.Netlist.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.PrimitiveIterator;

/** Finds a cell room on the {@link Sites}: in a gap, or by pushing its new neighbours along their row. */
public final class Seating {

    /** How far a gap is looked for along a row, in sites. */
    private static final int GAP_REACH = 48;

    private static final int NEAR_LEVELS = 9;

    private final Sites sites;
    private final Rows rows;
    private final int mostPushed;
    /** Pairs of a cell and its new site. */
    private final IntArrayList pushes = new IntArrayList();

    /** Takes how many cells may be pushed for one; with 0 it only uses gaps. */
    public Seating(Sites sites, int mostPushed) {
        this.mostPushed = mostPushed;
        this.sites = sites;
        rows = sites.rows();
    }

    /** Seats a lifted cell on exactly these sites, or changes nothing and returns false. */
    public boolean insert(int cell, int row, int site, int span, boolean mirrored) {
        int middle = site + span / 2;
        int there = sites.owner(row, middle);
        boolean goesLeft = there >= 0 && 2 * sites.site(there) + sites.span(there) < 2 * site + span;
        if (!part(row, site, span, goesLeft ? endOf(row, middle) : startOf(row, middle))
                && !part(row, site, span, startOf(row, site))
                && !part(row, site, span, endOf(row, site + span - 1))) {
            return false;
        }
        // The outermost go first, so that each finds its sites free.
        for (int at = pushes.size() - 2; at >= 0; at -= 2) {
            sites.slide(pushes.getInt(at), pushes.getInt(at + 1));
        }
        sites.seat(cell, row, site, span, mirrored);
        return true;
    }

    /** The start of the free stretch of this span that is nearest to a site, or {@link Netlist#NONE}. */
    public int gapNear(int row, int site, int span) {
        int right = NONE;
        for (int at = site, free = 0; right == NONE && at < site + span + GAP_REACH; at++) {
            free = sites.owner(row, at) == Sites.FREE ? free + 1 : 0;
            right = free == span ? at - span + 1 : NONE;
        }
        int reach = right == NONE ? GAP_REACH : right - site;
        for (int at = site + span - 1, free = 0; at > site - reach; at--) {
            free = sites.owner(row, at) == Sites.FREE ? free + 1 : 0;
            if (free == span) {
                return at;
            }
        }
        return right;
    }

    /**
     * Seats a lifted cell with its corner near a point in database units, where it and those that it pushes travel
     * least. Returns false if the rows around have no room.
     */
    public boolean seatNear(int cell, double x, double y, boolean mirrored) {
        return seatNear(cell, x, y, mirrored, NEAR_LEVELS);
    }

    /** The same, looking at this many levels of rows. */
    public boolean seatNear(int cell, double x, double y, boolean mirrored, int mostLevels) {
        int width = sites.outlines().width(cell);
        int height = sites.outlines().height(cell);
        double least = Double.POSITIVE_INFINITY;
        int bestRow = NONE;
        int bestSite = NONE;
        PrimitiveIterator.OfInt levels = rows.levelsAround(y);
        for (int tried = 0; tried < mostLevels && levels.hasNext(); tried++) {
            int index = rows.rowNear(levels.nextInt(), x + width / 2.0);
            Row row = rows.get(index);
            if (Math.abs(row.y() - y) >= least) {
                break;
            }
            if (row.height() != height) {
                continue;
            }
            int wanted = row.siteNear(x, row.span(width));
            for (int site : new int[] {wanted, gapNear(index, wanted, row.span(width))}) {
                double travel = site == NONE
                        ? Double.POSITIVE_INFINITY
                        : Math.abs(row.y() - y)
                                + Math.abs(row.siteX(site) - x)
                                + pushedDistance(cell, index, site, row.span(width));
                if (travel < least) {
                    least = travel;
                    bestRow = index;
                    bestSite = site;
                }
            }
        }
        return bestRow != NONE
                && insert(cell, bestRow, bestSite, rows.get(bestRow).span(width), mirrored);
    }

    private double pushedDistance(int cell, int row, int site, int span) {
        int mark = sites.mark();
        if (!insert(cell, row, site, span, false)) {
            return Double.POSITIVE_INFINITY;
        }
        sites.undoTo(mark);
        double distance = 0;
        for (int at = 0; at < pushes.size(); at += 2) {
            distance += Math.abs(pushes.getInt(at + 1) - sites.site(pushes.getInt(at)));
        }
        return distance * rows.get(row).step();
    }

    private int startOf(int row, int site) {
        int owner = sites.owner(row, site);
        return owner < 0 ? site : sites.site(owner);
    }

    private int endOf(int row, int site) {
        int owner = sites.owner(row, site);
        return owner < 0 ? site + 1 : sites.site(owner) + sites.span(owner);
    }

    /** Plans to clear some sites by pushing the cells before {@code split} left and the others right. */
    private boolean part(int row, int site, int span, int split) {
        pushes.clear();
        int cleared = site + span;
        for (int at = split; at < cleared; at = endOf(row, at)) {
            int owner = sites.owner(row, at);
            if (owner == Sites.BLOCKED || (owner >= 0 && !push(owner, cleared))) {
                return false;
            }
            cleared += owner >= 0 ? sites.span(owner) : 0;
        }
        cleared = site;
        for (int at = split - 1; at >= cleared; at = startOf(row, at) - 1) {
            int owner = sites.owner(row, at);
            cleared -= owner >= 0 ? sites.span(owner) : 0;
            if (owner == Sites.BLOCKED || (owner >= 0 && !push(owner, cleared))) {
                return false;
            }
        }
        return true;
    }

    private boolean push(int cell, int site) {
        pushes.add(cell);
        pushes.add(site);
        return pushes.size() <= 2 * mostPushed;
    }
}
