package dev.slackline.engines.timing.wire;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Columns;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;

/**
 * A rectilinear Steiner tree, grown as Prim's is, except that a point may join anywhere in the box of an edge already
 * there. It is the shortest for up to three points, and never longer than the spanning tree. It depends on the set of
 * points, not on their order. Reusable.
 */
public final class SteinerTree {
    /** Above this, comparing all pairs costs too much: points join near their parents in a spanning tree. */
    private static final int MOST_FOR_PRIM = 256;

    private final SpanningTree spanning = new SpanningTree();
    private final IntArrayList pending = new IntArrayList();
    private final IntComparator byPosition = this::comparePositions;
    private double[] xs = new double[16];
    private double[] ys = new double[16];
    /** A node's edge leads to its parent. The first node is its own. */
    private int[] parents = new int[16];

    private int[] nearestEdges = new int[16];
    private int[] lastChildren = new int[0];
    private double[] distances = new double[16];
    private final IntArrayList joined = new IntArrayList();
    private int nodeCount;

    public void clear() {
        nodeCount = 0;
    }

    /** Adds a point before {@link #build}, and returns its node. */
    public int add(double x, double y) {
        xs = Columns.fit(xs, nodeCount + 1);
        ys = Columns.fit(ys, nodeCount + 1);
        parents = Columns.fit(parents, nodeCount + 1, 0);
        xs[nodeCount] = x;
        ys[nodeCount] = y;
        return nodeCount++;
    }

    public void build() {
        pending.clear();
        joined.clear();
        for (int node = 0; node < nodeCount; node++) {
            pending.add(node);
        }
        if (pending.isEmpty()) {
            return;
        }
        IntArrays.quickSort(pending.elements(), 0, pending.size(), byPosition);
        int first = pending.getInt(0);
        parents[first] = first;
        joined.add(first);
        if (nodeCount <= MOST_FOR_PRIM) {
            joinNearestFirst();
        } else {
            joinAlongSpanningTree();
        }
    }

    public int nodeCount() {
        return joined.size();
    }

    /** The nodes, Steiner points among them, in an order that depends only on their positions. */
    public int node(int index) {
        return joined.getInt(index);
    }

    public double x(int node) {
        return xs[node];
    }

    public double y(int node) {
        return ys[node];
    }

    public int parent(int node) {
        return parents[node];
    }

    /** Of the edge to the node's parent. */
    public double length(int node) {
        return Math.abs(xs[node] - xs[parents[node]]) + Math.abs(ys[node] - ys[parents[node]]);
    }

    public double totalLength() {
        double total = 0;
        for (int index = 0; index < joined.size(); index++) {
            total += length(joined.getInt(index));
        }
        return total;
    }

    private void joinNearestFirst() {
        nearestEdges = Columns.fit(nearestEdges, nodeCount, 0);
        distances = Columns.fit(distances, nodeCount);
        int first = pending.removeInt(0);
        for (int index = 0; index < pending.size(); index++) {
            setNearest(pending.getInt(index), first);
        }
        while (!pending.isEmpty()) {
            int best = 0;
            for (int index = 1; index < pending.size(); index++) {
                best = distances[pending.getInt(index)] < distances[pending.getInt(best)] ? index : best;
            }
            int point = pending.removeInt(best);
            int split = nearestEdges[point];
            int firstNew = joined.size();
            join(point, split);
            for (int index = 0; index < pending.size(); index++) {
                int other = pending.getInt(index);
                // Splitting an edge shrinks its box, so a point that was nearest to it must look at all edges again.
                boolean lost = nearestEdges[other] == split;
                int edge = nearestEdge(other, lost ? 0 : firstNew);
                if (lost || distance(other, edge) < distances[other]) {
                    setNearest(other, edge);
                }
            }
        }
    }

    /** Each point tries the edges around its parent in the spanning tree, so it costs no more than it does there. */
    private void joinAlongSpanningTree() {
        spanning.clear();
        lastChildren = Columns.fit(lastChildren, pending.size(), 0);
        for (int index = 0; index < pending.size(); index++) {
            int point = pending.getInt(index);
            spanning.add(xs[point], ys[point]);
            lastChildren[point] = point;
        }
        spanning.build();
        for (int index = 1; index < pending.size(); index++) {
            int point = pending.getInt(spanning.point(index));
            int parent = pending.getInt(spanning.parent(spanning.point(index)));
            int sibling = lastChildren[parent];
            join(
                    point,
                    nearer(point, nearer(point, parent, parents[parent]), nearer(point, sibling, parents[sibling])));
            lastChildren[parent] = point;
        }
    }

    private int nearer(int point, int edge, int otherEdge) {
        return distance(point, otherEdge) < distance(point, edge) ? otherEdge : edge;
    }

    private void setNearest(int point, int edge) {
        nearestEdges[point] = edge;
        distances[point] = distance(point, edge);
    }

    private int nearestEdge(int point, int fromIndex) {
        int best = NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int index = fromIndex; index < joined.size(); index++) {
            double distance = distance(point, joined.getInt(index));
            if (distance < least) {
                least = distance;
                best = joined.getInt(index);
            }
        }
        return best;
    }

    private double distance(int point, int edge) {
        return Math.abs(xs[point] - nearest(xs, point, edge)) + Math.abs(ys[point] - nearest(ys, point, edge));
    }

    private double nearest(double[] axis, int point, int edge) {
        double a = axis[edge];
        double b = axis[parents[edge]];
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), axis[point]));
    }

    private void join(int point, int edge) {
        double x = nearest(xs, point, edge);
        double y = nearest(ys, point, edge);
        int parent = parents[edge];
        int at;
        if (x == xs[edge] && y == ys[edge]) {
            at = edge;
        } else if (x == xs[parent] && y == ys[parent]) {
            at = parent;
        } else {
            at = add(x, y);
            parents[at] = parent;
            parents[edge] = at;
            joined.add(at);
        }
        parents[point] = at;
        joined.add(point);
    }

    private int comparePositions(int a, int b) {
        int order = Double.compare(xs[a], xs[b]);
        return order != 0 ? order : Double.compare(ys[a], ys[b]);
    }
}
