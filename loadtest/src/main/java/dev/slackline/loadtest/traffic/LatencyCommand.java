package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.check.Verdict;
import dev.slackline.loadtest.mixes.Subject;
import dev.slackline.loadtest.report.Plot;
import dev.slackline.loadtest.report.Report;
import dev.slackline.server.cli.Examples;
import dev.slackline.server.cli.Usage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "latency", description = "One request at a time, beside a bare transactional echo.")
@Examples("slackline loadtest latency --server http://127.0.0.1:8080 --requests 1000")
final class LatencyCommand extends Scenario {
    private static final double MOST_RATIO = 1.5;
    private static final int BLOCK = 100;
    private static final int MOST_REQUESTS = 1_000_000;

    /** Slackline or the echo. */
    private record Side(Lane lane, Latencies latencies, Plot.Series medians) {
        Side(String name, Lane lane) {
            this(lane, new Latencies(name), new Plot.Series(name, new ArrayList<>()));
        }
    }

    @Option(
            names = "--instances",
            paramLabel = "COUNT",
            description = "Of the generated design, roughly (default ${DEFAULT-VALUE}).")
    int cells = 500;

    @Option(
            names = "--requests",
            paramLabel = "COUNT",
            description = "How many to time on each side (default ${DEFAULT-VALUE}).")
    int requests = 5000;

    @Option(
            names = "--warm-up-requests",
            paramLabel = "COUNT",
            description = "How many to send before those, on each side (default ${DEFAULT-VALUE}).")
    int warmUp = 10_000;

    @Override
    void validate() {
        Usage.within("--instances", cells, 1, MOST_CELLS);
        Usage.within("--requests", requests, 1, MOST_REQUESTS);
        Usage.within("--warm-up-requests", warmUp, 0, MOST_REQUESTS);
    }

    @Override
    Verdict measure(Run run, Report report) throws IOException, InterruptedException {
        Subject subject = subject(cells, 0);
        Side server = new Side("Slackline", run.add(subject.resizes(name("latency"), seed)));
        Side echo = new Side("Bare echo", new Lane(subject.resizes(name("echo"), seed), name("echo-in")));
        report.row("Session", "%s", describe(subject.cells()));
        report.row("Load", "%,d resizes, one at a time, after %,d of warm-up", requests, warmUp);
        run.startServers();
        run.rig.startEcho(echo.lane().topic, name("echo-out"));
        Driver driver = run.startDriver(Driver.Flow.ONE_BY_ONE, name("echo-out"));
        driver.add(echo.lane());
        run.open();
        run.say("Timing round trips, in blocks of " + BLOCK + " to the server and to the echo.");
        alternate(driver, List.of(server, echo), warmUp, false);
        alternate(driver, List.of(server, echo), requests, true);

        Latencies.report(report, server.latencies(), echo.latencies());
        report.plot(new Plot(
                "Median of each block",
                Plot.Axis.linear("requests"),
                Plot.Axis.linear("ms"),
                List.of(server.medians(), echo.medians()),
                List.of()));
        double ratio = server.latencies().ms(50) / echo.latencies().ms(50);
        report.row(
                "Ratio",
                "%.2f at p50, %.2f at p99",
                ratio,
                server.latencies().ms(99) / echo.latencies().ms(99));
        report.goal("a median of at most " + MOST_RATIO + " times the echo's", ratio <= MOST_RATIO);
        return run.finish()
                .plus(Verdict.ofOrder("The echo", echo.lane().heard, echo.lane().messages()));
    }

    private static void alternate(Driver driver, List<Side> sides, int count, boolean timed)
            throws IOException, InterruptedException {
        for (int done = 0; done < count; done += BLOCK) {
            for (Side side : sides) {
                driver.stream(side.lane(), Math.min(BLOCK, count - done));
                Histogram block = driver.takeLatencies();
                if (timed) {
                    side.latencies().add(block);
                    side.medians()
                            .points()
                            .add(new Plot.Point((double) side.latencies().count(), Latencies.ms(block, 50)));
                }
            }
        }
    }
}
