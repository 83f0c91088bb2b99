package dev.slackline.engines.consolidation;

import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import dev.slackline.engines.platform.Platform;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Empties a spine or a tile into the powered tiles next to it, by a flow of least cost for each domain. */
final class Evictions {
    private final Board board;
    private final BoardNets wiring;
    private final Platform platform;
    private final int[] domains;

    Evictions(Board board, BoardNets wiring) {
        this.board = board;
        this.wiring = wiring;
        platform = board.platform;
        domains = board.domains();
    }

    /** The paper's estimate on one axis: a step lengthens the nets wholly behind it, and shortens those wholly ahead. */
    static double growth(double step, int netsBelow, int netsAbove) {
        return step * (netsBelow - netsAbove);
    }

    int[] tilesOf(int spine) {
        return IntStream.range(0, platform.up())
                .map(row -> row * platform.across() + spine / 2)
                .filter(tile -> platform.spineOf(tile) == spine)
                .toArray();
    }

    boolean emptySpine(int spine) {
        return empty(tilesOf(spine), tile -> tile % platform.across() != spine / 2);
    }

    boolean emptyTile(int tile) {
        return empty(new int[] {tile}, other -> true);
    }

    /** Returns false, with the work half done, if the neighbours lack room. */
    private boolean empty(int[] tiles, IntPredicate mayReceive) {
        int[] sources =
                Arrays.stream(tiles).filter(tile -> board.tileFill(tile) > 0).toArray();
        int[] receivers = Arrays.stream(sources)
                .flatMap(tile -> Arrays.stream(platform.ring(tile, 1)))
                .filter(tile -> mayReceive.test(tile) && board.tileFill(tile) > 0)
                .distinct()
                .sorted()
                .toArray();
        if (receivers.length == 0) {
            return false;
        }
        double[][] costs =
                Arrays.stream(sources).mapToObj(tile -> costs(tile, receivers)).toArray(double[][]::new);
        for (int domain : domains) {
            int[] supplies = Arrays.stream(sources)
                    .map(tile -> board.cellsIn(tile, domain).length)
                    .toArray();
            if (Arrays.stream(supplies).sum() == 0) {
                continue;
            }
            // Columns that are powered already come first.
            int[][] sent = Solvers.transport(
                    supplies,
                    Arrays.stream(receivers)
                            .map(tile -> room(tile, domain, false))
                            .toArray(),
                    costs);
            if (sent == null) {
                sent = Solvers.transport(
                        supplies,
                        Arrays.stream(receivers)
                                .map(tile -> room(tile, domain, true))
                                .toArray(),
                        costs);
            }
            if (sent == null) {
                return false;
            }
            for (int from = 0; from < sources.length; from++) {
                for (int to = 0; to < receivers.length; to++) {
                    send(sources[from], receivers[to], domain, sent[from][to]);
                }
            }
        }
        return true;
    }

    private int room(int tile, int domain, boolean opening) {
        return platform.columnsOf(tile)
                .filter(column -> board.serves(column, domain) || (opening && board.mayOpen(column, domain)))
                .map(column -> platform.depth() - board.fill(column))
                .sum();
    }

    /** Moves the cells that lose least by it. The receiver opens a column only when those it has are full. */
    void send(int from, int to, int domain, int count) {
        if (count > 0) {
            for (int cell : Arrays.copyOf(wiring.cheapestFor(board.cellsIn(from, domain), to), count)) {
                wiring.seat(
                        cell,
                        room(to, domain, false) > 0
                                ? board.columns(to, domain)
                                : platform.columnsOf(to)
                                        .filter(column -> board.mayOpen(column, domain))
                                        .toArray());
            }
        }
    }

    /** For one cell of the tile, to each receiver. */
    private double[] costs(int tile, int[] receivers) {
        int[] cells = platform.columnsOf(tile).flatMap(board::cellsIn).toArray();
        double[] low = {platform.tileLeft(tile), platform.tileBottom(tile)};
        double[] size = {platform.tileWidth(), platform.tileHeight()};
        int[] below = new int[2];
        int[] above = new int[2];
        Arrays.stream(cells)
                .flatMap(cell -> wiring.nets(cell).intStream())
                .distinct()
                .forEach(net -> {
                    for (int axis = X; axis <= Y; axis++) {
                        double[] span = wiring.span(net, axis, cell -> platform.tileOf(board.column(cell)) == tile);
                        if (span[0] <= span[1]) {
                            below[axis] += span[1] < low[axis] ? 1 : 0;
                            above[axis] += span[0] >= low[axis] + size[axis] ? 1 : 0;
                        }
                    }
                });
        double x = Arrays.stream(cells)
                .mapToDouble(cell -> platform.x(board.site(cell)))
                .average()
                .orElseThrow();
        double y = Arrays.stream(cells)
                .mapToDouble(cell -> platform.y(board.site(cell)))
                .average()
                .orElseThrow();
        IntList neighbours = IntList.of(platform.ring(tile, 1));
        return Arrays.stream(receivers)
                .mapToDouble(to -> !neighbours.contains(to)
                        ? Double.POSITIVE_INFINITY
                        : (growth(platform.tileLeft(to) + size[X] / 2 - x, below[X], above[X])
                                        + growth(platform.tileBottom(to) + size[Y] / 2 - y, below[Y], above[Y]))
                                / cells.length)
                .toArray();
    }
}
