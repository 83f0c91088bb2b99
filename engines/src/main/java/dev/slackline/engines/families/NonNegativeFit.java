package dev.slackline.engines.families;

import dev.slackline.engines.numeric.LinearAlgebra;
import java.util.Arrays;
import java.util.List;

/** Least squares in relative error with no weight below 0. With three weights at most, it tries every set of them. */
final class NonNegativeFit {
    private NonNegativeFit() {}

    static double[] of(List<double[]> features, double[] values) {
        int count = features.get(0).length;
        // A value near 0, as a fast gate's delay can be, must not outweigh all the others.
        double floor =
                Math.max(1e-12, Arrays.stream(values).map(Math::abs).average().orElse(0) / 4);
        double[][] normal = new double[count][count + 1];
        for (int row = 0; row < values.length; row++) {
            double scale = Math.max(floor, Math.abs(values[row]));
            for (int i = 0; i < count; i++) {
                for (int j = 0; j <= count; j++) {
                    normal[i][j] +=
                            features.get(row)[i] * (j < count ? features.get(row)[j] : values[row]) / (scale * scale);
                }
            }
        }
        double[] best = new double[count];
        double mostExplained = 0;
        for (int used = 1; used < 1 << count; used++) {
            double[] weights = solve(normal, used);
            double explained = 0;
            for (int i = 0; i < count; i++) {
                explained += weights[i] >= 0 ? weights[i] * normal[i][count] : Double.NaN;
            }
            if (explained > mostExplained * (1 + 1e-12)) {
                mostExplained = explained;
                best = weights;
            }
        }
        return best;
    }

    /** With the other weights at 0. NaN where the features used depend on each other. */
    private static double[] solve(double[][] normal, int used) {
        int count = normal.length;
        double[][] rows = new double[count][count + 1];
        for (int i = 0; i < count; i++) {
            for (int j = 0; j <= count; j++) {
                boolean kept = (used >> i & 1) == 1 && (j == count || (used >> j & 1) == 1);
                rows[i][j] = kept ? normal[i][j] : i == j ? 1 : 0;
            }
        }
        double[] weights = LinearAlgebra.solve(rows);
        for (int i = 0; i < count; i++) {
            if ((used >> i & 1) == 1 && rows[i][i] <= 1e-10 * normal[i][i]) {
                Arrays.fill(weights, Double.NaN);
            }
        }
        return weights;
    }
}
