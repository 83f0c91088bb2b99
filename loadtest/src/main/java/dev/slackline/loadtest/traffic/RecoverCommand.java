package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.check.Verdict;
import dev.slackline.loadtest.mixes.Subject;
import dev.slackline.loadtest.report.Report;
import dev.slackline.loadtest.speed.Workload;
import dev.slackline.server.cli.DesignInput;
import dev.slackline.server.cli.Examples;
import dev.slackline.server.cli.Usage;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "recover", description = "A million cells after 100,000 edits and a kill, beside their first load.")
@Examples("slackline loadtest recover --copies 8 --edits 10000")
final class RecoverCommand extends Scenario {
    private static final double MOST_RATIO = 2;
    private static final int WINDOW = 4096;

    @Option(
            names = "--copies",
            paramLabel = "COUNT",
            description = "Of the design; a generated one has 17,000 cells (default ${DEFAULT-VALUE}).")
    int copies = 64;

    @Option(
            names = "--edits",
            paramLabel = "COUNT",
            description = "A sizer's requests before the kill, over all copies (default ${DEFAULT-VALUE}).")
    int edits = 100_000;

    RecoverCommand() {
        servers.patienceSeconds = 600;
    }

    @Override
    void validate() {
        servers.requireOwnServers("Leave out --server.");
        if (servers.servers != null && servers.servers > 1) {
            throw Usage.error("recover times one server's restart. Give --servers 1, or leave it out.");
        }
        Usage.within("--copies", copies, 1, 1024);
        Usage.within("--edits", edits, 1, Integer.MAX_VALUE);
    }

    @Override
    Verdict measure(Run run, Report report) throws IOException, InterruptedException {
        Lane lane = addSession(run, report);
        run.startServers();
        Driver driver = run.startDriver(Driver.Flow.flatOut(WINDOW));
        double load = run.open().toNanos() / 1e9;
        run.say("Streaming the edits.");
        double editing = driver.stream(lane, edits) / 1e9;
        report.row("Edits", "%,d in %.1f s", edits, editing);
        Latencies latencies = new Latencies("Their latency");
        latencies.add(driver.takeLatencies());
        Latencies.report(report, latencies);
        report.row("First load", "%.2f s from the open command to its event", load);

        run.say("Killing and restarting the server.");
        long restart = run.rig.killAndRestart(0);
        // On its own thread, since a send may block for as long as the embedded broker is down.
        FutureTask<Long> http = new FutureTask<>(() -> {
            run.rig.awaitHttp();
            return System.nanoTime();
        });
        Thread watcher = new Thread(http, "loadtest-http");
        watcher.setDaemon(true);
        watcher.start();
        double recovery;
        double afterHttp;
        try {
            driver.stream(lane, 1);
            long answered = System.nanoTime();
            recovery = (answered - restart) / 1e9;
            afterHttp = Math.max(0, answered - http.get()) / 1e9;
        } catch (ExecutionException e) {
            throw new IOException(e.getMessage(), e);
        } finally {
            http.cancel(true);
        }
        report.row("Recovery", "%.2f s from the restart to the first answer", recovery);
        report.row("After HTTP", "%.2f s of that came after the HTTP port answered", afterHttp);
        report.row("Ratio", "%.2f, or %.2f after HTTP", recovery / load, afterHttp / load);
        report.goal("the whole recovery in at most twice the first load", recovery / load <= MOST_RATIO);
        return run.finish();
    }

    private Lane addSession(Run run, Report report) throws IOException {
        // Refuses a file that is missing as the other commands do.
        DesignInput.of(files, Map.of());
        Workload written = Workload.of(files, run.scratch);
        Subject one = new Subject(written.sources(), settings);
        report.row("Session", "%s, in %d %s", describe(copies * one.cells()), copies, copies == 1 ? "copy" : "copies");
        return run.add(one.copies(name("recover"), written, copies, seed));
    }
}
