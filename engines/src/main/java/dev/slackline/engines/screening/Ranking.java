package dev.slackline.engines.screening;

import static dev.slackline.engines.numeric.LinearAlgebra.dot;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;

/** How well one list of slacks keeps the order of another, of the same endpoints. */
final class Ranking {
    private Ranking() {}

    /** Spearman's, with ties sharing their mean rank. NaN if all of either list tie. */
    static double correlation(double[] exact, double[] coarse) {
        double[] first = centredRanks(exact);
        double[] second = centredRanks(coarse);
        return dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second));
    }

    /**
     * The share of the coarse worst tenth that belongs to the exact one, or ties with its last. Coarse ties are
     * broken by the lists' order. NaN of none.
     */
    static double worstTenthKept(double[] exact, double[] coarse) {
        if (exact.length == 0) {
            return Double.NaN;
        }
        int tenth = (exact.length + 9) / 10;
        double limit = exact[order(exact)[tenth - 1]];
        long kept = IntStream.of(order(coarse))
                .limit(tenth)
                .filter(index -> exact[index] <= limit)
                .count();
        return (double) kept / tenth;
    }

    private static int[] order(double[] values) {
        int[] order = IntStream.range(0, values.length).toArray();
        IntArrays.stableSort(order, (a, b) -> Double.compare(values[a], values[b]));
        return order;
    }

    private static double[] centredRanks(double[] values) {
        int[] order = order(values);
        double[] ranks = new double[values.length];
        for (int first = 0, end = 0; first < order.length; first = end) {
            do {
                end++;
            } while (end < order.length && values[order[end]] == values[order[first]]);
            for (int tied = first; tied < end; tied++) {
                ranks[order[tied]] = (first + end - order.length) / 2.0;
            }
        }
        return ranks;
    }
}
