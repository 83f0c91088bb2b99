package dev.slackline.engines.consolidation;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Arranges the cells of one tile in its columns. */
final class ColumnPacking {
    private final Board board;
    private final BoardNets wiring;
    private final Platform platform;
    private final int[] domains;

    private record Bin(IntList cells, IntList rows) {}

    ColumnPacking(Board board, BoardNets wiring) {
        this.board = board;
        this.wiring = wiring;
        platform = board.platform;
        domains = board.domains();
    }

    /** Empties a domain's emptiest column into its others, if they have room. */
    boolean drain(int tile, int domain) {
        int[] columns = board.columns(tile, domain);
        if (Arrays.stream(columns)
                        .map(column -> platform.depth() - board.fill(column))
                        .sum()
                < platform.depth()) {
            return false;
        }
        int emptiest = Arrays.stream(columns)
                .boxed()
                .min(Comparator.comparingInt(board::fill))
                .orElseThrow();
        int[] others =
                Arrays.stream(columns).filter(column -> column != emptiest).toArray();
        for (int cell : board.cellsIn(emptiest).toArray()) {
            wiring.seat(cell, others);
        }
        return true;
    }

    /** Cuts each domain's cells, from the left, into bins of a column each, and matches the bins to the columns of their kind. */
    void assign(int tile, boolean registers) {
        List<Bin> bins = new ArrayList<>();
        for (int domain : domains) {
            int[] cells = registers == (domain == Fabric.LOGIC) ? new int[0] : board.cellsIn(tile, domain);
            for (int first = 0; first < cells.length; first += platform.depth()) {
                bins.add(bin(Arrays.copyOfRange(cells, first, Math.min(cells.length, first + platform.depth()))));
            }
        }
        if (bins.isEmpty()) {
            return;
        }
        int[] columns = platform.columnsOf(tile)
                .filter(column -> platform.holdsRegisters(column) == registers)
                .toArray();
        int[] chosen = Solvers.match(bins.stream()
                .map(bin -> Arrays.stream(columns)
                        .mapToDouble(column -> IntStream.range(0, bin.cells().size())
                                .mapToDouble(at -> wiring.length(
                                        bin.cells().getInt(at),
                                        column * platform.depth() + bin.rows().getInt(at)))
                                .sum())
                        .toArray())
                .toArray(double[][]::new));
        bins.forEach(bin -> bin.cells().forEach(cell -> board.put(cell, NONE)));
        for (int index = 0; index < bins.size(); index++) {
            Bin bin = bins.get(index);
            for (int at = 0; at < bin.cells().size(); at++) {
                board.put(
                        bin.cells().getInt(at),
                        columns[chosen[index]] * platform.depth() + bin.rows().getInt(at));
            }
        }
    }

    /** Keeps the cells' order in height, and their rows where those are free. */
    private Bin bin(int[] members) {
        IntList cells = new IntArrayList(members);
        cells.sort((a, b) -> Integer.compare(board.site(a) % platform.depth(), board.site(b) % platform.depth()));
        IntList rows = new IntArrayList();
        int row = -1;
        for (int at = 0; at < cells.size(); at++) {
            row = Math.min(
                    Math.max(row + 1, board.site(cells.getInt(at)) % platform.depth()),
                    platform.depth() - cells.size() + at);
            rows.add(row);
        }
        return new Bin(cells, rows);
    }
}
