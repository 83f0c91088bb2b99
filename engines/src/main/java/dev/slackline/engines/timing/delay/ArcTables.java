package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Table;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** An arc's delay and slew tables for one output edge, on common axes, so that one search serves both. */
public sealed class ArcTables permits WarpedTables {
    private static final double[] FLAT = {0, 1};

    private final Arc arc;
    private final double[] slews;
    private final double[] loads;
    /** Delay then slew for each point, row by row. */
    private final float[] values;

    /** A missing slew table reads as 0. */
    public ArcTables(Arc arc, Table delay, @Nullable Table slew) {
        this.arc = arc;
        slews = common(delay.xs(), slew == null ? delay.xs() : slew.xs());
        loads = common(delay.ys(), slew == null ? delay.ys() : slew.ys());
        values = new float[2 * slews.length * loads.length];
        int at = 0;
        for (double x : slews) {
            for (double y : loads) {
                values[at++] = (float) delay.lookup(x, y);
                values[at++] = slew == null ? 0 : (float) slew.lookup(x, y);
            }
        }
    }

    ArcTables(ArcTables other) {
        arc = other.arc;
        slews = other.slews;
        loads = other.loads;
        values = other.values;
    }

    /** The same arc under other conditions. */
    public ArcTables warped(Warp warp) {
        return new WarpedTables(this, warp);
    }

    /** More points on a piecewise linear table change none of its values. */
    private static double[] common(double[] a, double[] b) {
        if (a.length == 1 || b.length == 1) {
            return a.length > 1 ? a : b.length > 1 ? b : FLAT;
        }
        if (Arrays.equals(a, b)) {
            return a;
        }
        return DoubleStream.concat(Arrays.stream(a), Arrays.stream(b))
                .sorted()
                .distinct()
                .toArray();
    }

    public Arc arc() {
        return arc;
    }

    /** The input slews at which the tables bend. Do not change the array. */
    public double[] slewAxis() {
        return slews;
    }

    double[] loadAxis() {
        return loads;
    }

    float[] values() {
        return values;
    }

    public void lookup(double inputSlew, double load, Response out) {
        out.row.locate(slews, inputSlew);
        lookup(out.row.index, out.row.fraction, load, out);
    }

    /** The longest delay and the slowest slew of several arcs. */
    public static void worst(ArcTables[] arcs, double inputSlew, double load, Response out) {
        double delay = Double.NEGATIVE_INFINITY;
        double slew = delay;
        for (ArcTables arc : arcs) {
            arc.lookup(inputSlew, load, out);
            delay = Math.max(delay, out.delay);
            slew = Math.max(slew, out.slew);
        }
        out.delay = delay;
        out.slew = slew;
    }

    int row(double inputSlew) {
        return Table.segment(slews, inputSlew);
    }

    double fraction(int row, double inputSlew) {
        return (inputSlew - slews[row]) / (slews[row + 1] - slews[row]);
    }

    /** For several loads at one input slew, given as its {@link #row} and {@link #fraction}. */
    void lookup(int i, double fx, double load, Response out) {
        out.column.locate(loads, load);
        double fy = out.column.fraction;
        int low = 2 * (i * loads.length + out.column.index);
        int high = low + 2 * loads.length;
        out.load = load;
        out.delay = blend(low, high, fx, fy);
        out.slew = blend(low + 1, high + 1, fx, fy);
    }

    private double blend(int low, int high, double fx, double fy) {
        double a = values[low];
        double b = values[high];
        a += fy * (values[low + 2] - a);
        b += fy * (values[high + 2] - b);
        return a + fx * (b - a);
    }
}
