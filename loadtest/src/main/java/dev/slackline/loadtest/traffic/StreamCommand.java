package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.check.Replay;
import dev.slackline.loadtest.check.Verdict;
import dev.slackline.loadtest.mixes.Mix;
import dev.slackline.loadtest.mixes.Subject;
import dev.slackline.loadtest.report.Plot;
import dev.slackline.loadtest.report.Report;
import dev.slackline.server.cli.Examples;
import dev.slackline.server.cli.Usage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "stream", description = "One session flat out, beside the same requests in one process.")
@Examples("slackline loadtest stream --mix sizer cells.lib cpu.v cpu.sdc")
final class StreamCommand extends Scenario {
    private static final double LEAST_RATIO = 0.5;
    private static final int BLOCKS = 5;

    @Option(
            names = "--mix",
            paramLabel = "MIX",
            description = "One of ${COMPLETION-CANDIDATES} (default ${DEFAULT-VALUE}).")
    Mix mix = Mix.SIZER;

    @Option(
            names = "--instances",
            paramLabel = "COUNT",
            description = "Of the generated design, roughly (default ${DEFAULT-VALUE}).")
    int cells = 17_000;

    @Option(names = "--requests", paramLabel = "COUNT", description = "How many to time (default ${DEFAULT-VALUE}).")
    int requests = 100_000;

    @Option(
            names = "--warm-up-requests",
            paramLabel = "COUNT",
            description = "How many to send before those, on each side (default ${DEFAULT-VALUE}).")
    int warmUp = 100_000;

    @Option(
            names = "--window",
            paramLabel = "COUNT",
            description = "The most unanswered requests (default ${DEFAULT-VALUE}).")
    int window = 4096;

    @Override
    void validate() {
        Usage.within("--instances", cells, 1, MOST_CELLS);
        Usage.within("--requests", requests, BLOCKS, Integer.MAX_VALUE);
        Usage.within("--warm-up-requests", warmUp, 0, Integer.MAX_VALUE);
        Usage.within("--window", window, 1, 1_000_000);
    }

    @Override
    Verdict measure(Run run, Report report) throws IOException, InterruptedException {
        Subject subject = subject(cells, 0);
        Lane lane = run.add(subject.script(name("stream"), mix, seed));
        report.row("Session", "%s, %s", mix, describe(subject.cells()));
        report.row("Load", "%,d requests after %,d of warm-up, %,d in flight", requests, warmUp, window);
        run.startServers();
        Driver driver = run.startDriver(Driver.Flow.flatOut(window));
        run.open();
        run.say("Streaming, in turn through Kafka and in this process.");
        Replay local = run.replayOf(lane);
        driver.stream(lane, warmUp);
        driver.takeLatencies();
        local.advanceTo(lane.requests());

        List<Plot.Point> served = new ArrayList<>();
        List<Plot.Point> inProcess = new ArrayList<>();
        double servedSeconds = 0;
        double localSeconds = 0;
        Duration cpu = Duration.ZERO;
        for (int block = 0; block < BLOCKS; block++) {
            int count = requests / BLOCKS + (block < requests % BLOCKS ? 1 : 0);
            Duration cpuBefore = cpuTime();
            double there = driver.stream(lane, count) / 1e9;
            cpu = cpu.plus(cpuTime().minus(cpuBefore));
            double here = local.advanceTo(lane.requests()) / 1e9;
            served.add(new Plot.Point((double) lane.requests() - warmUp, count / there));
            inProcess.add(new Plot.Point((double) lane.requests() - warmUp, count / here));
            servedSeconds += there;
            localSeconds += here;
        }

        Latencies latencies = new Latencies("Latency");
        latencies.add(driver.takeLatencies());
        report.plot(new Plot(
                "Throughput of each block",
                Plot.Axis.linear("requests"),
                Plot.Axis.linear("requests a second"),
                List.of(new Plot.Series("through Kafka", served), new Plot.Series("in process", inProcess)),
                List.of()));
        Latencies.report(report, latencies);
        report.row("Driver's CPU", "%.2f cores", cpu.toMillis() / 1e3 / servedSeconds);
        report.row("Through Kafka", "%,.0f requests a second", requests / servedSeconds);
        report.row("In process", "%,.0f requests a second", requests / localSeconds);
        report.row("Ratio", "%.2f", localSeconds / servedSeconds);
        report.goal("at least half the in-process rate", localSeconds / servedSeconds >= LEAST_RATIO);
        return run.finish();
    }
}
