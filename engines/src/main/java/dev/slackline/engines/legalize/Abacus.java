package dev.slackline.engines.legalize;

import dev.slackline.engines.placement.Row;
import dev.slackline.engines.placement.Rows;
import dev.slackline.engines.placement.Sites;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Packs cells of one row's height. They come in order of x, and each joins the segment where it adds least to the
 * weighted squares of all displacements. Cells may be promised their nearest segment first, so that none that comes
 * before them can take their room.
 */
final class Abacus {
    private final Rows rows;
    private final List<Segment> segments = new ArrayList<>();
    private final IntArrayList levelStarts = IntArrayList.of(0);
    /** By cell, the index of its segment. */
    private final Int2IntOpenHashMap promised = new Int2IntOpenHashMap();

    Abacus(Sites sites) {
        rows = sites.rows();
        for (int level = 0; level < rows.levels(); level++) {
            for (int row = rows.firstRow(level); row < rows.firstRow(level + 1); row++) {
                for (int site = 0, first = 0; site <= rows.get(row).sites(); site++) {
                    if (sites.owner(row, site) != Sites.FREE) {
                        if (site > first) {
                            segments.add(new Segment(segments.size(), row, first, site));
                        }
                        first = site + 1;
                    }
                }
            }
            levelStarts.add(segments.size());
        }
    }

    /** Before any is added. Returns false if no segment has room. */
    boolean promise(Wish wish) {
        Segment segment = cheapest(wish);
        if (segment != null) {
            promise(wish, segment);
        }
        return segment != null;
    }

    /** Promises the segment that the cell has in another packing of the same sites. */
    void promiseAs(Abacus other, Wish wish) {
        promise(wish, segments.get(other.promised.get(wish.cell())));
    }

    private void promise(Wish wish, Segment segment) {
        segment.promise(rows.get(segment.row).span(wish.width()));
        promised.put(wish.cell(), segment.index);
    }

    /** Takes the cells from left to right. Returns false if no segment has room. */
    boolean add(Wish wish) {
        if (!promised.containsKey(wish.cell()) && !promise(wish)) {
            return false;
        }
        Segment segment = segments.get(promised.get(wish.cell()));
        Row row = rows.get(segment.row);
        segment.append(wish.cell(), (wish.x() - row.x()) / row.step(), row.span(wish.width()), wish.weight());
        return true;
    }

    void seatAll(Sites sites, IntPredicate mirrored) {
        segments.forEach(segment -> segment.seatAll(sites, mirrored));
    }

    private @Nullable Segment cheapest(Wish wish) {
        Segment best = null;
        double least = Double.POSITIVE_INFINITY;
        for (PrimitiveIterator.OfInt levels = rows.levelsAround(wish.y()); levels.hasNext(); ) {
            int level = levels.nextInt();
            double across = wish.weight() * square(rows.levelY(level) - wish.y());
            if (across >= least) {
                break;
            }
            for (Segment segment : segments.subList(levelStarts.getInt(level), levelStarts.getInt(level + 1))) {
                double cost = across + costAlong(wish, segment, least - across);
                if (cost < least) {
                    least = cost;
                    best = segment;
                }
            }
        }
        return best;
    }

    /** Infinite if the cell does not fit, or is sure to cost more than {@code bound}. */
    private double costAlong(Wish wish, Segment segment, double bound) {
        Row row = rows.get(segment.row);
        int span = row.span(wish.width());
        double outside =
                Math.max(0, Math.max(row.siteX(segment.first) - wish.x(), wish.x() - row.siteX(segment.end - span)));
        if (row.height() != wish.height() || segment.room() < span || wish.weight() * square(outside) >= bound) {
            return Double.POSITIVE_INFINITY;
        }
        return square(row.step()) * segment.costOf((wish.x() - row.x()) / row.step(), span, wish.weight());
    }

    private static double square(double value) {
        return value * value;
    }
}
