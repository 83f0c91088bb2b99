package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Lane;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All the tables into one output in one array, where they share their axes, as nearly all do. One search of the load
 * then serves every input, and one of an input's slew serves all its conditional arcs, whose values lie side by side.
 * The arithmetic is that of {@link ArcTables}, to the bit.
 */
public final class PackedTables {
    private final double[] slews;
    private final double[] loads;
    private final float[] values;
    /** For each group of arcs, where its values start and how many there are at each point. */
    private final int[] layout;

    private PackedTables(ArcTables sample, List<ArcTables[]> groups) {
        slews = sample.slewAxis();
        loads = sample.loadAxis();
        layout = new int[2 * groups.size()];
        FloatArrayList packed = new FloatArrayList();
        Map<List<ArcTables>, Integer> starts = new HashMap<>();
        for (int group = 0; group < groups.size(); group++) {
            layout[2 * group] = starts.computeIfAbsent(List.of(groups.get(group)), arcs -> append(arcs, packed));
            layout[2 * group + 1] = 2 * groups.get(group).length;
        }
        values = packed.toFloatArray();
    }

    /** Takes groups of arcs, of which the worst counts. Returns {@code null} if their axes differ, or one is warped. */
    public static @Nullable PackedTables of(List<ArcTables[]> groups) {
        List<ArcTables> all = groups.stream().flatMap(Arrays::stream).toList();
        boolean shared = !all.isEmpty()
                && all.stream().noneMatch(WarpedTables.class::isInstance)
                && all.stream()
                        .allMatch(arc -> Arrays.equals(
                                        arc.slewAxis(), all.get(0).slewAxis())
                                && Arrays.equals(arc.loadAxis(), all.get(0).loadAxis()));
        return shared ? new PackedTables(all.get(0), groups) : null;
    }

    private int append(List<ArcTables> arcs, FloatArrayList packed) {
        int start = packed.size();
        for (int point = 0; point < slews.length * loads.length; point++) {
            for (ArcTables arc : arcs) {
                packed.addElements(packed.size(), arc.values(), 2 * point, 2);
            }
        }
        return start;
    }

    public int column(double load) {
        return segment(loads, load);
    }

    public double columnFraction(int column, double load) {
        return (load - loads[column]) / (loads[column + 1] - loads[column]);
    }

    /** Counts sign bits, because the processor cannot predict where a search would stop. */
    private static int segment(double[] axis, double value) {
        long above = 0;
        for (int point = 1; point < axis.length - 1; point++) {
            above += Double.doubleToRawLongBits(value - axis[point]) >>> 63;
        }
        return axis.length - 2 - (int) above;
    }

    /** The worst delay and slew of a group, or {@link Lane#absent} if it is empty. */
    public void lookup(int group, int mode, double inputSlew, int column, double fy, Response out) {
        int row = segment(slews, inputSlew);
        double fx = (inputSlew - slews[row]) / (slews[row + 1] - slews[row]);
        int width = layout[2 * group + 1];
        int low = layout[2 * group] + width * (row * loads.length + column);
        int rowLength = width * loads.length;
        double delay = Lane.absent(mode);
        double slew = delay;
        for (int at = low; at < low + width; at += 2) {
            delay = Lane.worse(mode, delay, blend(at, width, rowLength, fx, fy));
            slew = Lane.worse(mode, slew, blend(at + 1, width, rowLength, fx, fy));
        }
        out.delay = delay;
        out.slew = slew < 0 && width > 0 ? 0 : slew;
    }

    private double blend(int low, int width, int rowLength, double fx, double fy) {
        double a = values[low];
        double b = values[low + rowLength];
        a += fy * (values[low + width] - a);
        b += fy * (values[low + rowLength + width] - b);
        return a + fx * (b - a);
    }
}
