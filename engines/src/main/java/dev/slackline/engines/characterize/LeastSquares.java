package dev.slackline.engines.characterize;

import static dev.slackline.engines.numeric.LinearAlgebra.dot;

import dev.slackline.engines.numeric.LinearAlgebra;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The method of Levenberg and Marquardt, for a few dozen unknowns that are all near 1. */
final class LeastSquares {
    private static final int MOST_STEPS = 40;

    /** Wide enough to see past the nearest bend of a function made of straight lines. */
    private static final double PROBE = 1e-3;

    private static final double MOST_DAMPING = 1e6;

    private LeastSquares() {}

    /** Returns the point near {@code start} at which the sum of the errors' squares is least. */
    static double[] minimise(UnaryOperator<double[]> errorsAt, double[] start) {
        double[] best = start;
        double[] errors = errorsAt.apply(best);
        double damping = 1;
        for (int step = 0; step < MOST_STEPS && damping < MOST_DAMPING; step++) {
            double[][] slopes = slopes(errorsAt, best, errors);
            for (; damping < MOST_DAMPING; damping *= 4) {
                double[] next = descend(best, slopes, errors, damping);
                double[] nextErrors = errorsAt.apply(next);
                if (dot(nextErrors, nextErrors) < dot(errors, errors)) {
                    best = next;
                    errors = nextErrors;
                    damping /= 3;
                    break;
                }
            }
        }
        return best;
    }

    /** The same from 0, with each unknown's own square added, which settles what the weighted misses leave open. */
    static double[] minimiseNear(UnaryOperator<double[]> missesAt, double weight, int unknowns) {
        return minimise(
                point -> DoubleStream.concat(
                                Arrays.stream(missesAt.apply(point)).map(miss -> weight * miss), Arrays.stream(point))
                        .toArray(),
                new double[unknowns]);
    }

    static double meanSize(double[] errors) {
        return Arrays.stream(errors).map(Math::abs).average().orElse(0);
    }

    /** By unknown, the slope of each error. */
    private static double[][] slopes(UnaryOperator<double[]> errorsAt, double[] point, double[] errors) {
        double[][] slopes = new double[point.length][errors.length];
        for (int unknown = 0; unknown < point.length; unknown++) {
            double[] probe = point.clone();
            probe[unknown] += PROBE;
            double[] moved = errorsAt.apply(probe);
            Arrays.setAll(slopes[unknown], index -> (moved[index] - errors[index]) / PROBE);
        }
        return slopes;
    }

    /** Solves the damped normal equations. They are positive definite, so elimination needs no pivots. */
    private static double[] descend(double[] point, double[][] slopes, double[] errors, double damping) {
        int size = point.length;
        double[][] rows = new double[size][size + 1];
        for (int row = 0; row < size; row++) {
            double[] own = slopes[row];
            Arrays.setAll(rows[row], column -> dot(own, column < size ? slopes[column] : errors));
            rows[row][row] += damping;
        }
        double[] step = LinearAlgebra.solve(rows);
        return IntStream.range(0, size)
                .mapToDouble(row -> point[row] - step[row])
                .toArray();
    }
}
