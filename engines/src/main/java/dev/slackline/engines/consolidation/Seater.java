package dev.slackline.engines.consolidation;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.stream.IntStream;

/** Seats cells one by one on the nearest site that suits them, keeping back the columns that the cells to come will need. */
final class Seater {
    private final Board board;
    private final Platform platform;

    /** By domain: the cells to come, less the free sites of its columns. */
    private final Int2IntOpenHashMap lack = new Int2IntOpenHashMap();

    /** Columns that no domain needs, for logic and then for registers. */
    private final int[] spare = new int[2];

    /** Throws {@code overfull} if there are too few columns or clocks. */
    Seater(Board board) {
        this.board = board;
        platform = board.platform;
        IntStream.range(0, board.cells()).forEach(cell -> lack.addTo(board.domain(cell), 1));
        IntStream.range(0, platform.columns()).forEach(column -> spare[platform.holdsRegisters(column) ? 1 : 0]++);
        lack.keySet().forEach(domain -> spare[kind(domain)] -= needed(domain));
        for (int kind = 0; kind < 2; kind++) {
            if (spare[kind] < 0) {
                throw new InputException(
                        Refusal.OVERFULL,
                        "The platform lacks " + -spare[kind] + (kind == 0 ? " logic" : " register")
                                + " columns for this design. Give it more tiles, or make one with `slackline platform`.");
            }
        }
        long clocks = lack.keySet()
                .intStream()
                .filter(domain -> domain >= Fabric.FIRST_CLOCK)
                .count();
        if (clocks > platform.clocks()) {
            throw new InputException(
                    Refusal.OVERFULL,
                    "The registers have " + clocks + " clocks, and the platform " + platform.clocks()
                            + ". Raise its clocks.");
        }
    }

    private static int kind(int domain) {
        return domain == Fabric.LOGIC ? 0 : 1;
    }

    private int needed(int domain) {
        return Math.max(0, lack.get(domain) + platform.depth() - 1) / platform.depth();
    }

    /** Returns false if every tile with room has all the clocks that it can. */
    boolean seat(int cell, double x, double y, boolean thrifty) {
        int domain = board.domain(cell);
        int site = thrifty ? nearest(domain, x, y, false) : NONE;
        if (site == NONE) {
            site = nearest(domain, x, y, needed(domain) > 0 || spare[kind(domain)] > 0);
        }
        if (site == NONE) {
            return false;
        }
        int opened = board.fill(site / platform.depth()) == 0 ? 1 : 0;
        int before = needed(domain);
        lack.addTo(domain, -opened * platform.depth());
        spare[kind(domain)] += before - needed(domain) - opened;
        board.put(cell, site);
        return true;
    }

    private int nearest(int domain, double x, double y, boolean mayOpen) {
        int home = platform.tileOf(platform.siteNear(x, y) / platform.depth());
        double step = Math.min(platform.tileWidth(), platform.tileHeight());
        double least = Double.POSITIVE_INFINITY;
        int best = NONE;
        for (int steps = 0; steps < Math.max(platform.across(), platform.up()) && (steps - 1) * step < least; steps++) {
            for (int tile : platform.ring(home, steps)) {
                for (int column = tile * platform.pattern().length();
                        column < (tile + 1) * platform.pattern().length();
                        column++) {
                    int site = board.serves(column, domain) || (mayOpen && board.mayOpen(column, domain))
                            ? board.freeSite(column, y)
                            : NONE;
                    double distance =
                            site == NONE ? least : Math.abs(platform.x(site) - x) + Math.abs(platform.y(site) - y);
                    if (distance < least) {
                        least = distance;
                        best = site;
                    }
                }
            }
        }
        return best;
    }
}
