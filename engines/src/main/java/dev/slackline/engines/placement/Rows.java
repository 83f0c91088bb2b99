package dev.slackline.engines.placement;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.layout.Technology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The floorplan's rows, from the bottom up and from left to right. Those at one height make a <em>level</em>. Rows that
 * continue each other are joined. A row that lies over lower ones, as those for double-height cells do, is left out:
 * such cells stand on the rows beneath.
 */
public final class Rows {
    private final List<Row> rows;
    private final int[] levelYs;
    private final int[] firstRows;
    private final int tallest;

    public Rows(Placement placement) {
        rows = withoutOverlays(joined(read(placement)));
        levelYs = rows.stream().mapToInt(Row::y).distinct().toArray();
        firstRows = IntStream.rangeClosed(0, rows.size())
                .filter(row -> row == 0
                        || row == rows.size()
                        || rows.get(row).y() != rows.get(row - 1).y())
                .toArray();
        tallest = rows.stream().mapToInt(Row::height).max().orElse(0);
    }

    private static List<Row> read(Placement placement) {
        Technology technology = placement.technology();
        double lowestCell = technology.macros().values().stream()
                .filter(macro -> macro.kind().startsWith("CORE") && macro.height() > 0)
                .mapToDouble(Macro::height)
                .min()
                .orElse(0);
        List<Row> rows = new ArrayList<>();
        for (Floorplan.Row row : placement.floorplan().rows()) {
            Technology.Site site = technology.sites().get(row.site());
            int height = placement.floorplan().units(site == null ? lowestCell : site.height());
            boolean fits = row.x() + (long) row.sites() * row.step() <= Integer.MAX_VALUE;
            if (fits
                    && row.sites() > 0
                    && row.step() > 0
                    && height > 0
                    && !row.orientation().isSideways()) {
                rows.add(new Row(
                        row.x(),
                        row.y(),
                        height,
                        row.step(),
                        row.sites(),
                        row.orientation().isUpright()));
            }
        }
        rows.sort(Comparator.comparingInt(Row::height).thenComparingInt(Row::y).thenComparingInt(Row::x));
        return rows;
    }

    private static List<Row> joined(List<Row> sorted) {
        List<Row> rows = new ArrayList<>();
        for (Row row : sorted) {
            Row last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
            if (last != null && continues(last, row)) {
                int sites = Math.max(last.sites(), (row.right() - last.x()) / last.step());
                rows.set(
                        rows.size() - 1,
                        new Row(last.x(), last.y(), last.height(), last.step(), sites, last.upright()));
            } else {
                rows.add(row);
            }
        }
        return rows;
    }

    private static boolean continues(Row last, Row next) {
        return last.y() == next.y()
                && last.height() == next.height()
                && last.step() == next.step()
                && last.upright() == next.upright()
                && next.x() <= last.right()
                && (next.x() - last.x()) % last.step() == 0;
    }

    /** Takes the lowest rows first. */
    private static List<Row> withoutOverlays(List<Row> byHeight) {
        NavigableMap<Integer, List<Row>> kept = new TreeMap<>();
        for (Row row : byHeight) {
            boolean overlays =
                    kept.subMap(row.y() - row.height(), false, row.y() + row.height(), false).values().stream()
                            .flatMap(List::stream)
                            .anyMatch(other -> other.y() + other.height() > row.y()
                                    && other.x() < row.right()
                                    && row.x() < other.right());
            if (!overlays) {
                kept.computeIfAbsent(row.y(), y -> new ArrayList<>()).add(row);
            }
        }
        return kept.values().stream()
                .flatMap(level -> level.stream().sorted(Comparator.comparingInt(Row::x)))
                .toList();
    }

    public int count() {
        return rows.size();
    }

    public Row get(int row) {
        return rows.get(row);
    }

    public Stream<Row> stream() {
        return rows.stream();
    }

    public int levels() {
        return levelYs.length;
    }

    public int levelY(int level) {
        return levelYs[level];
    }

    /** A level's rows run up to the next level's first. */
    public int firstRow(int level) {
        return firstRows[level];
    }

    public int levelNear(double y) {
        int above = Math.min(firstLevelFrom((long) Math.ceil(y)), levels() - 1);
        return above > 0 && y - levelYs[above - 1] <= levelYs[above] - y ? above - 1 : above;
    }

    /** The levels in order of their distance from a height. */
    public PrimitiveIterator.OfInt levelsAround(double y) {
        return new PrimitiveIterator.OfInt() {
            private int above = firstLevelFrom((long) Math.ceil(y));
            private int below = above - 1;

            @Override
            public boolean hasNext() {
                return below >= 0 || above < levels();
            }

            @Override
            public int nextInt() {
                return above == levels() || (below >= 0 && y - levelYs[below] <= levelYs[above] - y)
                        ? below--
                        : above++;
            }
        };
    }

    /** The level's row that is at, or nearest to, a point along it. */
    public int rowNear(int level, double x) {
        int row = firstRows[level];
        while (row + 1 < firstRows[level + 1]
                && x - rows.get(row).right() >= rows.get(row + 1).x() - x) {
            row++;
        }
        return row;
    }

    /** The row whose bottom edge holds this point, or {@link Netlist#NONE}. */
    public int rowAt(int x, int y) {
        int level = Arrays.binarySearch(levelYs, y);
        int row = level < 0 ? NONE : rowNear(level, x);
        return row != NONE && rows.get(row).x() <= x && x < rows.get(row).right() ? row : NONE;
    }

    /** Visits the rows that a box reaches into. */
    void forEachUnder(Floorplan.Box box, IntConsumer visit) {
        for (int row = firstRows[firstLevelFrom((long) box.bottom() - tallest + 1)];
                row < count() && rows.get(row).y() < box.top();
                row++) {
            Row under = rows.get(row);
            if (under.y() + under.height() > box.bottom() && under.x() < box.right() && box.left() < under.right()) {
                visit.accept(row);
            }
        }
    }

    /** Whether a box starts on a site, and rows cover all of it. */
    public boolean carry(Floorplan.Box box) {
        int y = box.bottom();
        do {
            int row = rowAt(box.left(), y);
            if (row == NONE || !rows.get(row).holds(box.left(), box.right() - box.left())) {
                return false;
            }
            y += rows.get(row).height();
        } while (y < box.top());
        return y == box.top();
    }

    private int firstLevelFrom(long y) {
        int found = Arrays.binarySearch(levelYs, (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, y)));
        return found < 0 ? ~found : found;
    }
}
