package dev.slackline.server.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.Follower;
import dev.slackline.server.view.Frame;
import dev.slackline.server.view.View;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a look to the session's owner. For another server's session that goes through {@code slackline.looks}, which every
 * server follows. Nothing there matters for longer than a moment: a look that is lost is simply asked again. Thread-safe.
 */
public final class Relay implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Relay.class);
    private static final String VIEW_HEADER = "slackline-view";
    private static final String FRAME_HEADER = "slackline-frame";
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final int PATIENCE_MS = 12_000;
    private static final byte[] BUSY = Frame.blank(Frame.State.BUSY);

    private final Cluster cluster;
    private final Function<View, @Nullable CompletableFuture<byte[]>> own;
    private final String id = "slackline-relay-" + UUID.randomUUID();
    private final AtomicLong count = new AtomicLong();
    private final Map<String, CompletableFuture<byte[]>> asked = new ConcurrentHashMap<>();
    private final Follower reader;
    private final ExecutorService writer = Executors.newSingleThreadExecutor();

    /** The writer's thread alone uses it. */
    private @Nullable KafkaProducer<byte[], byte[]> producer;

    /** Takes how this server looks at a session, which gives null if the session is not its own. */
    public Relay(Cluster cluster, Function<View, @Nullable CompletableFuture<byte[]>> own) {
        this.cluster = cluster;
        this.own = own;
        reader = new Follower(cluster, Cluster.LOOKS, this::follow);
        reader.start();
    }

    /** The frame, as JSON. It never fails, and does not block. */
    CompletableFuture<byte[]> look(View view) {
        CompletableFuture<byte[]> frame = own.apply(view);
        if (frame == null) {
            String ticket = id + "/" + count.incrementAndGet();
            frame = new CompletableFuture<>();
            asked.put(ticket, frame);
            var unused = frame.whenComplete((json, failure) -> asked.remove(ticket));
            send(view.session(), VIEW_HEADER, ticket, Json.write(view));
        }
        return frame.completeOnTimeout(BUSY, PATIENCE_MS, TimeUnit.MILLISECONDS);
    }

    private synchronized void send(String session, String header, String ticket, byte[] value) {
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(Cluster.LOOKS, Cluster.partitionOf(session), null, value);
        record.headers().add(header, ticket.getBytes(UTF_8));
        long due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MS);
        if (reader.isRunning()) {
            writer.execute(() -> {
                if (producer == null) {
                    producer = cluster.producer(
                            id,
                            Map.of(
                                    ProducerConfig.LINGER_MS_CONFIG,
                                    0,
                                    ProducerConfig.MAX_BLOCK_MS_CONFIG,
                                    PATIENCE_MS));
                }
                if (System.nanoTime() - due < 0) {
                    var unused = producer.send(record);
                }
            });
        }
    }

    private void follow(KafkaConsumer<byte[], byte[]> consumer) {
        consumer.seekToEnd(consumer.assignment());
        while (reader.isRunning()) {
            consumer.poll(POLL).forEach(this::hear);
        }
    }

    private void hear(ConsumerRecord<byte[], byte[]> record) {
        String answered = Topics.header(record.headers(), FRAME_HEADER);
        String ticket = Topics.header(record.headers(), VIEW_HEADER);
        CompletableFuture<byte[]> waiting = answered == null ? null : asked.get(answered);
        if (waiting != null && record.value() != null) {
            waiting.complete(record.value());
        } else if (ticket != null && record.value() != null) {
            try {
                View view = Json.readWhole(record.value(), View.class);
                CompletableFuture<byte[]> frame = own.apply(view);
                if (frame != null) {
                    var unused = frame.completeOnTimeout(BUSY, PATIENCE_MS, TimeUnit.MILLISECONDS)
                            .thenAccept(json -> send(view.session(), FRAME_HEADER, ticket, json));
                }
            } catch (IOException e) {
                LOG.warn(
                        "The record at offset {} of {}-{} is no view",
                        record.offset(),
                        Cluster.LOOKS,
                        record.partition(),
                        e);
            }
        }
    }

    @Override
    public synchronized void close() {
        reader.close();
        writer.execute(() -> {
            if (producer != null) {
                producer.close(Duration.ZERO);
            }
        });
        writer.shutdown();
    }
}
