package dev.slackline.engines.operating;

import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The regions of the die, in the order in which they were set. For each field, the last that holds a point counts. Immutable. */
final class Regions {
    static final Regions EMPTY = new Regions(List.of());

    /** A region that covers more bins than this is asked about every point, and takes no room in them. */
    private static final int MOST_BINS_EACH = 64;

    private final List<Region> all;
    private final Region.Box bounds;
    private final int side;
    private final IntArrayList[] bins;
    private final IntArrayList wide = new IntArrayList();

    private Regions(List<Region> all) {
        this.all = all;
        bounds = all.stream()
                .map(Region::box)
                .reduce((a, b) -> new Region.Box(
                        Math.min(a.left(), b.left()),
                        Math.min(a.bottom(), b.bottom()),
                        Math.max(a.right(), b.right()),
                        Math.max(a.top(), b.top())))
                .orElse(new Region.Box(0, 0, 1, 1));
        side = 1 + (int) Math.sqrt(all.size());
        bins = new IntArrayList[side * side];
        Arrays.setAll(bins, bin -> new IntArrayList(0));
        IntStream.range(0, all.size()).forEach(this::file);
    }

    private void file(int index) {
        Region.Box box = all.get(index).box();
        int left = column(box.left());
        int right = column(box.right());
        int bottom = row(box.bottom());
        int top = row(box.top());
        if ((right - left + 1) * (top - bottom + 1) > MOST_BINS_EACH) {
            wide.add(index);
            return;
        }
        for (int row = bottom; row <= top; row++) {
            for (int column = left; column <= right; column++) {
                bins[side * row + column].add(index);
            }
        }
    }

    private int column(double x) {
        return Math.min(side - 1, (int) (side * ((x - bounds.left()) / (bounds.right() - bounds.left()))));
    }

    private int row(double y) {
        return Math.min(side - 1, (int) (side * ((y - bounds.bottom()) / (bounds.top() - bounds.bottom()))));
    }

    List<Region> all() {
        return all;
    }

    /** What a later region with the same box overrides is dropped, so a stream of updates does not grow the list. */
    Regions with(List<Region> added) {
        List<Region> stated = Stream.concat(all.stream(), added.stream()).toList();
        Map<Region.Box, OperatingPoint> later = new HashMap<>();
        ArrayDeque<Region> kept = new ArrayDeque<>();
        for (int index = stated.size() - 1; index >= 0; index--) {
            Region region = stated.get(index);
            OperatingPoint overridden = later.getOrDefault(region.box(), OperatingPoint.UNSET);
            OperatingPoint left = region.point().without(overridden);
            later.put(region.box(), overridden.over(left));
            if (!left.isUnset()) {
                kept.push(new Region(region.box(), left));
            }
        }
        return new Regions(List.copyOf(kept));
    }

    Regions without(Region.Box box) {
        return new Regions(
                all.stream().filter(region -> !region.box().equals(box)).toList());
    }

    OperatingPoint at(double x, double y) {
        OperatingPoint point = OperatingPoint.UNSET;
        if (bounds.holds(x, y)) {
            IntArrayList near = new IntArrayList(bins[side * row(y) + column(x)]);
            near.addAll(wide);
            near.sort(null);
            for (int index = 0; index < near.size(); index++) {
                Region region = all.get(near.getInt(index));
                point = region.box().holds(x, y) ? region.point().over(point) : point;
            }
        }
        return point;
    }
}
