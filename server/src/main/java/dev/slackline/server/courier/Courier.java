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
import java.util.concurrent.RejectedExecutionException;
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
    /** Ends the message about a request whose fate is not known. */
    public static final String UNSURE =
            " It may still be applied. With `client` and `id` in it, a request is safe to send again.";

    /** Requests wait in the heap while Kafka does not take them. */
    private static final long MOST_WAITING_BYTES = 4L * Topics.MOST_REQUEST_BYTES;

    private final Cluster cluster;
    private final Duration patience;
    private final Duration quiet;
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
        this(cluster, Duration.ofSeconds(30), Duration.ofSeconds(5));
    }

    /**
     * With other times than the usual.
     *
     * @param patience how long each step of a delivery waits for Kafka
     * @param quiet how long a partition's events are still read when no answer is expected there
     */
    public Courier(Cluster cluster, Duration patience, Duration quiet) {
        this.cluster = cluster;
        this.patience = patience;
        this.quiet = quiet;
    }

    /**
     * Sends a request, or a command if one is named.
     *
     * @return the whole closing event, or a {@link ClusterException} that says whether the request may still be applied.
     *     Cancelling it ends the wait, but not the request
     */
    public CompletableFuture<byte[]> send(String session, @Nullable String command, byte[] json) {
        if (waitingBytes.addAndGet(json.length) > MOST_WAITING_BYTES) {
            waitingBytes.addAndGet(-json.length);
            return CompletableFuture.failedFuture(unsent("too many requests are waiting for Kafka", null));
        }
        CompletableFuture<byte[]> answer = new CompletableFuture<>();
        long queuedAt = System.nanoTime();
        try {
            sender.execute(() -> {
                try {
                    // Otherwise each caller would wait out the patience of all those ahead of it.
                    if (System.nanoTime() - queuedAt > patience.toNanos()) {
                        answer.completeExceptionally(unsent("Kafka is not taking requests", null));
                    } else {
                        produce(session, command, json, answer);
                    }
                } catch (RuntimeException | OutOfMemoryError e) {
                    answer.completeExceptionally(unsent("Kafka cannot be used (" + e.getMessage() + ")", e));
                } finally {
                    waitingBytes.addAndGet(-json.length);
                }
            });
        } catch (RejectedExecutionException e) {
            answer.completeExceptionally(unsent("the server is stopping", e));
        }
        return answer;
    }

    private void produce(String session, @Nullable String command, byte[] json, CompletableFuture<byte[]> answer) {
        int partition = Cluster.partitionOf(session);
        String correlation = id + "/" + calls.incrementAndGet();
        Mailbox mailbox = mailboxes.get(partition);
        while (mailbox == null || !mailbox.expect(correlation, answer)) {
            mailbox = new Mailbox(cluster, id + "-" + partition, partition, patience, quiet);
            mailboxes.put(partition, mailbox);
        }
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(Topics.EDITS, partition, session.getBytes(UTF_8), json);
        record.headers().add(Topics.CORRELATION_HEADER, correlation.getBytes(UTF_8));
        if (command != null) {
            record.headers().add(Topics.COMMAND_HEADER, command.getBytes(UTF_8));
        }
        if (producer == null) {
            int patienceMs = (int) patience.toMillis();
            producer = cluster.producer(
                    id,
                    Map.of(
                            ProducerConfig.LINGER_MS_CONFIG,
                            0,
                            ProducerConfig.MAX_BLOCK_MS_CONFIG,
                            patienceMs,
                            ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                            patienceMs,
                            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                            patienceMs));
        }
        var unused = producer.send(record, (stored, failure) -> {
            if (failure != null) {
                answer.completeExceptionally(new ClusterException(
                        "Kafka did not confirm the request (" + failure.getMessage() + ")." + UNSURE, failure));
            }
        });
    }

    private static ClusterException unsent(String why, @Nullable Throwable cause) {
        return new ClusterException("The request was not sent: " + why + ". Send it again later.", cause);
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
