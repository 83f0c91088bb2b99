package dev.slackline.server.courier;

import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads one partition's events while answers are expected there. It closes itself after a quiet spell, since it must read
 * every session's events to find its own. Thread-safe.
 */
final class Mailbox {
    private static final Duration POLL = Duration.ofMillis(100);

    private record Expected(CompletableFuture<byte[]> answer, Parts.Joiner parts) {}

    private final Map<String, Expected> expected = new ConcurrentHashMap<>();
    private final Duration quiet;
    private long neededAt;
    private boolean closed;

    /** Blocks until its position is fixed, so that it misses no answer to what is sent from then on. */
    Mailbox(Cluster cluster, String id, int partition, Duration patience, Duration quiet) {
        this.quiet = quiet;
        TopicPartition events = new TopicPartition(Topics.EVENTS, partition);
        KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(id + "-" + UUID.randomUUID(), Map.of());
        try {
            consumer.assign(List.of(events));
            consumer.seekToEnd(List.of(events));
            consumer.position(events, patience);
        } catch (RuntimeException e) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            throw e;
        }
        neededAt = System.nanoTime();
        Thread reader = new Thread(() -> read(consumer), "slackline-mailbox");
        reader.setDaemon(true);
        reader.start();
    }

    /** Returns false if it has closed. */
    synchronized boolean expect(String correlation, CompletableFuture<byte[]> answer) {
        if (!closed) {
            neededAt = System.nanoTime();
            expected.put(correlation, new Expected(answer, new Parts.Joiner()));
            var unused = answer.whenComplete((event, failure) -> expected.remove(correlation));
        }
        return !closed;
    }

    synchronized void close() {
        closed = true;
    }

    private synchronized boolean staysOpen() {
        neededAt = expected.isEmpty() ? neededAt : System.nanoTime();
        closed |= System.nanoTime() - neededAt > quiet.toNanos();
        return !closed;
    }

    private void read(KafkaConsumer<byte[], byte[]> consumer) {
        String why = "the server is stopping";
        try {
            while (staysOpen()) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    receive(record);
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            why = e.toString();
        } finally {
            close();
            ClusterException failure =
                    new ClusterException("The answer could not be read: " + why + "." + Courier.UNSURE, null);
            expected.values().forEach(call -> call.answer().completeExceptionally(failure));
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void receive(ConsumerRecord<byte[], byte[]> record) throws IOException {
        String correlation = Topics.header(record.headers(), Topics.CORRELATION_HEADER);
        Expected call = correlation == null ? null : expected.get(correlation);
        if (call != null && !EventReader.isProgress(record.value())) {
            call.parts().add(record.value()).ifPresent(call.answer()::complete);
        }
    }
}
