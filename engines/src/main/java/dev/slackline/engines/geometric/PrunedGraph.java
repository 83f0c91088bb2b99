package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.SOURCE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;

/** What {@link Pruning} leaves: the kept nodes in order, then the sink, each with its edges in. An edge is a sum of arcs. */
public final class PrunedGraph {
    /** A path this many softnesses behind the longest adds nothing that a double could show. */
    private static final double NEGLIGIBLE = -36;

    private final int arcCount;
    private final int[] firsts;
    private final int[] seconds;
    private final int[] nodes;
    private final int[] starts;
    private final int[] edges;
    private final int[] tails;

    private final double[] sums;
    private final double[] soft;
    private final double[] hard;
    private final double[] shares;

    PrunedGraph(int arcCount, int[] firsts, int[] seconds, int[] nodes, int[] starts, int[] edges, int[] tails) {
        this.arcCount = arcCount;
        this.firsts = firsts;
        this.seconds = seconds;
        this.nodes = nodes;
        this.starts = starts;
        this.edges = edges;
        this.tails = tails;
        sums = new double[arcCount + firsts.length];
        soft = new double[nodes.length + 1];
        hard = new double[nodes.length + 1];
        shares = new double[edges.length];
    }

    /** The nodes that keep an arrival time, rising. Do not change the array. */
    public int[] nodes() {
        return nodes;
    }

    public int edgeCount() {
        return edges.length;
    }

    /** Hears of an edge, with its ends as the program has them and its arcs in order. */
    public interface Visitor {
        void visit(int from, int to, IntList arcs);
    }

    void forEachEdge(Visitor visitor) {
        IntArrayList stack = new IntArrayList();
        for (int head = 0; head <= nodes.length; head++) {
            for (int at = starts[head]; at < starts[head + 1]; at++) {
                IntList arcs = new IntArrayList();
                for (stack.push(edges[at]); !stack.isEmpty(); ) {
                    int edge = stack.popInt();
                    if (edge < arcCount) {
                        arcs.add(edge);
                    } else {
                        stack.push(seconds[edge - arcCount]);
                        stack.push(firsts[edge - arcCount]);
                    }
                }
                visitor.visit(
                        tails[at] == SOURCE ? SOURCE : nodes[tails[at]],
                        head == nodes.length ? Program.SINK : nodes[head],
                        arcs);
            }
        }
    }

    /**
     * The smooth maximum of all paths: {@code softness * ln sum exp(length / softness)}.
     *
     * @param weights gets its slope by each arc's delay, which is the share of the paths that pass that arc
     */
    double smoothLongest(double[] delays, double softness, double[] weights) {
        add(delays);
        for (int head = 0; head <= nodes.length; head++) {
            arrive(head, softness);
        }
        double longest = soft[nodes.length];
        // The forward values have served, and make room for the flows.
        Arrays.fill(sums, 0);
        Arrays.fill(soft, 0);
        soft[nodes.length] = 1;
        for (int head = nodes.length; head >= 0; head--) {
            for (int at = starts[head]; at < starts[head + 1]; at++) {
                sums[edges[at]] = soft[head] * shares[at];
                if (tails[at] != SOURCE) {
                    soft[tails[at]] += sums[edges[at]];
                }
            }
        }
        for (int sum = firsts.length - 1; sum >= 0; sum--) {
            sums[firsts[sum]] += sums[arcCount + sum];
            sums[seconds[sum]] += sums[arcCount + sum];
        }
        System.arraycopy(sums, 0, weights, 0, arcCount);
        return longest;
    }

    private void add(double[] delays) {
        System.arraycopy(delays, 0, sums, 0, arcCount);
        for (int sum = 0; sum < firsts.length; sum++) {
            sums[arcCount + sum] = sums[firsts[sum]] + sums[seconds[sum]];
        }
    }

    double longest(double[] delays) {
        add(delays);
        for (int head = 0; head <= nodes.length; head++) {
            hard[head] = Double.NEGATIVE_INFINITY;
            for (int at = starts[head]; at < starts[head + 1]; at++) {
                hard[head] = Math.max(hard[head], sums[edges[at]] + (tails[at] == SOURCE ? 0 : hard[tails[at]]));
            }
        }
        return longest();
    }

    private void arrive(int head, double softness) {
        double most = Double.NEGATIVE_INFINITY;
        double longest = most;
        for (int at = starts[head]; at < starts[head + 1]; at++) {
            shares[at] = sums[edges[at]] + (tails[at] == SOURCE ? 0 : soft[tails[at]]);
            most = Math.max(most, shares[at]);
            longest = Math.max(longest, sums[edges[at]] + (tails[at] == SOURCE ? 0 : hard[tails[at]]));
        }
        double total = 0;
        for (int at = starts[head]; at < starts[head + 1]; at++) {
            double behind = (shares[at] - most) / softness;
            shares[at] = behind == 0 ? 1 : behind < NEGLIGIBLE ? 0 : StrictMath.exp(behind);
            total += shares[at];
        }
        for (int at = starts[head]; at < starts[head + 1]; at++) {
            shares[at] /= total;
        }
        soft[head] = total == 1 ? most : most + softness * StrictMath.log(total);
        hard[head] = longest;
    }

    /** The longest path at the last {@link #smoothLongest}. */
    double longest() {
        return hard[nodes.length];
    }
}
