package dev.slackline.engines.sizing;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.design.Areas;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import org.jspecify.annotations.Nullable;

/** Changes cells so that it can be undone, and once the cells are seated, so that the placement stays legal. */
final class CellSwaps {

    private static final int MOST_PUSHED = 6;

    /** A state to return to. */
    record Mark(long journal, int sites, long area) {}

    private final Netlist netlist;
    private final Journal journal;
    private @Nullable Sites sites;
    private @Nullable Seating seating;
    private long area;

    CellSwaps(Design design) {
        netlist = design.netlist();
        journal = design.journal();
        area = Areas.steps(netlist);
    }

    double area() {
        return Areas.of(area);
    }

    /** From now on. Earlier marks are void. */
    void seatOn(Sites legal) {
        sites = legal;
        seating = new Seating(legal, MOST_PUSHED);
    }

    Mark mark() {
        return new Mark(journal.position(), sites == null ? 0 : sites.mark(), area);
    }

    void undoTo(Mark mark) {
        if (sites != null) {
            sites.undoTo(mark.sites());
        }
        journal.undoTo(mark.journal());
        area = mark.area();
    }

    /** Changes nothing and returns false if a wider cell finds no room nearby. */
    boolean swap(Unit unit, Cell cell) {
        Mark before = mark();
        for (int instance : unit.instances()) {
            if (!swap(instance, cell)) {
                undoTo(before);
                return false;
            }
        }
        return true;
    }

    boolean swap(int instance, Cell cell) {
        Cell old = netlist.cell(instance);
        if (old.equals(cell)) {
            return true;
        }
        area += Areas.steps(cell) - Areas.steps(old);
        Sites on = sites;
        int oldWidth = on == null ? 0 : on.outlines().width(instance);
        netlist.replaceCell(instance, cell);
        if (on == null || on.outlines().width(instance) == oldWidth) {
            return true;
        }
        if (!on.isMovable(instance)) {
            return false;
        }
        int mark = on.mark();
        int x = on.x(instance);
        int y = on.y(instance);
        boolean mirrored = on.isMirrored(instance);
        on.lift(instance);
        boolean seated = requireNonNull(seating).seatNear(instance, x, y, mirrored);
        if (seated) {
            on.write(mark);
        }
        return seated;
    }
}
