package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Seating;
import dev.slackline.engines.placement.Sites;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Moves one cell to where its wires cost less: into a gap, between neighbours that give way, or in another's place. */
final class CellDescent {
    /** Random places tried around the optimum and on the way to it, since the optimum itself is seldom free. */
    private static final int TRIES = 8;
    /** In µm of half perimeter. A smaller gain is not worth a changed cell. */
    private static final double LEAST_GAIN = 0.02;

    /** How a cell gets its place. */
    private enum Way {
        PUSH,
        GAP,
        SWAP
    }

    private static final List<Way> WAYS = List.of(Way.values());

    private record Move(Way way, int row, int site, boolean mirrored) {}

    private final Sites sites;
    private final Rows rows;
    private final Seating seating;
    private final Nets nets;
    private final Pulls pulls;
    private final WireCost cost;
    private final SplittableRandom random;
    private final double unitsPerUm;
    private @Nullable Move best;
    private double least;

    CellDescent(Trials trials, Nets nets, Pulls pulls, WireCost cost) {
        sites = trials.sites();
        rows = sites.rows();
        seating = trials.seating();
        random = trials.job().random();
        unitsPerUm = trials.design().placement().floorplan().unitsPerUm();
        this.nets = nets;
        this.pulls = pulls;
        this.cost = cost;
    }

    void improve(int cell) {
        double shiftX = unitsPerUm * pulls.shift(cell, nets.xs, cost.price());
        double shiftY = unitsPerUm * pulls.shift(cell, nets.ys, cost.price());
        int height = rows.get(sites.row(cell)).height();
        best = null;
        least = -LEAST_GAIN * cost.price();
        consider(cell, sites.x(cell) + shiftX, sites.y(cell) + shiftY);
        consider(cell, sites.x(cell) + shiftX, sites.y(cell));
        boolean far = Math.abs(shiftX) + Math.abs(shiftY) > height / 2.0;
        for (int tried = 0; far && tried < TRIES; tried++) {
            double share = tried % 2 == 0 ? 1 : random.nextDouble();
            consider(
                    cell,
                    sites.x(cell) + share * shiftX + height * random.nextDouble(-1.5, 1.5),
                    sites.y(cell) + share * shiftY + height * random.nextDouble(-1.5, 1.5));
        }
        if (sites.outlines().mirrors(cell)) {
            Move from =
                    best != null ? best : new Move(Way.PUSH, sites.row(cell), sites.site(cell), sites.isMirrored(cell));
            weigh(cell, new Move(from.way(), from.row(), from.site(), !from.mirrored()));
        }
        if (best != null) {
            int mark = sites.mark();
            make(cell, best);
            cost.keep(mark);
        }
    }

    private void consider(int cell, double x, double y) {
        Row home = rows.get(sites.row(cell));
        int index = rows.rowNear(rows.levelNear(y), x);
        Row row = rows.get(index);
        if (row.height() != home.height() || row.step() != home.step()) {
            return;
        }
        int site = row.siteNear(x, sites.span(cell));
        if (index == sites.row(cell) && site == sites.site(cell)) {
            return;
        }
        boolean free = sites.isFreeFor(cell, index, site);
        for (Way way : WAYS) {
            if (!free || way == Way.PUSH) {
                weigh(cell, new Move(way, index, site, sites.isMirrored(cell)));
            }
        }
    }

    private void weigh(int cell, Move move) {
        int mark = sites.mark();
        if (!make(cell, move)) {
            sites.undoTo(mark);
            return;
        }
        double change = cost.costAndUndo(mark);
        if (change < least) {
            least = change;
            best = move;
        }
    }

    private boolean make(int cell, Move move) {
        int homeRow = sites.row(cell);
        int homeSite = sites.site(cell);
        int span = sites.span(cell);
        sites.lift(cell);
        int site = move.way() == Way.GAP ? seating.gapNear(move.row(), move.site(), span) : move.site();
        if (move.way() != Way.SWAP) {
            return site != NONE && seating.insert(cell, move.row(), site, span, move.mirrored());
        }
        int other = sites.owner(move.row(), site + span / 2);
        if (other < 0) {
            return false;
        }
        int otherSpan = sites.span(other);
        int centred = sites.site(other) + (otherSpan - span) / 2;
        sites.lift(other);
        return seating.insert(cell, move.row(), centred, span, move.mirrored())
                && seating.insert(
                        other, homeRow, homeSite + (span - otherSpan) / 2, otherSpan, sites.isMirrored(other));
    }
}
