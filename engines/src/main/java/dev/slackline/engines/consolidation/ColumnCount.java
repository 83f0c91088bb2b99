package dev.slackline.engines.consolidation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The paper's plan for fewer columns of one domain in a window of tiles. A tile's extra is what its last column holds. */
final class ColumnCount {
    record Transfer(int from, int to, int count) {}

    private ColumnCount() {}

    /**
     * Sends the smallest extra to the nearest tiles that have one, which frees a column. Empty once no fewer columns would do.
     *
     * @param counts each tile's cells
     * @param mayGive false for a tile whose transfers have been refused
     */
    static List<Transfer> next(int[] counts, int depth, IntBinaryOperator distance, IntPredicate mayGive) {
        List<Integer> partial = IntStream.range(0, counts.length)
                .filter(tile -> counts[tile] % depth > 0)
                .boxed()
                .sorted(Comparator.comparingInt(tile -> counts[tile] % depth))
                .toList();
        int room =
                partial.stream().mapToInt(tile -> depth - counts[tile] % depth).sum();
        int from = partial.stream().filter(mayGive::test).findFirst().orElse(-1);
        List<Transfer> transfers = new ArrayList<>();
        if (room < depth || from < 0) {
            return transfers;
        }
        int extra = counts[from] % depth;
        for (int to : partial.stream()
                .sorted(Comparator.comparingInt(tile -> distance.applyAsInt(from, tile)))
                .toList()) {
            if (to != from && extra > 0) {
                int count = Math.min(extra, depth - counts[to] % depth);
                transfers.add(new Transfer(from, to, count));
                extra -= count;
            }
        }
        return transfers;
    }
}
