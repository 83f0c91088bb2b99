package dev.slackline.engines.legalize;

import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Orientation;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Sites;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/** Cells that span several rows. Each takes the nearest free place, and is an obstacle to the packing of the others. */
final class TallCells {
    private final Placement placement;
    private final Sites sites;
    private final Rows rows;

    TallCells(Placement placement, Sites sites) {
        this.placement = placement;
        this.sites = sites;
        rows = sites.rows();
    }

    /** Leaves a cell where it is if it may stay, and returns whether it has. */
    boolean keep(Wish wish) {
        boolean stays = sites.isLegalAt(wish.cell());
        if (stays) {
            sites.block(sites.outlines().box(wish.cell()));
        }
        return stays;
    }

    /** Returns false if there is no room. */
    boolean place(Wish wish) {
        Floorplan.Box best = null;
        for (PrimitiveIterator.OfInt levels = rows.levelsAround(wish.y()); levels.hasNext(); ) {
            int level = levels.nextInt();
            for (int index = rows.firstRow(level); index < rows.firstRow(level + 1); index++) {
                best = nearer(wish, rows.get(index), best);
            }
        }
        if (best == null) {
            return false;
        }
        boolean upright = rows.get(rows.rowAt(best.left(), best.bottom())).upright();
        Orientation turned = Orientation.inRow(
                upright, placement.location(wish.cell()).orientation().isMirrored());
        placement.place(
                wish.cell(), new Placement.Location(best.left(), best.bottom(), turned, Placement.Status.PLACED));
        sites.block(best);
        return true;
    }

    private Floorplan.@Nullable Box nearer(Wish wish, Row row, Floorplan.@Nullable Box best) {
        // An even number of rows has the same rail at both edges. It is taken to be the one at an upright row's foot.
        if (row.isEven(wish.height()) && !row.upright()) {
            return best;
        }
        int wanted = row.siteNear(wish.x(), row.span(wish.width()));
        for (int away = 0; away < row.sites(); away++) {
            boolean hopeful = false;
            for (int site : new int[] {wanted - away, wanted + away}) {
                Floorplan.Box box = Floorplan.Box.at(row.siteX(site), row.y(), wish.width(), wish.height());
                if (best == null || squared(wish, box) < squared(wish, best)) {
                    hopeful = true;
                    best = rows.carry(box) && sites.isFree(box) ? box : best;
                }
            }
            if (!hopeful) {
                break;
            }
        }
        return best;
    }

    private static double squared(Wish wish, Floorplan.Box box) {
        return (box.left() - wish.x()) * (box.left() - wish.x())
                + (box.bottom() - wish.y()) * (box.bottom() - wish.y());
    }
}
