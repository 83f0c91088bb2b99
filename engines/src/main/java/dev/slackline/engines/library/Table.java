package dev.slackline.engines.library;

import java.util.Arrays;

/**
 * An NLDM table, interpolated bilinearly and extrapolated linearly. For a delay or a slew, x is the input slew and y
 * the load. For a check, x is the clock pin's slew and y the checked pin's. An axis that the table does not depend on
 * has a single point.
 */
public final class Table {
    private final double[] xs;
    private final double[] ys;
    private final double[] values;

    /** Takes strictly rising axes, and {@code values[i * ys.length + j]} for {@code (xs[i], ys[j])}. Keeps the arrays. */
    public Table(double[] xs, double[] ys, double[] values) {
        if (xs.length == 0 || ys.length == 0 || values.length != xs.length * ys.length) {
            throw new IllegalArgumentException("The values do not fill the table's axes");
        }
        this.xs = xs;
        this.ys = ys;
        this.values = values;
    }

    /** A check's table for a cell in which everything takes so many times as long. */
    public Table stretched(double pace) {
        return pace == 1 ? this : new Table(times(xs, pace), times(ys, pace), times(values, pace));
    }

    private static double[] times(double[] numbers, double factor) {
        return Arrays.stream(numbers).map(number -> factor * number).toArray();
    }

    public double lookup(double x, double y) {
        int i = segment(xs, x);
        int j = segment(ys, y);
        return interpolate(i, fraction(xs, i, x), j, fraction(ys, j, y));
    }

    /** The index of the first of the two points that a value is interpolated between. */
    public static int segment(double[] axis, double value) {
        int index = 0;
        for (int next = 1; next < axis.length - 1 && value >= axis[next]; next++) {
            index = next;
        }
        return index;
    }

    static double fraction(double[] axis, int index, double value) {
        return axis.length == 1 ? 0 : (value - axis[index]) / (axis[index + 1] - axis[index]);
    }

    private double interpolate(int i, double fx, int j, double fy) {
        int at = i * ys.length + j;
        int up = ys.length == 1 ? 0 : 1;
        int right = xs.length == 1 ? 0 : ys.length;
        double low = values[at] + fy * (values[at + up] - values[at]);
        double high = values[at + right] + fy * (values[at + right + up] - values[at + right]);
        return low + fx * (high - low);
    }

    /** The table's own array: do not change it. */
    public double[] xs() {
        return xs;
    }

    /** The table's own array: do not change it. */
    public double[] ys() {
        return ys;
    }

    public double value(int i, int j) {
        return values[i * ys.length + j];
    }
}
