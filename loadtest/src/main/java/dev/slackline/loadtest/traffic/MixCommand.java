package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.check.Verdict;
import dev.slackline.loadtest.mixes.Mix;
import dev.slackline.loadtest.mixes.Subject;
import dev.slackline.loadtest.report.Report;
import dev.slackline.server.cli.Examples;
import dev.slackline.server.cli.Usage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "mix", description = "Many sessions at a set rate or flat out: throughput and latency.")
@Examples("slackline loadtest mix --sessions 20 --rate 2000 --servers 2 --kill-every 10")
class MixCommand extends Scenario {
    private static final int GENERATED_DESIGNS = 4;
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    @Option(names = "--sessions", paramLabel = "COUNT", description = "How many to open (default ${DEFAULT-VALUE}).")
    int sessions = 6;

    @Option(
            names = "--mix",
            split = ",",
            paramLabel = "MIX",
            defaultValue = "placer,sizer,atpg",
            description = "Any of ${COMPLETION-CANDIDATES}, dealt to the sessions in turn (default ${DEFAULT-VALUE}).")
    List<Mix> mixes = List.of();

    @Option(
            names = "--instances",
            paramLabel = "COUNT",
            description = "Of each generated design, roughly (default ${DEFAULT-VALUE}).")
    int cells = 4000;

    @Option(
            names = "--duration",
            paramLabel = "SECONDS",
            description = "How long to measure (default ${DEFAULT-VALUE}).")
    int seconds = 30;

    @Option(
            names = "--warm-up",
            paramLabel = "SECONDS",
            description = "How long to drive before that (default ${DEFAULT-VALUE}).")
    int warmUp = 10;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "Requests a second over all sessions; 0 is flat out (default ${DEFAULT-VALUE}).")
    int rate;

    @Option(
            names = "--window",
            paramLabel = "COUNT",
            description = "The most unanswered requests when flat out (default ${DEFAULT-VALUE}).")
    int window = 2048;

    @Option(
            names = "--kill-every",
            paramLabel = "SECONDS",
            description = "Kills and restarts a server; 0 is never (default ${DEFAULT-VALUE}).")
    int killEvery;

    @Override
    void validate() {
        Usage.within("--sessions", sessions, 1, 10_000);
        Usage.within("--instances", cells, 1, MOST_CELLS);
        Usage.within("--duration", seconds, 1, 1_000_000);
        Usage.within("--warm-up", warmUp, 0, 3600);
        Usage.within("--rate", rate, 0, 10_000_000);
        Usage.within("--window", window, 1, 1_000_000);
        if (mixes.isEmpty()) {
            throw Usage.error("--mix names none. Give any of placer, sizer and atpg.");
        }
        if (killEvery != 0) {
            servers.requireOwnServers("Leave out --server, or give --kill-every 0.");
            if (killEvery < 0 || killEvery >= seconds) {
                throw Usage.error("--kill-every must be below --duration (" + seconds + "), or 0 for no kills, not "
                        + killEvery + ".");
            }
        }
    }

    /** Whether the heap is judged, for which collections are forced. */
    boolean judgesHeap() {
        return false;
    }

    @Override
    Verdict measure(Run run, Report report) throws IOException, InterruptedException {
        List<Lane> lanes = addSessions(run, report);
        run.startServers();
        Driver driver = run.startDriver(rate == 0 ? Driver.Flow.flatOut(window) : Driver.Flow.PACED);
        run.open();
        run.say("Driving for " + warmUp + " s of warm-up and " + seconds + " s.");
        drive(driver, lanes, warmUp);
        driver.takeLatencies();

        Duration cpuBefore = cpuTime();
        Timeline timeline = new Timeline(driver);
        HeapLog heaps = new HeapLog(run.rig, judgesHeap());
        Killer killer = new Killer(run);
        long unsent;
        try (Schedule schedule = new Schedule()) {
            try {
                schedule.every(Math.max(1, seconds / 600), Integer.MAX_VALUE, timeline::sample);
                schedule.every(Math.max(2, seconds / 60), seconds, now -> heaps.sample(now, killer::count));
                if (killEvery > 0) {
                    schedule.every(killEvery, seconds, killer::kill);
                }
                unsent = drive(driver, lanes, seconds);
            } finally {
                timeline.finish(schedule.stop());
                timeline.report(report, killer.times());
                report.row("Kills", "%d", killer.count());
                heaps.report(report, killer.times());
            }
        }
        report.row("Driver's CPU", "%.2f cores", cpuTime().minus(cpuBefore).toMillis() / 1e3 / timeline.seconds());
        if (unsent > 0) {
            report.row(
                    "Not sent", "%,d requests were still due at the end: the rate is more than can be served", unsent);
        }
        return run.finish();
    }

    private List<Lane> addSessions(Run run, Report report) throws IOException {
        List<Subject> subjects = new ArrayList<>();
        while (subjects.size() < (files.isEmpty() ? Math.min(sessions, GENERATED_DESIGNS) : 1)) {
            subjects.add(subject(cells, subjects.size()));
        }
        SplittableRandom seeds = new SplittableRandom(seed);
        List<Lane> lanes = new ArrayList<>();
        for (int index = 0; index < sessions; index++) {
            Mix mix = mixes.get(index % mixes.size());
            Subject subject = subjects.get(index % subjects.size());
            lanes.add(run.add(subject.script(name(mix + "-" + index), mix, seeds.nextLong())));
        }
        String used = mixes.stream().limit(sessions).map(Mix::toString).collect(Collectors.joining(", "));
        report.row(
                "Sessions",
                "%d (%s), each of %s",
                sessions,
                used,
                describe(subjects.get(0).cells()));
        report.row(
                "Load", "%s for %d s", rate == 0 ? "flat out, " + window + " in flight," : rate + " a second", seconds);
        return lanes;
    }

    /** Sends to the lanes in turn, and waits for the last answer. Returns how many were due and never sent. */
    private long drive(Driver driver, List<Lane> lanes, int duration) throws IOException, InterruptedException {
        long start = System.nanoTime();
        long due = (long) rate * duration;
        long sent = 0;
        if (rate == 0) {
            while (System.nanoTime() - start < duration * SECOND) {
                driver.send(lanes.get((int) (sent++ % lanes.size())));
            }
        }
        // A sender that has fallen behind gets one more second to catch up.
        for (; sent < due && System.nanoTime() - start < (duration + 1) * SECOND; sent++) {
            Lane lane = lanes.get((int) (sent % lanes.size()));
            byte[] request = lane.nextRequest();
            long intended = start + (long) (sent * 1e9 / rate);
            for (long early; (early = intended - System.nanoTime()) > 0; ) {
                LockSupport.parkNanos(early);
            }
            driver.send(lane, null, request, intended);
        }
        driver.drain();
        return Math.max(0, due - sent);
    }
}
