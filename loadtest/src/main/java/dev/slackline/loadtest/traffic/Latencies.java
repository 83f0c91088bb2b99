package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.report.Plot;
import dev.slackline.loadtest.report.Report;
import dev.slackline.loadtest.report.Scale;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The latencies of one kind of request. */
final class Latencies {
    static final int DIGITS = 3;
    static final Plot.Axis AXIS = new Plot.Axis("ms", Scale.LOGARITHMIC);

    private final Histogram nanos = new Histogram(DIGITS);
    private final String name;

    Latencies(String name) {
        this.name = name;
    }

    static double ms(Histogram nanos, double percentile) {
        return nanos.getValueAtPercentile(percentile) / 1e6;
    }

    void add(Histogram more) {
        nanos.add(more);
    }

    long count() {
        return nanos.getTotalCount();
    }

    double ms(double percentile) {
        return ms(nanos, percentile);
    }

    /** Adds a row for each, and one plot of them all. */
    static void report(Report report, Latencies... all) {
        for (Latencies one : all) {
            report.row(
                    one.name,
                    "p50 %,.2f ms, p90 %,.2f, p99 %,.2f, p99.9 %,.2f, max %,.2f",
                    one.ms(50),
                    one.ms(90),
                    one.ms(99),
                    one.ms(99.9),
                    one.ms(100));
        }
        report.plot(new Plot(
                "Latency by percentile",
                new Plot.Axis("percentile", Scale.NINES),
                AXIS,
                Stream.of(all).map(Latencies::curve).toList(),
                List.of()));
    }

    /** Goes as far into the tail as there are answers to show it. */
    private Plot.Series curve() {
        List<Plot.Point> points = new ArrayList<>();
        for (int tenths = 0; Math.pow(10, tenths / 10.0) <= count(); tenths++) {
            double percentile = 100 - Math.pow(10, 2 - tenths / 10.0);
            points.add(new Plot.Point(percentile, ms(percentile)));
        }
        return new Plot.Series(name, points);
    }
}
