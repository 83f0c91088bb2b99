package dev.slackline.loadtest.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** How values are spread along an axis. */
public enum Scale {
    /** From zero, so that a small change looks small. */
    LINEAR,
    LOGARITHMIC,
    /** Percentiles below 100, with as much room for 99 to 99.9 as for 90 to 99. */
    NINES;

    private static final double SMALLEST = 1e-3;
    private static final int MOST_STEPS = 6;

    double position(double value) {
        return switch (this) {
            case LINEAR -> value;
            case LOGARITHMIC -> Math.log10(Math.max(SMALLEST, value));
            case NINES -> 2 - Math.log10(100 - value);
        };
    }

    /** Two or more round values, the first and the last of which enclose the data. */
    List<Double> ticks(DoubleSummaryStatistics data) {
        double step = this == LINEAR ? roundStep(data.getMax()) : 1;
        int first = this == LOGARITHMIC ? (int) Math.floor(position(data.getMin())) : 0;
        int last = Math.max(first + 1, (int) Math.ceil(position(data.getMax()) / step - 1e-9));
        return IntStream.rangeClosed(first, last)
                .mapToObj(index -> switch (this) {
                    case LINEAR -> index * step;
                    case LOGARITHMIC -> Math.pow(10, index);
                    case NINES -> 100 - Math.pow(10, 2 - index);
                })
                .toList();
    }

    static String label(double tick) {
        return new BigDecimal(tick, new MathContext(9)).stripTrailingZeros().toPlainString();
    }

    private static double roundStep(double most) {
        double least = Math.max(SMALLEST, most) / MOST_STEPS;
        double decade = Math.pow(10, Math.floor(Math.log10(least)));
        double digit = least / decade;
        return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
    }
}
