package dev.slackline.engines.placement;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Orientation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Which cell is on each site. Cells are lifted and seated here, where nothing can overlap, and a change costs the
 * design nothing until it is {@linkplain #write written}. Fillers count as free sites.
 */
public final class Sites {
    public static final int FREE = -1;
    public static final int BLOCKED = -2;

    /** A log entry is the cell, and the row, site, span and mirroring that it had. */
    private static final int ENTRY = 5;

    private final Placement placement;
    private final Rows rows;
    private final Outlines outlines;
    private final int[][] owners;
    private final IntArrayList log = new IntArrayList();
    private final BitSet mirrored = new BitSet();
    private final BitSet locked = new BitSet();
    private int misfits;
    private int[] rowOf = new int[0];
    private int[] siteOf = new int[0];
    private int[] spanOf = new int[0];

    /** Starts with the blockages and obstacles alone. */
    public Sites(Placement placement, Rows rows, Outlines outlines) {
        this.placement = placement;
        this.rows = rows;
        this.outlines = outlines;
        Heap.reserve(Integer.BYTES * rows.stream().mapToLong(Row::sites).sum());
        owners = rows.stream().map(row -> new int[row.sites()]).toArray(int[][]::new);
        Arrays.stream(owners).forEach(row -> Arrays.fill(row, FREE));
        placement.floorplan().blockages().forEach(this::block);
        for (int instance : outlines.instances()) {
            if (placement.isPlaced(instance) && outlines.role(instance) == Outlines.Role.OBSTACLE) {
                block(outlines.box(instance));
            }
        }
    }

    /** Seats each cell where it stands, if it may stay there. Cells of several rows become obstacles. */
    public static Sites asPlaced(Placement placement, Rows rows, Outlines outlines) {
        Sites sites = new Sites(placement, rows, outlines);
        for (int instance : outlines.instances()) {
            if (outlines.role(instance) == Outlines.Role.CELL) {
                sites.seatInPlace(instance);
            }
        }
        sites.keep();
        return sites;
    }

    private void seatInPlace(int cell) {
        if (!isLegalAt(cell)) {
            misfits++;
            return;
        }
        Placement.Location at = placement.location(cell);
        int index = rows.rowAt(at.x(), at.y());
        Row row = rows.get(index);
        if (row.height() == outlines.height(cell)) {
            seat(
                    cell,
                    index,
                    (at.x() - row.x()) / row.step(),
                    row.span(outlines.width(cell)),
                    at.orientation().isMirrored());
        } else {
            block(outlines.box(cell));
        }
    }

    /** How many cells {@link #asPlaced} could not seat. */
    public int misfits() {
        return misfits;
    }

    public Rows rows() {
        return rows;
    }

    public Outlines outlines() {
        return outlines;
    }

    /** For good: it cannot be undone. */
    public void block(Floorplan.Box box) {
        rows.forEachUnder(
                box,
                row -> Arrays.fill(
                        owners[row],
                        rows.get(row).firstSiteAfter(box.left()),
                        rows.get(row).endSiteBefore(box.right()),
                        BLOCKED));
    }

    /** A locked cell is an obstacle, though an undo still puts it back. */
    public void lock(int cell, boolean lock) {
        locked.set(cell, lock);
    }

    /** A cell, {@link #FREE} or {@link #BLOCKED}, as everything beyond the row's ends is. */
    public int owner(int row, int site) {
        int owner = site < 0 || site >= owners[row].length ? BLOCKED : owners[row][site];
        return owner >= 0 && locked.get(owner) ? BLOCKED : owner;
    }

    /** Whether nothing is on the sites under a box. */
    public boolean isFree(Floorplan.Box box) {
        boolean[] free = {true};
        rows.forEachUnder(box, row -> {
            for (int site = rows.get(row).firstSiteAfter(box.left());
                    free[0] && site < rows.get(row).endSiteBefore(box.right());
                    site++) {
                free[0] = owners[row][site] == FREE;
            }
        });
        return free[0];
    }

    /** Whether a seated cell could start at a site with no other moving. */
    public boolean isFreeFor(int cell, int row, int site) {
        for (int at = site; at < site + spanOf[cell]; at++) {
            if (owner(row, at) != FREE && owner(row, at) != cell) {
                return false;
            }
        }
        return true;
    }

    /** Whether an instance that is not seated here stands on free sites, the right way up. */
    public boolean isLegalAt(int instance) {
        Floorplan.Box box = outlines.box(instance);
        Orientation turned = placement.location(instance).orientation();
        return placement.isPlaced(instance)
                && !turned.isSideways()
                && rows.carry(box)
                && isFree(box)
                && rows.get(rows.rowAt(box.left(), box.bottom())).suits(turned.isUpright(), outlines.height(instance));
    }

    /** In square database units. */
    public double freeArea() {
        double area = 0;
        for (int row = 0; row < owners.length; row++) {
            long free =
                    Arrays.stream(owners[row]).filter(owner -> owner == FREE).count();
            area += (double) free * rows.get(row).step() * rows.get(row).height();
        }
        return area;
    }

    public boolean isMovable(int instance) {
        return isSeated(instance) && !locked.get(instance);
    }

    public boolean isSeated(int instance) {
        return instance < rowOf.length && rowOf[instance] != NONE;
    }

    public int row(int cell) {
        return rowOf[cell];
    }

    public int site(int cell) {
        return siteOf[cell];
    }

    public int span(int cell) {
        return spanOf[cell];
    }

    public boolean isMirrored(int cell) {
        return mirrored.get(cell);
    }

    public int x(int cell) {
        return rows.get(rowOf[cell]).siteX(siteOf[cell]);
    }

    public int y(int cell) {
        return rows.get(rowOf[cell]).y();
    }

    public void lift(int cell) {
        remember(cell);
        store(cell, NONE, siteOf[cell], spanOf[cell], isMirrored(cell));
    }

    /** Takes a cell that is not seated, and free sites. */
    public void seat(int cell, int row, int site, int span, boolean mirror) {
        if (cell >= rowOf.length) {
            rowOf = Columns.fit(rowOf, cell + 1, NONE);
            siteOf = Columns.fit(siteOf, cell + 1, 0);
            spanOf = Columns.fit(spanOf, cell + 1, 0);
        }
        remember(cell);
        store(cell, row, site, span, mirror);
    }

    /** Slides a cell along its row, onto sites that are free or its own. */
    public void slide(int cell, int site) {
        remember(cell);
        store(cell, rowOf[cell], site, spanOf[cell], isMirrored(cell));
    }

    /** The present state, for {@link #undoTo}. */
    public int mark() {
        return log.size() / ENTRY;
    }

    /** The cell of a change, from one mark up to a later one. A cell may come up more than once. */
    public int changed(int mark) {
        return log.getInt(ENTRY * mark);
    }

    public void undoTo(int mark) {
        int[] entries = log.elements();
        for (int at = log.size() - ENTRY; at >= ENTRY * mark; at -= ENTRY) {
            store(entries[at], entries[at + 1], entries[at + 2], entries[at + 3], entries[at + 4] != 0);
        }
        log.size(ENTRY * mark);
    }

    /** Forgets how to undo. */
    public void keep() {
        log.clear();
    }

    /** Moves the design's cells as they have moved here since a mark. */
    public void write(int since) {
        for (int change = since; change < mark(); change++) {
            int cell = changed(change);
            if (isSeated(cell)) {
                Orientation orientation =
                        Orientation.inRow(rows.get(rowOf[cell]).upright(), isMirrored(cell));
                placement.place(cell, new Placement.Location(x(cell), y(cell), orientation, Placement.Status.PLACED));
            }
        }
    }

    private void remember(int cell) {
        log.add(cell);
        log.add(rowOf[cell]);
        log.add(siteOf[cell]);
        log.add(spanOf[cell]);
        log.add(isMirrored(cell) ? 1 : 0);
    }

    private void store(int cell, int row, int site, int span, boolean mirror) {
        if (rowOf[cell] != NONE) {
            Arrays.fill(owners[rowOf[cell]], siteOf[cell], siteOf[cell] + spanOf[cell], FREE);
        }
        if (row != NONE) {
            Arrays.fill(owners[row], site, site + span, cell);
        }
        rowOf[cell] = row;
        siteOf[cell] = site;
        spanOf[cell] = span;
        mirrored.set(cell, mirror);
    }
}
