package dev.slackline.server.directory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.Json;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.Follower;
import dev.slackline.server.metrics.SessionBoard;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lists the sessions of the whole cluster. Every server follows {@code slackline.status}, and twice a second writes
 * where that differs from its own sessions. The topic is only a notice board: what a crash or a deposed owner leaves
 * wrong there, the present owner puts right. Thread-safe.
 */
public final class Directory implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Directory.class);
    private static final Duration PERIOD = Duration.ofMillis(500);

    private final Cluster cluster;
    private final SessionBoard board;
    private final Map<String, SessionStatus> posted = new ConcurrentHashMap<>();
    private final Follower follower;

    public Directory(Cluster cluster, SessionBoard board) {
        this.cluster = cluster;
        this.board = board;
        follower = new Follower(cluster, Cluster.STATUS, this::follow);
        follower.start();
    }

    /** By name. Those of other servers may be a second old. */
    public SortedMap<String, SessionStatus> sessions() {
        Set<Integer> owned = board.partitions();
        Map<String, SessionBoard.Standing> own = board.standings();
        SortedMap<String, SessionStatus> all = new TreeMap<>(posted);
        all.keySet().removeIf(session -> owned.contains(Cluster.partitionOf(session)) && !own.containsKey(session));
        own.forEach((session, standing) -> {
            if (standing.status() != null) {
                all.put(session, standing.status());
            }
        });
        return all;
    }

    @Override
    public void close() {
        follower.close();
    }

    private void follow(KafkaConsumer<byte[], byte[]> consumer) {
        KafkaProducer<byte[], byte[]> producer = cluster.producer("slackline-directory-" + UUID.randomUUID(), Map.of());
        try {
            consumer.seekToBeginning(consumer.assignment());
            posted.clear();
            while (follower.isRunning()) {
                for (long until = System.nanoTime() + PERIOD.toNanos(); System.nanoTime() < until; ) {
                    consumer.poll(PERIOD.dividedBy(4)).forEach(this::note);
                }
                postDifferences(producer);
            }
        } finally {
            // Kafka's clients refuse to close on a thread that is interrupted.
            var unused = Thread.interrupted();
            producer.close(Duration.ZERO);
        }
    }

    private void note(ConsumerRecord<byte[], byte[]> record) {
        String session = record.key() == null ? "" : new String(record.key(), UTF_8);
        try {
            if (record.value() == null) {
                posted.remove(session);
            } else {
                posted.put(session, EventReader.readReply(record.value(), SessionStatus.class));
            }
        } catch (IOException e) {
            LOG.warn(
                    "The record at offset {} of {}-{} is no status",
                    record.offset(),
                    Cluster.STATUS,
                    record.partition(),
                    e);
        }
    }

    private void postDifferences(KafkaProducer<byte[], byte[]> producer) {
        Set<Integer> owned = board.partitions();
        Map<String, SessionStatus> actual = sessions();
        Set<String> names = new HashSet<>(posted.keySet());
        names.addAll(actual.keySet());
        for (String session : names) {
            SessionStatus status = actual.get(session);
            if (owned.contains(Cluster.partitionOf(session)) && !Objects.equals(status, posted.get(session))) {
                var unused = producer.send(new ProducerRecord<>(
                        Cluster.STATUS,
                        Cluster.partitionOf(session),
                        session.getBytes(UTF_8),
                        status == null ? null : Json.write(status)));
            }
        }
        producer.flush();
    }
}
