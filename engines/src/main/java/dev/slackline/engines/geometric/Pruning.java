package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.SINK;
import static dev.slackline.engines.geometric.Program.SOURCE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Takes arrival times out of a timing graph, after Visweswariah and Conn. A node with m edges in and n out gives way to
 * their m * n sums. That keeps every path, so the longest and any smooth maximum of them stay exactly what they were.
 */
public final class Pruning {
    /** The paper's three passes. It counts a rise and a fall for each node, so its gains are twice these. */
    public static final IntList PAPER = IntList.of(2, 1, 0);

    /** Only drops what is on no path. */
    public static final IntList NO_PASS = IntList.of();

    private final int nodeCount;
    private final int arcCount;

    // By edge. The arcs come first, and then each sum of two earlier edges.
    private final IntArrayList froms;
    private final IntArrayList tos;
    private final IntArrayList firsts = new IntArrayList();
    private final IntArrayList seconds = new IntArrayList();
    private final BitSet live = new BitSet();

    // By node, with edges that have died since.
    private final IntArrayList[] ins;
    private final IntArrayList[] outs;

    private Pruning(int nodeCount, int[] from, int[] to) {
        this.nodeCount = nodeCount;
        arcCount = from.length;
        froms = new IntArrayList(from);
        tos = new IntArrayList(to);
        ins = new IntArrayList[nodeCount];
        outs = new IntArrayList[nodeCount];
        Arrays.setAll(ins, node -> new IntArrayList(2));
        Arrays.setAll(outs, node -> new IntArrayList(2));
        for (int arc = 0; arc < arcCount; arc++) {
            link(arc);
        }
    }

    /**
     * Takes arcs from lower nodes to higher, from {@link Program#SOURCE} and to {@link Program#SINK}.
     *
     * @param thresholds for each pass, the least {@link #gain} for which it takes a node out
     */
    public static PrunedGraph of(int nodeCount, int[] from, int[] to, IntList thresholds) {
        Pruning pruning = new Pruning(nodeCount, from, to);
        pruning.dropDeadEnds();
        for (int threshold : thresholds.toIntArray()) {
            // In these two orders a tree takes as many sums as it has edges, and not that times its depth.
            for (int node = 0; node < nodeCount; node++) {
                pruning.prune(node, threshold, 1);
            }
            for (int node = nodeCount - 1; node >= 0; node--) {
                pruning.prune(node, threshold, Integer.MAX_VALUE);
            }
        }
        return pruning.graph();
    }

    /** The variables and constraints saved by taking out a node. */
    static long gain(int in, int out) {
        return in + out - (long) in * out + 1;
    }

    private void link(int edge) {
        live.set(edge);
        if (froms.getInt(edge) != SOURCE) {
            outs[froms.getInt(edge)].add(edge);
        }
        if (tos.getInt(edge) != SINK) {
            ins[tos.getInt(edge)].add(edge);
        }
    }

    private IntArrayList living(IntArrayList edges) {
        edges.removeIf(edge -> !live.get(edge));
        return edges;
    }

    private void dropDeadEnds() {
        for (int node = 0; node < nodeCount; node++) {
            if (living(ins[node]).isEmpty()) {
                outs[node].forEach(live::clear);
            }
        }
        for (int node = nodeCount - 1; node >= 0; node--) {
            if (living(outs[node]).isEmpty()) {
                ins[node].forEach(live::clear);
            }
        }
    }

    private void prune(int node, int threshold, int mostIn) {
        IntArrayList in = living(ins[node]);
        IntArrayList out = living(outs[node]);
        if (in.size() > mostIn || gain(in.size(), out.size()) < threshold) {
            return;
        }
        for (int first : in.toIntArray()) {
            for (int second : out.toIntArray()) {
                froms.add(froms.getInt(first));
                tos.add(tos.getInt(second));
                firsts.add(first);
                seconds.add(second);
                link(froms.size() - 1);
            }
        }
        in.forEach(live::clear);
        out.forEach(live::clear);
    }

    private PrunedGraph graph() {
        int[] kept = IntStream.range(0, nodeCount)
                .filter(node -> !living(ins[node]).isEmpty())
                .toArray();
        IntArrayList edges = new IntArrayList();
        int[] starts = new int[kept.length + 2];
        for (int index = 0; index < kept.length; index++) {
            edges.addAll(ins[kept[index]]);
            starts[index + 1] = edges.size();
        }
        live.stream().filter(edge -> tos.getInt(edge) == SINK).forEach(edges::add);
        starts[kept.length + 1] = edges.size();
        int[] tails = edges.intStream()
                .map(edge -> froms.getInt(edge) == SOURCE ? SOURCE : Arrays.binarySearch(kept, froms.getInt(edge)))
                .toArray();
        return new PrunedGraph(
                arcCount, firsts.toIntArray(), seconds.toIntArray(), kept, starts, edges.toIntArray(), tails);
    }
}
