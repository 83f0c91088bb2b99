package dev.slackline.engines.datapath;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** How far across its groups each cell may stray in detailed placement: their present extent, and a standard deviation more. */
public final class Bands {
    public static final Bands NO_BANDS = new Bands(List.of(), (cell, axis) -> 0);

    /** A cell's position. */
    @FunctionalInterface
    public interface Centres {
        double of(int cell, int axis);
    }

    private record Band(double low, double high) {}

    private static final Band ANYWHERE = new Band(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** By twice a cell, plus the axis. */
    private final Int2ObjectMap<Band> bands = new Int2ObjectOpenHashMap<>();

    public Bands(List<GroupLine> lines, Centres centres) {
        for (GroupLine line : lines) {
            IntToDoubleFunction position = cell -> centres.of(cell, line.across());
            DoubleSummaryStatistics extent =
                    line.cells().intStream().mapToDouble(position).summaryStatistics();
            double margin = Math.sqrt(line.variance(position));
            Band band = new Band(extent.getMin() - margin, extent.getMax() + margin);
            line.cells().forEach(cell -> bands.put(2 * cell + line.across(), band));
        }
    }

    public double clamp(int cell, int axis, double position) {
        Band band = bands.getOrDefault(2 * cell + axis, ANYWHERE);
        return Math.max(band.low(), Math.min(band.high(), position));
    }

    public boolean holds(int cell, int axis, double position) {
        return clamp(cell, axis, position) == position;
    }
}
