package dev.slackline.server.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.hosting.Services;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallySession;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * One partition on a simulated Kafka, with its work run in a seeded order. For each seed it is run again for every step
 * of every commit, with a fault at that step. Small limits bring snapshots, trims, sleep and overflow into each run.
 * All the rest goes on between the steps of a job.
 */
class CrashSimulationTest {
    private static final int NUMBER = Cluster.partitionOf("a");
    private static final TopicPartition EDITS = new TopicPartition(Topics.EDITS, NUMBER);
    private static final List<String> SESSIONS = List.of("a", ForeignClient.neighbourOf("a"));
    private static final int REQUESTS = 30;
    private static final int JOB_AT = 12;
    private static final int CANCEL_AT = 19;
    private static final ServerLimits LIMITS =
            ServerLimits.parse(Map.of("journal_bytes", "6k", "backlog_bytes", "1k", "idle_seconds", "1"));
    private static final Metrics METRICS = new Metrics();

    private final List<Runnable> tasks = new ArrayList<>();
    private Random random;
    private SimulatedKafka kafka;
    private Queue<ProducerRecord<byte[], byte[]>> unsent;
    private List<Owner> owners;
    private Runnable betweenSteps = this::move;
    private String trial;
    private long now;
    private int moves;
    private int eventsSeen;
    private int closingEventsSeen;

    /** A server's hold on the partition. Its work, and the return of each outcome, are tasks that may come in any order. */
    private final class Owner implements Scheduler {
        final Partition partition;
        long readFrom;

        Owner() {
            Services services = new Services(
                    kafka,
                    new TallyFactory(() -> betweenSteps.run()),
                    (file, isNew) -> SourceFile.of(file.name(), ""),
                    METRICS,
                    LIMITS);
            partition =
                    new Partition(services, NUMBER, new Committer(kafka, NUMBER, kafka.producer(), () -> null), this);
            partition.start(now);
        }

        void read() {
            if (partition.resumeOffset() >= 0) {
                readFrom = Math.max(readFrom, partition.resumeOffset());
                List<ConsumerRecord<byte[], byte[]>> records = kafka.records(EDITS).stream()
                        .filter(record -> record.offset() >= readFrom)
                        .limit(1 + random.nextInt(8))
                        .toList();
                records.forEach(record -> readFrom = record.offset() + 1);
                partition.backlog.add(records.size(), Backlog.weight(records));
                partition.enqueue(records);
            }
        }

        @Override
        public <T> void run(Kind kind, Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise) {
            tasks.add(() -> {
                try {
                    T result = partition.isStopped() ? null : work.call();
                    tasks.add(() -> Optional.ofNullable(result).ifPresent(then));
                } catch (Exception e) {
                    assertThat(e).isInstanceOf(KafkaException.class);
                    tasks.add(() -> otherwise.accept(e));
                }
            });
        }
    }

    @BeforeAll
    static void keepQuiet() {
        Logs.keepOffTerminal();
    }

    @AfterAll
    static void closeMetrics() {
        METRICS.close();
    }

    @ParameterizedTest
    @EnumSource(SimulatedKafka.Fault.class)
    void everyRequestIsAnsweredOnceAndInOrderWhereverTheFaultFalls(SimulatedKafka.Fault fault) throws IOException {
        for (int seed = 0; seed < Integer.getInteger("seeds", 3); seed++) {
            run(seed, -1, fault);
            assertThat(kafka.start(EDITS)).as("requests were trimmed").isPositive();
            assertThat(kafka.start(new TopicPartition(Cluster.JOURNAL, NUMBER)))
                    .as("the journal was trimmed")
                    .isPositive();
            assertThat(events()).hasAtLeastOneElementOfType(Event.Progress.class);
            long steps = kafka.steps();
            // A rebalance waits out a real back-off, and falls on the next commit of offsets wherever it starts.
            for (long step = 0; step < steps; step += fault == SimulatedKafka.Fault.REBALANCED ? 23 : 1) {
                run(seed, step, fault);
            }
        }
    }

    @Test
    void theJournalIsTrimmedWhileAJobRunsAndStillHoldsItsSession() throws IOException {
        TopicPartition journal = new TopicPartition(Cluster.JOURNAL, NUMBER);
        begin(0, -1, SimulatedKafka.Fault.DEPOSED);
        SESSIONS.forEach(session -> unsent.add(opening(session)));
        unsent.add(record("a", ForeignClient.makeNet("kept")));
        runUntilAnswered(3);
        unsent.add(record("a", "{\"id\":\"x\",\"ops\":[{\"op\":\"optimize\",\"method\":\"endless\"}]}"));
        List<Long> cuts = new ArrayList<>(List.of(0L));
        betweenSteps = () -> {
            if (cuts.size() == 3) {
                // The next owner has only the journal, and this job's end is left to it.
                betweenSteps = this::move;
                owners.get(0).partition.halt();
                unsent.add(record("a", "{\"id\":\"y\",\"ops\":[{\"op\":\"cancel\"}]}"));
            } else if (!cuts.contains(kafka.start(journal))) {
                cuts.add(kafka.start(journal));
            } else if (moves % 20 == 0) {
                unsent.add(record(SESSIONS.get(1), ForeignClient.makeNet("n")));
            }
            move();
        };

        while (!answers("a").get(answers("a").size() - 1).startsWith("y")) {
            move();
        }

        double digest = TallySession.digest(List.of("kept"));
        assertThat(answers("a"))
                .containsExactly("opened", "kept at 1 " + digest, "x at 1 cancelled", "y at 1 " + digest);
    }

    private void begin(int seed, long faultyStep, SimulatedKafka.Fault fault) {
        random = new Random(seed);
        kafka = new SimulatedKafka(faultyStep, fault);
        tasks.clear();
        unsent = new ArrayDeque<>();
        trial = fault + " at step " + faultyStep + " of seed " + seed;
        now = 0;
        moves = 0;
        eventsSeen = 0;
        closingEventsSeen = 0;
        owners = new ArrayList<>(List.of(new Owner()));
    }

    private void runUntilAnswered(int total) throws IOException {
        while (!tasks.isEmpty() || !unsent.isEmpty() || closingEvents() < total) {
            move();
        }
    }

    private void run(int seed, long faultyStep, SimulatedKafka.Fault fault) throws IOException {
        begin(seed, faultyStep, fault);
        Map<String, List<String>> expected = new HashMap<>();
        unsent = script(expected);
        runUntilAnswered(unsent.size());
        for (String session : SESSIONS) {
            assertThat(answers(session)).as(trial).isEqualTo(expected.get(session));
        }
    }

    private void move() {
        assertThat(moves++).as("moves with %s", trial).isLessThan(20_000);
        if (kafka.takeVacancy() || owners.get(owners.size() - 1).partition.isStopped()) {
            owners.add(new Owner());
        }
        Owner any = owners.get(random.nextInt(owners.size()));
        int choice = random.nextInt(12);
        if (choice == 0) {
            now += TimeUnit.MILLISECONDS.toNanos(400);
            any.partition.tick(now);
        } else if (choice < 3 && !unsent.isEmpty()) {
            IntStream.range(0, Math.min(unsent.size(), 1 + random.nextInt(4)))
                    .forEach(each -> kafka.append(unsent.remove()));
        } else if (choice == 3) {
            any.read();
        } else if (!tasks.isEmpty()) {
            tasks.remove(random.nextInt(tasks.size())).run();
        }
    }

    private int closingEvents() throws IOException {
        List<ConsumerRecord<byte[], byte[]>> events = kafka.records(new TopicPartition(Topics.EVENTS, NUMBER));
        for (; eventsSeen < events.size(); eventsSeen++) {
            closingEventsSeen += EventReader.isProgress(events.get(eventsSeen).value()) ? 0 : 1;
        }
        return closingEventsSeen;
    }

    /** Edits, jobs, a cancel, refusals, failures and repeats; and for each session, what its answers must say. */
    private Queue<ProducerRecord<byte[], byte[]>> script(Map<String, List<String>> expected) {
        Queue<ProducerRecord<byte[], byte[]>> records = new ArrayDeque<>();
        Map<String, List<String>> nets = new HashMap<>();
        Map<String, String> firstAnswers = new HashMap<>();
        for (String session : SESSIONS) {
            records.add(opening(session));
            nets.put(session, new ArrayList<>());
            expected.put(session, new ArrayList<>(List.of("opened")));
        }
        for (int index = 0; index < REQUESTS; index++) {
            int id = random.nextInt(5) == 0 ? random.nextInt(index + 1) : index;
            String session = SESSIONS.get(id % 5 == 0 ? 1 : 0);
            String net = id % 11 == 3 ? "bad" : id % 13 == 7 ? "boom" : "n" + id;
            if (index == JOB_AT || index == CANCEL_AT) {
                String op = index == JOB_AT ? "\"optimize\",\"method\":\"endless\"" : "\"cancel\",\"job\":\"x\"";
                records.add(record("a", "{\"id\":\"x\",\"ops\":[{\"op\":" + op + "}]}"));
                expected.get("a")
                        .add("x at " + nets.get("a").size() + " "
                                + (index == JOB_AT ? "cancelled" : TallySession.digest(nets.get("a"))));
            }
            String op = id % 9 == 5 ? "\"optimize\",\"method\"" : "\"make_net\",\"net\"";
            records.add(record(
                    session, "{\"client\":\"c\",\"id\":\"" + id + "\",\"ops\":[{\"op\":" + op + ":\"" + net + "\"}]}"));
            String answer = firstAnswers.get(session + id);
            if (answer == null && net.startsWith("n")) {
                nets.get(session).add(net);
            }
            firstAnswers.putIfAbsent(
                    session + id,
                    id + " at " + nets.get(session).size() + " "
                            + (net.equals("bad")
                                    ? "bad_net"
                                    : net.equals("boom")
                                            ? Codes.INTERNAL_ERROR
                                            : TallySession.digest(nets.get(session))));
            expected.get(session).add(firstAnswers.get(session + id) + (answer == null ? "" : " again"));
        }
        return records;
    }

    private static ProducerRecord<byte[], byte[]> opening(String session) {
        ProducerRecord<byte[], byte[]> open = record(session, "{\"files\":[]}");
        open.headers().add(Topics.COMMAND_HEADER, Lifecycle.OPEN.getBytes(UTF_8));
        return open;
    }

    private static ProducerRecord<byte[], byte[]> record(String session, String json) {
        return new ProducerRecord<>(Topics.EDITS, NUMBER, session.getBytes(UTF_8), json.getBytes(UTF_8));
    }

    private List<Event> events() throws IOException {
        List<Event> events = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : kafka.records(new TopicPartition(Topics.EVENTS, NUMBER))) {
            events.add(EventReader.read(record.value(), null));
        }
        return events;
    }

    private List<String> answers(String session) throws IOException {
        List<String> answers = new ArrayList<>();
        for (Event event : events()) {
            String answer = "opened";
            if (event instanceof Event.Applied applied) {
                answer = event.id() + " at " + applied.revision() + " "
                        + applied.setup().worstSlack();
            } else if (event instanceof Event.Rejected rejected) {
                answer = event.id() + " at " + rejected.revision() + " "
                        + rejected.error().code();
            }
            if (session.equals(event.session()) && !(event instanceof Event.Progress)) {
                answers.add(answer + (event.duplicate() ? " again" : ""));
            }
        }
        return answers;
    }
}
