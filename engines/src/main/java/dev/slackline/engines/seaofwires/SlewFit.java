package dev.slackline.engines.seaofwires;

import java.util.List;
import java.util.function.Function;

/**
 * The constants of a {@link SlewTerm}, with exponents from a grid of hundredths.
 *
 * @param misfit what the fit made least, as a fraction
 */
public record SlewFit(double kt, double a, double b, double misfit) {
    /**
     * One measured delay.
     *
     * @param slew above 0, and counted from the term's origin
     * @param scale the delay that an error is a share of
     */
    public record Sample(double slew, double staticDelay, double measured, double scale) {
        /** The paper's Diff (5). */
        double difference() {
            return measured - staticDelay;
        }
    }

    private record Trial(double kt, double misfit) {}

    private static final SlewFit NONE = new SlewFit(0, 1, 0, 0);
    private static final double STEPS_PER_UNIT = 100;
    private static final int LEAST_A = 10;
    /** An output's slew feels its input's less as the load grows, which takes a negative power. */
    private static final int LEAST_B = -150;

    private static final int MOST = 150;
    private static final int FIRST_STRIDE = 32;

    /**
     * The paper's fit (7): the exponents that leave the samples' own constants closest together, and their mean. The
     * misfit is their deviation over that mean, since the paper's plain deviation favours whatever makes them small.
     */
    public static SlewFit byLeastSpread(List<Sample> samples) {
        return search(samples, shape -> {
            double sum = 0;
            double squares = 0;
            for (int index = 0; index < shape.length; index++) {
                double own = samples.get(index).difference() / shape[index];
                sum += own;
                squares += own * own;
            }
            double mean = sum / shape.length;
            double deviation = Math.sqrt(Math.max(0, squares / shape.length - mean * mean));
            return new Trial(mean, deviation == 0 ? 0 : deviation / Math.abs(mean));
        });
    }

    /** Least squares of the relative errors, which also copes with differences of either sign. The misfit is their RMS. */
    static SlewFit byLeastSquares(List<Sample> samples) {
        double[] weights = new double[samples.size()];
        double[] wanted = new double[samples.size()];
        for (int index = 0; index < weights.length; index++) {
            weights[index] = 1 / samples.get(index).scale();
            wanted[index] = weights[index] * samples.get(index).difference();
        }
        return search(samples, shape -> {
            double shapeSquares = 0;
            double products = 0;
            double wantedSquares = 0;
            for (int index = 0; index < shape.length; index++) {
                double weighted = weights[index] * shape[index];
                shapeSquares += weighted * weighted;
                products += weighted * wanted[index];
                wantedSquares += wanted[index] * wanted[index];
            }
            double kt = products / shapeSquares;
            return new Trial(kt, Math.sqrt(Math.max(0, wantedSquares - kt * products) / shape.length));
        });
    }

    /** The whole grid is too slow for every arc of a library. So this scans it thinly, and walks downhill from the best point. */
    private static SlewFit search(List<Sample> samples, Function<double[], Trial> judge) {
        if (samples.stream().allMatch(sample -> sample.difference() == 0)) {
            return NONE;
        }
        Search search = new Search(samples, judge);
        for (int a = LEAST_A; a <= MOST; a += FIRST_STRIDE) {
            for (int b = LEAST_B; b <= MOST; b += FIRST_STRIDE) {
                search.improvesAt(a, b);
            }
        }
        for (int stride = FIRST_STRIDE / 2; stride > 0; ) {
            stride = search.improvesWithin(stride) ? stride : stride / 2;
        }
        return new SlewFit(
                search.best.kt(), search.bestA / STEPS_PER_UNIT, search.bestB / STEPS_PER_UNIT, search.best.misfit());
    }

    /** The best point of the grid so far. */
    private static final class Search {
        private final Function<double[], Trial> judge;
        private final Powers slews;
        private final Powers delays;
        private final double[] shape;
        Trial best = new Trial(0, Double.POSITIVE_INFINITY);
        int bestA = LEAST_A;
        int bestB;

        Search(List<Sample> samples, Function<double[], Trial> judge) {
            this.judge = judge;
            slews = new Powers(samples.stream().mapToDouble(Sample::slew).toArray());
            delays = new Powers(samples.stream()
                    .mapToDouble(sample -> Math.max(sample.staticDelay(), SlewTerm.LEAST_DELAY))
                    .toArray());
            shape = new double[samples.size()];
        }

        boolean improvesWithin(int stride) {
            int a = bestA;
            int b = bestB;
            boolean improved = false;
            for (int neighbour = 0; neighbour < 9; neighbour++) {
                improved |= neighbour != 4
                        && improvesAt(a + stride * (neighbour / 3 - 1), b + stride * (neighbour % 3 - 1));
            }
            return improved;
        }

        boolean improvesAt(int a, int b) {
            if (a < LEAST_A || a > MOST || b < LEAST_B || b > MOST) {
                return false;
            }
            double[] bySlew = slews.to(a);
            double[] byDelay = delays.to(b);
            for (int index = 0; index < shape.length; index++) {
                shape[index] = bySlew[index] * byDelay[index];
            }
            Trial trial = judge.apply(shape);
            if (!(trial.misfit() < best.misfit())) {
                return false;
            }
            best = trial;
            bestA = a;
            bestB = b;
            return true;
        }
    }

    /** Some numbers to each power of the grid, worked out when first wanted. */
    private static final class Powers {
        private final double[] logarithms;
        private final double[][] rows = new double[MOST - LEAST_B + 1][0];

        Powers(double[] numbers) {
            logarithms = new double[numbers.length];
            for (int index = 0; index < numbers.length; index++) {
                logarithms[index] = StrictMath.log(numbers[index]) / STEPS_PER_UNIT;
            }
        }

        double[] to(int hundredths) {
            double[] row = rows[hundredths - LEAST_B];
            if (row.length == 0) {
                row = new double[logarithms.length];
                for (int index = 0; index < row.length; index++) {
                    row[index] = StrictMath.exp(hundredths * logarithms[index]);
                }
                rows[hundredths - LEAST_B] = row;
            }
            return row;
        }
    }
}
