package dev.slackline.engines.effort;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Finds the least of a function with one valley, among five points that are evenly spaced in the logarithm. */
final class FivePointSearch {
    private static final int LAST = 4;

    /** Of the bracket, in the logarithm. */
    private static final double TOLERANCE = 1e-8;

    /** Values as near as this, relatively, count as equal, and the smaller point wins. */
    private static final double TIE = 1e-13;

    private final DoubleUnaryOperator function;
    private final double[] points = new double[LAST + 1];
    private final double[] values = new double[LAST + 1];

    private FivePointSearch(DoubleUnaryOperator function) {
        this.function = function;
    }

    /** Starts between {@code low} and {@code high}, which may be one point or miss the least, and keeps within the limits. */
    static double least(DoubleUnaryOperator function, double low, double high, double floor, double ceiling) {
        if (ceiling <= floor) {
            return floor;
        }
        FivePointSearch search = new FivePointSearch(function);
        search.bracket(
                StrictMath.log(Math.max(floor, Math.min(low, ceiling) / 2)),
                StrictMath.log(Math.min(ceiling, 2 * Math.max(high, floor))),
                StrictMath.log(floor),
                StrictMath.log(ceiling));
        return StrictMath.exp(search.narrow());
    }

    /** Widens until the function rises at both ends, or meets a limit. */
    private void bracket(double from, double to, double floor, double ceiling) {
        double low = from;
        double high = to;
        while (true) {
            for (int at = 0; at <= LAST; at++) {
                measure(at, low + (high - low) * at / LAST);
            }
            if (best() == 0 && low > floor) {
                low = Math.max(floor, low - (high - low));
            } else if (best() == LAST && high < ceiling) {
                high = Math.min(ceiling, high + (high - low));
            } else {
                return;
            }
        }
    }

    /** Each round keeps the least point and its neighbours, and measures two new points between them. */
    private double narrow() {
        while (points[LAST] - points[0] > TOLERANCE) {
            int middle = Math.max(1, Math.min(LAST - 1, best()));
            for (double[] row : List.of(points, values)) {
                double[] kept = Arrays.copyOfRange(row, middle - 1, middle + 2);
                for (int at = 0; at < kept.length; at++) {
                    row[2 * at] = kept[at];
                }
            }
            measure(1, (points[0] + points[2]) / 2);
            measure(3, (points[2] + points[LAST]) / 2);
        }
        return points[best()];
    }

    private void measure(int at, double point) {
        points[at] = point;
        values[at] = function.applyAsDouble(StrictMath.exp(point));
    }

    private int best() {
        int best = 0;
        for (int at = 1; at <= LAST; at++) {
            best = values[at] < values[best] - TIE * Math.abs(values[best]) ? at : best;
        }
        return best;
    }
}
