package dev.slackline.engines.legalize;

import dev.slackline.engines.placement.Sites;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A stretch of free sites that Abacus fills from left to right. Cells that touch form a cluster, which sits where the
 * weighted sum of its cells' squared displacements is least. Positions are in sites from the start of the row.
 */
final class Segment {
    /** Sums over the cells of w, w d and w d², where d is the site that the cell would have the cluster start at. */
    private record Cluster(int firstCell, int span, double weight, double pull, double spread) {
        Cluster followedBy(Cluster next) {
            return new Cluster(
                    firstCell,
                    span + next.span,
                    weight + next.weight,
                    pull + next.pull - next.weight * span,
                    spread + next.spread - 2 * next.pull * span + next.weight * span * span);
        }
    }

    final int index;
    final int row;
    final int first;
    final int end;
    private final List<Cluster> clusters = new ArrayList<>();
    private final IntArrayList cells = new IntArrayList();
    private final IntArrayList spans = new IntArrayList();
    private int room;

    Segment(int index, int row, int first, int end) {
        this.index = index;
        this.row = row;
        this.first = first;
        this.end = end;
        room = end - first;
    }

    /** The sites that are promised to no cell. */
    int room() {
        return room;
    }

    void promise(int span) {
        room -= span;
    }

    /** How much the sum of weighted squares grows if this cell comes next. */
    double costOf(double site, int span, double weight) {
        Cluster merged = single(site, span, weight);
        double before = 0;
        for (int at = clusters.size() - 1; at >= 0 && collide(clusters.get(at), merged); at--) {
            before += cost(clusters.get(at));
            merged = clusters.get(at).followedBy(merged);
        }
        return cost(merged) - before;
    }

    /** Takes a cell that has been promised room. */
    void append(int cell, double site, int span, double weight) {
        Cluster merged = single(site, span, weight);
        while (!clusters.isEmpty() && collide(clusters.get(clusters.size() - 1), merged)) {
            merged = clusters.remove(clusters.size() - 1).followedBy(merged);
        }
        clusters.add(merged);
        cells.add(cell);
        spans.add(span);
    }

    void seatAll(Sites sites, IntPredicate mirrored) {
        int last = cells.size();
        for (int next = clusters.size(); next > 0; next--) {
            Cluster cluster = clusters.get(next - 1);
            int site = start(cluster);
            for (int at = cluster.firstCell(); at < last; at++) {
                sites.seat(cells.getInt(at), row, site, spans.getInt(at), mirrored.test(cells.getInt(at)));
                site += spans.getInt(at);
            }
            last = cluster.firstCell();
        }
    }

    private Cluster single(double site, int span, double weight) {
        return new Cluster(cells.size(), span, weight, weight * site, weight * site * site);
    }

    private boolean collide(Cluster left, Cluster right) {
        return start(left) + left.span() > start(right);
    }

    private int start(Cluster cluster) {
        return (int) Math.max(first, Math.min(end - cluster.span(), Math.rint(cluster.pull() / cluster.weight())));
    }

    private double cost(Cluster cluster) {
        double site = start(cluster);
        return Math.max(0, cluster.weight() * site * site - 2 * cluster.pull() * site + cluster.spread());
    }
}
