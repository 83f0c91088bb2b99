package dev.slackline.server.courier;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A client of Kafka on behalf of callers who have none, so that their requests take the same way as any other and reach a
 * session on any server. It starts no Kafka client until the first call. Thread-safe, and no method blocks.
 */
public final class Courier implements AutoCloseable {
    /** Requests wait in the heap while Kafka does not take them. */
    private static final long MOST_WAITING_BYTES = 4L * Topics.MOST_REQUEST_BYTES;

    private static final int DELIVERY_MS = 30_000;

    private final Cluster cluster;
    private final String id = "slackline-courier-" + UUID.randomUUID();
    private final AtomicLong calls = new AtomicLong();
    private final AtomicLong waitingBytes = new AtomicLong();
    private final ExecutorService sender = Executors.newSingleThreadExecutor(work -> {
        Thread thread = new Thread(work, "slackline-courier");
        thread.setDaemon(true);
        return thread;
    });

    // The sender's thread alone uses these.
    private final Map<Integer, Mailbox> mailboxes = new HashMap<>();
    private @Nullable KafkaProducer<byte[], byte[]> producer;

    public Courier(Cluster cluster) {
        this.cluster = cluster;
    }

    /**
     * Sends a request, or a command if one is named.
     *
     * @return the whole closing event, or a {@link ClusterException}. Cancelling it ends the wait, but not the request
     */
    public CompletableFuture<byte[]> send(String session, @Nullable String command, byte[] json) {
        CompletableFuture<byte[]> answer = new CompletableFuture<>();
        if (waitingBytes.addAndGet(json.length) > MOST_WAITING_BYTES) {
            waitingBytes.addAndGet(-json.length);
            answer.completeExceptionally(
                    new ClusterException("Too many requests are waiting for Kafka. This one was not sent.", null));
            return answer;
        }
        sender.execute(() -> {
            try {
                produce(session, command, json, answer);
            } catch (RuntimeException | OutOfMemoryError e) {
                answer.completeExceptionally(undelivered(e));
            } finally {
                waitingBytes.addAndGet(-json.length);
            }
        });
        return answer;
    }

    private void produce(String session, @Nullable String command, byte[] json, CompletableFuture<byte[]> answer) {
        int partition = Cluster.partitionOf(session);
        String correlation = id + "/" + calls.incrementAndGet();
        Mailbox mailbox = mailboxes.get(partition);
        while (mailbox == null || !mailbox.expect(correlation, answer)) {
            mailbox = new Mailbox(cluster, id + "-" + partition, partition);
            mailboxes.put(partition, mailbox);
        }
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(Topics.EDITS, partition, session.getBytes(UTF_8), json);
        record.headers().add(Topics.CORRELATION_HEADER, correlation.getBytes(UTF_8));
        if (command != null) {
            record.headers().add(Topics.COMMAND_HEADER, command.getBytes(UTF_8));
        }
        if (producer == null) {
            producer = cluster.producer(
                    id,
                    Map.of(
                            ProducerConfig.LINGER_MS_CONFIG, 0,
                            ProducerConfig.MAX_BLOCK_MS_CONFIG, DELIVERY_MS,
                            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, DELIVERY_MS));
        }
        var unused = producer.send(record, (stored, failure) -> {
            if (failure != null) {
                answer.completeExceptionally(undelivered(failure));
            }
        });
    }

    private static ClusterException undelivered(Throwable cause) {
        return new ClusterException("Kafka did not confirm the request (" + cause.getMessage() + ").", cause);
    }

    @Override
    public void close() {
        sender.execute(() -> {
            mailboxes.values().forEach(Mailbox::close);
            if (producer != null) {
                producer.close(Duration.ZERO);
            }
        });
        sender.shutdown();
    }
}
