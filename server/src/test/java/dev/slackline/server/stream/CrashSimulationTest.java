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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * One partition on a simulated Kafka, with its work run in a seeded order. For each seed it is run again for every step
 * of every commit, with a fault at that step. Small limits bring snapshots, trims, sleep and overflow into each run.
 */
class CrashSimulationTest {
    private static final int NUMBER = Cluster.partitionOf("a");
    private static final TopicPartition EDITS = new TopicPartition(Topics.EDITS, NUMBER);
    private static final List<String> SESSIONS = List.of("a", ForeignClient.neighbourOf("a"));
    private static final int REQUESTS = 30;
    private static final ServerLimits LIMITS =
            ServerLimits.parse(Map.of("journal_bytes", "6k", "backlog_bytes", "1k", "idle_seconds", "1"));
    private static final Metrics METRICS = new Metrics();

    private final List<Runnable> tasks = new ArrayList<>();
    private Random random;
    private SimulatedKafka kafka;

    /** A server's hold on the partition. Its work, and the return of each outcome, are tasks that may come in any order. */
    private final class Owner implements Scheduler {
        final Partition partition;
        long readFrom;

        Owner(long now) {
            Services services = new Services(
                    kafka, new TallyFactory(), (file, isNew) -> SourceFile.of(file.name(), ""), METRICS, LIMITS);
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
            long steps = kafka.steps();
            // A rebalance waits out a real back-off, and falls on the next commit of offsets wherever it starts.
            for (long step = 0; step < steps; step += fault == SimulatedKafka.Fault.REBALANCED ? 23 : 1) {
                run(seed, step, fault);
            }
        }
    }

    private void run(int seed, long faultyStep, SimulatedKafka.Fault fault) throws IOException {
        random = new Random(seed);
        kafka = new SimulatedKafka(faultyStep, fault);
        tasks.clear();
        Map<String, List<String>> expected = new HashMap<>();
        Queue<ProducerRecord<byte[], byte[]>> unsent = script(expected);
        int total = unsent.size();
        long now = 0;
        List<Owner> owners = new ArrayList<>(List.of(new Owner(now)));
        for (int move = 0;
                kafka.records(new TopicPartition(Topics.EVENTS, NUMBER)).size() < total || !tasks.isEmpty();
                move++) {
            assertThat(move)
                    .as("moves with %s at step %d of seed %d", fault, faultyStep, seed)
                    .isLessThan(20_000);
            if (kafka.takeVacancy() || owners.get(owners.size() - 1).partition.isStopped()) {
                owners.add(new Owner(now));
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
        for (String session : SESSIONS) {
            assertThat(answers(session))
                    .as("%s at step %d of seed %d", fault, faultyStep, seed)
                    .isEqualTo(expected.get(session));
        }
    }

    /** Edits, refusals, failures and repeats; and for each session, what its answers must say. */
    private Queue<ProducerRecord<byte[], byte[]>> script(Map<String, List<String>> expected) {
        Queue<ProducerRecord<byte[], byte[]>> records = new ArrayDeque<>();
        Map<String, List<String>> nets = new HashMap<>();
        Map<String, String> firstAnswers = new HashMap<>();
        for (String session : SESSIONS) {
            ProducerRecord<byte[], byte[]> open = record(session, "{\"files\":[]}");
            open.headers().add(Topics.COMMAND_HEADER, Lifecycle.OPEN.getBytes(UTF_8));
            records.add(open);
            nets.put(session, new ArrayList<>());
            expected.put(session, new ArrayList<>(List.of("opened")));
        }
        for (int index = 0; index < REQUESTS; index++) {
            int id = random.nextInt(5) == 0 ? random.nextInt(index + 1) : index;
            String session = SESSIONS.get(id % 5 == 0 ? 1 : 0);
            String net = id % 11 == 3 ? "bad" : id % 13 == 7 ? "boom" : "n" + id;
            records.add(record(
                    session,
                    "{\"client\":\"c\",\"id\":\"" + id + "\",\"ops\":[{\"op\":\"make_net\",\"net\":\"" + net
                            + "\"}]}"));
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

    private static ProducerRecord<byte[], byte[]> record(String session, String json) {
        return new ProducerRecord<>(Topics.EDITS, NUMBER, session.getBytes(UTF_8), json.getBytes(UTF_8));
    }

    private List<String> answers(String session) throws IOException {
        List<String> answers = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : kafka.records(new TopicPartition(Topics.EVENTS, NUMBER))) {
            Event event = EventReader.read(record.value(), null);
            String answer = "opened";
            if (event instanceof Event.Applied applied) {
                answer = event.id() + " at " + applied.revision() + " "
                        + applied.setup().worstSlack();
            } else if (event instanceof Event.Rejected rejected) {
                answer = event.id() + " at " + rejected.revision() + " "
                        + rejected.error().code();
            }
            if (session.equals(event.session())) {
                answers.add(answer + (event.duplicate() ? " again" : ""));
            }
        }
        return answers;
    }
}
