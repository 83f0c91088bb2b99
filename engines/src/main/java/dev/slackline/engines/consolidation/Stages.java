package dev.slackline.engines.consolidation;

import dev.slackline.engines.job.Job;
import dev.slackline.engines.platform.Platform;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The order in which a consolidation puts its changes to the referee. */
final class Stages {
    private final Job job;
    private final Board board;
    private final Platform platform;
    private final Referee referee;
    private final Evictions evictions;
    private final ColumnPacking packing;
    private final SiteSwaps swaps;
    private final int[] domains;

    Stages(Job job, Board board, Referee referee) {
        this.job = job;
        this.board = board;
        this.referee = referee;
        platform = board.platform;
        BoardNets wiring = new BoardNets(job.analysis().design(), board);
        evictions = new Evictions(board, wiring);
        packing = new ColumnPacking(board, wiring);
        swaps = new SiteSwaps(board, wiring);
        domains = board.domains();
    }

    void run(int round) {
        emptiestFirst(
                "spines " + round,
                platform.spines(),
                spine -> Arrays.stream(evictions.tilesOf(spine))
                        .map(board::tileFill)
                        .sum(),
                spine -> referee.attempt(() -> evictions.emptySpine(spine)));
        eachTile("tiles " + round, tile -> referee.attempt(() -> evictions.emptyTile(tile)));
        // A register column costs clock power too, so the clocks spend the budget before logic does.
        for (int at = domains.length - 1; at >= 0; at--) {
            int domain = domains[at];
            eachTile("columns " + round + "." + (domains.length - at), tile -> shrink(tile, domain));
        }
        eachTile("assignment " + round, tile -> {
            boolean assigned = referee.attempt(() -> {
                packing.assign(tile, true);
                packing.assign(tile, false);
                return swap(tile);
            });
            if (!assigned) {
                referee.attempt(() -> swap(tile));
            }
        });
    }

    private boolean swap(int tile) {
        swaps.improve(tile);
        return true;
    }

    private void eachTile(String stage, IntConsumer work) {
        emptiestFirst(stage, platform.tiles(), board::tileFill, work);
    }

    private void emptiestFirst(String stage, int parts, IntUnaryOperator fill, IntConsumer work) {
        int[] fills = IntStream.range(0, parts).map(fill).toArray();
        List<Integer> order = IntStream.range(0, parts)
                .filter(part -> fills[part] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(part -> fills[part]))
                .toList();
        for (int at = 0; at < order.size(); at++) {
            job.step(stage, at, order.size());
            work.accept(order.get(at));
        }
    }

    /** Frees a domain's columns in a tile, and then in the window of three tiles by three around it. */
    private void shrink(int middle, int domain) {
        boolean drained = true;
        while (drained) {
            drained = referee.attempt(() -> packing.drain(middle, domain));
        }
        int[] window = IntStream.concat(IntStream.of(middle), Arrays.stream(platform.ring(middle, 1)))
                .toArray();
        BitSet refused = new BitSet();
        for (List<ColumnCount.Transfer> plan = plan(window, domain, refused);
                !plan.isEmpty();
                plan = plan(window, domain, refused)) {
            List<ColumnCount.Transfer> transfers = plan;
            int from = transfers.get(0).from();
            int columns = board.columns(window[from], domain).length;
            boolean kept = referee.attempt(() -> {
                transfers.forEach(
                        transfer -> evictions.send(window[from], window[transfer.to()], domain, transfer.count()));
                return board.columns(window[from], domain).length < columns || packing.drain(window[from], domain);
            });
            refused.set(from, !kept);
        }
    }

    private List<ColumnCount.Transfer> plan(int[] window, int domain, BitSet refused) {
        int across = platform.across();
        return ColumnCount.next(
                Arrays.stream(window)
                        .map(tile -> Arrays.stream(board.columns(tile, domain))
                                .map(board::fill)
                                .sum())
                        .toArray(),
                platform.depth(),
                (a, b) -> Math.abs(window[a] % across - window[b] % across)
                        + Math.abs(window[a] / across - window[b] / across),
                tile -> !refused.get(tile));
    }
}
