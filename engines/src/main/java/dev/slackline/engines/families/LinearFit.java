package dev.slackline.engines.families;

import java.util.Arrays;

/** {@code fixed + perSize * size}, with neither negative, so that it is convex in the logarithm of the size. */
public record LinearFit(double fixed, double perSize) {
    /** The nearest in relative error. */
    static LinearFit through(double[] sizes, double[] values) {
        double[] weights = NonNegativeFit.of(
                Arrays.stream(sizes).mapToObj(size -> new double[] {1, size}).toList(), values);
        return new LinearFit(weights[0], weights[1]);
    }

    public double at(double size) {
        return fixed + perSize * size;
    }
}
