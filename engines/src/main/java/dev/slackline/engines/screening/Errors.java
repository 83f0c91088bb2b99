package dev.slackline.engines.screening;

import java.util.Arrays;

/** The mean and the largest magnitude of some errors; NaN of none. */
public record Errors(int count, double mean, double largest) {
    static Errors of(double[] errors) {
        double[] sizes = Arrays.stream(errors).map(Math::abs).toArray();
        return new Errors(
                sizes.length,
                Arrays.stream(sizes).average().orElse(Double.NaN),
                Arrays.stream(sizes).max().orElse(Double.NaN));
    }
}
