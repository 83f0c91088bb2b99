package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.protocol.json.Json;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.Scrape;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TestKafka;
import dev.slackline.server.testing.TrialMethods;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Jobs on real sessions, through a broker. The tests share a server, which one of them replaces. */
@Timeout(90)
class ServerJobsTest {
    private static final Map<String, String> LIMITS = Map.of("backlog_bytes", "1k");
    private static final TrialMethods METHODS = new TrialMethods();
    private static final Request WAIT =
            Request.of(new Op.Optimize("wait", true)).withId("job");

    @TempDir
    static Path folder;

    private static TestKafka kafka;
    private static ForeignClient foreign;
    private static Server server;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        kafka = TestKafka.start(folder.resolve("kafka"));
        foreign = new ForeignClient(kafka.address());
        serve();
    }

    @AfterAll
    static void stop() {
        server.close();
        foreign.close();
        kafka.close();
    }

    @BeforeEach
    void forgetRuns() {
        METHODS.runs.set(0);
        METHODS.waiting.drainPermits();
    }

    private static void serve() throws Exception {
        server = kafka.serve(Files.createTempDirectory(folder, "data"), METHODS.factory(), LIMITS);
    }

    private static RemoteSession open(String name) {
        return Client.connect(server.url()).open(name, TrialMethods.uploads(), Map.of());
    }

    private static String json(Request request) {
        return new String(Json.write(request), UTF_8);
    }

    /** A session's closing events after its first, up to one with this id, as their ids and outcomes. */
    private static List<String> outcomes(String session, String lastId) throws Exception {
        return Eventually.get(
                () -> foreign.eventsUntil(session, lastId).stream()
                        .filter(event -> event instanceof Event.Applied || event instanceof Event.Rejected)
                        .map(event -> event.id() + " "
                                + (event instanceof Event.Rejected no
                                        ? no.error().code()
                                        : ((Event.Applied) event).revision())
                                + (event.duplicate() ? " again" : ""))
                        .toList(),
                all -> all.stream().anyMatch(outcome -> outcome.startsWith(lastId + " ")));
    }

    private static List<Entry> journal(String session) throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (var record : foreign.records(Cluster.JOURNAL, Cluster.partitionOf(session), session)) {
            entries.add(Entry.decode(record.value()));
        }
        return entries;
    }

    @Test
    void aJobReportsWhileItRunsAndHoldsUpOnlyWhatComesAfterIt() throws Exception {
        BlockingQueue<Event.Progress> heard = new LinkedBlockingQueue<>();
        try (Channel session = open("busy");
                Channel neighbour = open(ForeignClient.neighbourOf("busy"))) {
            CompletableFuture<Event> before = session.send(Request.of(new Op.MakeNet("before")));
            CompletableFuture<Event> job =
                    session.send(Request.of(new Op.Optimize("stall", true)).withId("job"), heard::add);
            CompletableFuture<Event> after = session.send(Request.of(new Op.MakeNet("after")));

            // The method takes no further step, so the second is a heartbeat.
            for (int time = 0; time < 2; time++) {
                Eventually.get(heard::take, new Event.Progress("busy", "job", "waiting", 1, 3)::equals);
            }
            assertThat(before).isCompleted();
            assertThat(neighbour.apply(new Op.MakeNet("meanwhile")).revision()).isOne();
            assertThat(Scrape.value(server.url(), "slackline_jobs_running")).isOne();
            assertThat(List.of(job, after)).noneMatch(CompletableFuture::isDone);

            METHODS.mayEnd.release();
            Result.Proposal proposal =
                    (Result.Proposal) ((Event.Applied) job.get()).results().get(0);
            assertThat(proposal.edits()).containsExactly(new Op.ReplaceCell("u2", "INV_X4"));
            assertThat(((Event.Applied) after.get()).revision()).isEqualTo(3);
            assertThat(Scrape.value(server.url(), "slackline_jobs_running")).isZero();
        }
    }

    @Test
    void aForeignCancelPassesAQueueThatHasOverflowed() throws Exception {
        open("flood").close();
        List<String> expected = new ArrayList<>(List.of("job cancelled"));
        foreign.sendAstray("flood", json(WAIT));
        METHODS.waiting.acquire();
        for (int net = 1; net <= 20; net++) {
            foreign.sendAstray("flood", ForeignClient.makeNet("n" + net));
            expected.add("n" + net + " " + net);
        }
        Request cancel = Request.of(new Op.Cancel(null)).fromClient("kcat").withId("stop");
        for (Request request : List.of(
                WAIT.withId("queued"),
                cancel,
                Request.of(new Op.Optimize("grow", true)).withId("later"),
                cancel,
                Request.of(new Op.Cancel("job")).withId("late"))) {
            foreign.sendAstray("flood", json(request));
        }
        expected.addAll(List.of("queued cancelled", "stop 20", "later 21", "stop 20 again", "late unknown_job"));

        List<String> outcomes = outcomes("flood", "late");

        assertThat(outcomes).isEqualTo(expected);
        assertThat(METHODS.runs).as("the queued one never started").hasValue(2);
    }

    @Test
    void runPrintsProgressUntilAnotherClientCancels() throws Exception {
        RemoteSession other = open("typed");
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        InputStream in = new ByteArrayInputStream(json(WAIT).getBytes(UTF_8));
        CompletableFuture<Invocation> run = CompletableFuture.supplyAsync(
                () -> Invocation.of(in, out, "run", "--server", server.url().toString(), "--session", "typed"));
        Eventually.get(() -> out.toString(UTF_8), text -> text.contains("\"stage\":\"waiting\""));

        try (other) {
            assertThat(other.apply(new Op.Cancel("job")).results()).containsExactly(new Result.Cancelled(1));
        }

        assertThat(run.get().out()).last().asString().contains("\"id\":\"job\"", "\"code\":\"cancelled\"");
    }

    @Test
    void aJobThatIsCutOffRunsAgainAndItsEffectsAloneAreKept() throws Exception {
        Request grow = Request.of(new Op.Optimize("grow", true, Map.of("nets", 40_000)))
                .fromClient("c")
                .withId("grow");
        String design;
        Event first;
        try (Channel session = open("cut")) {
            first = session.apply(grow);
            design = Sessions.design(session, "v");
        }
        assertThat(journal("cut")).filteredOn(Entry.Part.class::isInstance).hasSizeGreaterThan(1);
        foreign.sendAstray(
                "cut", json(Request.of(new Op.Optimize("stall", true)).withId("job")));
        METHODS.waiting.acquire();

        server.close();
        assertThat(outcomes("cut", "grow")).containsExactly("grow 1", "null 1");
        serve();
        METHODS.waiting.acquire();
        METHODS.mayEnd.release(2);

        assertThat(outcomes("cut", "job")).containsExactly("grow 1", "null 1", "job 2");
        try (Channel session = Client.connect(server.url()).attach("cut")) {
            Event.Applied repeat = session.apply(grow);
            assertThat(repeat.duplicate()).isTrue();
            assertThat(repeat.results().equals(((Event.Applied) first).results()))
                    .isTrue();
            assertThat(Sessions.design(session, "v").equals(design.replace("INV_X1 u2", "INV_X4 u2")))
                    .isTrue();
        }
        assertThat(METHODS.runs).as("grow once, and stall twice").hasValue(3);
    }
}
