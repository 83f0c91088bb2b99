package dev.slackline.loadtest.traffic;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.programs.Programs;
import dev.slackline.loadtest.check.Replay;
import dev.slackline.loadtest.check.Verdict;
import dev.slackline.loadtest.mixes.Script;
import dev.slackline.loadtest.rig.Rig;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One load test's sessions, from their opening to their check, and all that must be cleared away after them. */
final class Run implements AutoCloseable {
    final Programs scratch;
    final Rig rig;

    private final RigOptions options;
    private final PrintWriter progress;
    private final SessionFactory local = new TimingSessionFactory(new LibraryCache());
    private final List<Lane> lanes = new ArrayList<>();
    private final List<Lane> stillOpen = new CopyOnWriteArrayList<>();
    private final Map<Lane, Replay> replays = new ConcurrentHashMap<>();
    private volatile @Nullable Driver driver;
    private volatile boolean closed;

    Run(RigOptions options, PrintWriter progress) throws IOException {
        this.options = options;
        this.progress = progress;
        scratch = Programs.inNewFolder();
        rig = new Rig(scratch.folder(), options.heap, options.patience());
    }

    void say(String line) {
        progress.println(line);
    }

    /** A session's requests are made here, so that a design which cannot have them is refused before any start. */
    Lane add(Script script) {
        Lane lane = new Lane(script, Topics.EDITS);
        lanes.add(lane);
        return lane;
    }

    void startServers() throws IOException, InterruptedException {
        say("Setting up " + options.describe() + ".");
        options.start(rig);
    }

    Driver startDriver(Driver.Flow flow, String... moreTopics) {
        Driver started = new Driver(rig, flow, options.patience(), List.of(moreTopics));
        lanes.forEach(started::add);
        driver = started;
        return started;
    }

    /** Opens every session. Returns the time from the first command to the last answer, which leaves out the uploads. */
    Duration open() throws IOException, InterruptedException {
        say("Opening " + (lanes.size() == 1 ? "the session." : lanes.size() + " sessions."));
        Map<SourceFile, Lifecycle.StoredFile> stored = new HashMap<>();
        for (Lane lane : lanes) {
            for (SourceFile file : lane.script.files()) {
                if (!stored.containsKey(file)) {
                    stored.put(file, rig.firstServer().upload(file));
                }
            }
        }
        Driver to = requireNonNull(driver);
        to.prepare(Topics.EDITS);
        stillOpen.addAll(lanes);
        long start = System.nanoTime();
        for (Lane lane : lanes) {
            List<Lifecycle.StoredFile> files =
                    lane.script.files().stream().map(stored::get).toList();
            Lifecycle.Open command = new Lifecycle.Open(Script.id(0), files, lane.script.settings());
            to.send(lane, Lifecycle.OPEN, Json.write(command), System.nanoTime());
        }
        to.drain();
        Duration taken = Duration.ofNanos(System.nanoTime() - start);
        for (Lane lane : lanes) {
            if (EventReader.read(lane.heard.latest(), null) instanceof Event.Rejected rejected) {
                throw new IOException("The server did not open " + lane.script.session() + ": "
                        + rejected.error().message());
            }
        }
        to.takeLatencies();
        return taken;
    }

    /** The replay that the check will finish, for a scenario that wants to time it. */
    Replay replayOf(Lane lane) {
        return replays.computeIfAbsent(lane, key -> new Replay(lane.script, local));
    }

    /** Asks for the endpoints, closes the sessions, stops the servers and replays every script. */
    Verdict finish() throws IOException, InterruptedException {
        Driver to = requireNonNull(driver);
        for (Lane lane : lanes) {
            to.send(lane, null, Script.encode(Script.ENDPOINTS, lane.messages()), System.nanoTime());
        }
        to.drain();
        for (Lane lane : lanes) {
            lane.heard.markEndpoints();
            byte[] command = Json.write(new Lifecycle.Plain(Script.id(lane.messages())));
            to.send(lane, Lifecycle.CLOSE, command, System.nanoTime());
        }
        to.drain();
        stillOpen.clear();
        stop();
        say("Checking against a local replay.");
        return lanes.parallelStream()
                .map(lane -> Verdict.of(lane.script.session(), lane.heard, lane.requests(), () -> {
                    Replay begun = replays.remove(lane);
                    return begun != null ? begun : new Replay(lane.script, local);
                }))
                .reduce(Verdict.NOTHING, Verdict::plus);
    }

    /** What can be said of a run that could not be finished. */
    Verdict giveUp(Stalled why) {
        return lanes.stream()
                .map(lane -> Verdict.ofOrder(lane.script.session(), lane.heard, lane.messages()))
                .reduce(Verdict.fault(String.valueOf(why.getMessage())), Verdict::plus);
    }

    boolean isClosed() {
        return closed;
    }

    private synchronized void stop() throws IOException {
        Driver running = driver;
        driver = null;
        try (rig;
                running) {
            if (running != null && options.server != null) {
                stillOpen.forEach(running::abandon);
            }
        }
    }

    /** Any thread may call it, more than once. */
    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try {
            stop();
        } finally {
            if (options.keep) {
                say("The data and logs are in " + scratch.folder() + ".");
            } else {
                scratch.close();
            }
        }
    }
}
