package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.report.Plot;
import dev.slackline.loadtest.report.Report;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Throughput and latency through a run. One thread at a time may call it. */
final class Timeline {
    static final Plot.Axis TIME = Plot.Axis.linear("seconds");

    private final Latencies all = new Latencies("Latency");
    private final List<Plot.Point> rates = new ArrayList<>();
    private final List<Plot.Point> medians = new ArrayList<>();
    private final List<Plot.Point> tails = new ArrayList<>();
    private final Driver driver;
    private double seconds;

    Timeline(Driver driver) {
        this.driver = driver;
    }

    void sample(double now) {
        Histogram interval = driver.takeLatencies();
        all.add(interval);
        rates.add(new Plot.Point(now, interval.getTotalCount() / (now - seconds)));
        if (interval.getTotalCount() > 0) {
            medians.add(new Plot.Point(now, Latencies.ms(interval, 50)));
            tails.add(new Plot.Point(now, Latencies.ms(interval, 99)));
        }
        seconds = now;
    }

    /** A last interval that is too short to have a rate of its own still counts in the totals. */
    void finish(double now) {
        if (now - seconds > 0.2) {
            sample(now);
        } else {
            all.add(driver.takeLatencies());
            seconds = now;
        }
    }

    double seconds() {
        return seconds;
    }

    void report(Report report, List<Double> kills) {
        report.row(
                "Throughput", "%,.0f requests a second (%,d in %.1f s)", all.count() / seconds, all.count(), seconds);
        report.plot(new Plot(
                "Throughput",
                TIME,
                Plot.Axis.linear("requests a second"),
                List.of(new Plot.Series("answered", rates)),
                kills));
        report.plot(new Plot(
                "Latency from the intended send",
                TIME,
                Latencies.AXIS,
                List.of(new Plot.Series("p50", medians), new Plot.Series("p99", tails)),
                kills));
        Latencies.report(report, all);
    }
}
