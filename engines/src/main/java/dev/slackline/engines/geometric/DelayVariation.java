package dev.slackline.engines.geometric;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;

/**
 * Monte Carlo over gate delays. Each gate's delays grow by the share {@code sigma * (sqrt(c) * G + sqrt(1 - c) * E)}, where G is
 * one standard normal draw for the whole chip, E is one of the gate's own, and c is the correlation between any two gates.
 */
public record DelayVariation(double sigma, double correlation) {
    /**
     * The longest path of each chip, rising.
     *
     * @param lengths by arc, like {@code delays}, which is the part of that which varies
     * @param gates by arc: a number from 0 up, which the arcs of one gate share
     */
    public double[] sample(
            PrunedGraph graph,
            double[] lengths,
            double[] delays,
            int[] gates,
            int chips,
            SplittableRandom random,
            IntConsumer progress) {
        double[] shares = new double[Arrays.stream(gates).max().orElse(0) + 1];
        double[] varied = new double[lengths.length];
        double[] longest = new double[chips];
        double own = sigma * Math.sqrt(1 - correlation);
        for (int chip = 0; chip < chips; chip++) {
            progress.accept(chip);
            double common = sigma * Math.sqrt(correlation) * random.nextGaussian();
            Arrays.setAll(shares, gate -> common + own * random.nextGaussian());
            Arrays.setAll(varied, arc -> lengths[arc] + shares[gates[arc]] * delays[arc]);
            longest[chip] = graph.longest(varied);
        }
        Arrays.sort(longest);
        return longest;
    }
}
