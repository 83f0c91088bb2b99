package dev.slackline.engines.consolidation;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import dev.slackline.engines.quadratic.Hypergraph;

/** Shortens wires by swapping cells of one domain, or by moving one to a free site of a column that its domain has. */
final class SiteSwaps {
    /** How many sites around a cell's best place are tried. */
    private static final int REACH = 2;

    /** In µm. A smaller gain is rounding. */
    private static final double LEAST_GAIN = 1e-6;

    private final Board board;
    private final BoardNets wiring;

    SiteSwaps(Board board, BoardNets wiring) {
        this.board = board;
        this.wiring = wiring;
    }

    void improve(int tile) {
        for (int cell : board.platform.columnsOf(tile).flatMap(board::cellsIn).toArray()) {
            Platform platform = board.platform;
            double x = wiring.best(cell, Hypergraph.X);
            double y = wiring.best(cell, Hypergraph.Y);
            // Register columns are far apart.
            int reach = board.domain(cell) == Fabric.LOGIC
                    ? REACH
                    : Math.max(REACH, platform.pattern().length() / 2);
            double now = wiring.length(cell, board.site(cell));
            double most = LEAST_GAIN;
            int best = NONE;
            for (int dx = -reach; dx <= reach; dx++) {
                for (int dy = -REACH; dy <= REACH; dy++) {
                    int site = platform.siteNear(x + dx * platform.siteWidth(), y + dy * platform.siteHeight());
                    double gain = site != board.site(cell) && board.serves(site / platform.depth(), board.domain(cell))
                            ? gain(cell, site, now)
                            : 0;
                    if (gain > most) {
                        most = gain;
                        best = site;
                    }
                }
            }
            if (best != NONE) {
                exchange(cell, best);
            }
        }
    }

    /** A net of both cells counts twice, but a swap hardly changes it. */
    private double gain(int cell, int site, double now) {
        int other = board.occupant(site);
        if (other == NONE) {
            return now - wiring.length(cell, site);
        }
        int from = board.site(cell);
        double before = now + wiring.length(other, site);
        int mark = board.mark();
        exchange(cell, site);
        double after = wiring.length(cell, site) + wiring.length(other, from);
        board.undoTo(mark);
        return before - after;
    }

    private void exchange(int cell, int site) {
        int other = board.occupant(site);
        int from = board.site(cell);
        if (other != NONE) {
            board.put(other, NONE);
        }
        board.put(cell, site);
        if (other != NONE) {
            board.put(other, from);
        }
    }
}
