package dev.slackline.server.cluster;

import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that follows a topic until it is closed, and starts over after a failure. */
public final class Follower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration BACK_OFF = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final String topic;
    private final Consumer<KafkaConsumer<byte[], byte[]>> follow;
    private final Thread thread;
    private volatile boolean running = true;

    /** {@code follow} gets a consumer of all the topic's partitions, and polls it while this {@link #isRunning}. */
    public Follower(Cluster cluster, String topic, Consumer<KafkaConsumer<byte[], byte[]>> follow) {
        this.cluster = cluster;
        this.topic = topic;
        this.follow = follow;
        thread = new Thread(this::run, topic.replace('.', '-'));
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public boolean isRunning() {
        return running;
    }

    @Override
    public void close() {
        running = false;
        thread.interrupt();
    }

    private void run() {
        while (running) {
            try {
                followOnce();
            } catch (RuntimeException | OutOfMemoryError e) {
                if (running) {
                    LOG.warn("Cannot follow {}, and will try again", topic, e);
                    LockSupport.parkNanos(BACK_OFF.toNanos());
                }
            }
        }
    }

    private void followOnce() {
        KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(thread.getName() + "-" + UUID.randomUUID(), Map.of());
        try {
            consumer.assign(Cluster.partitionsOf(topic));
            follow.accept(consumer);
        } finally {
            // Kafka's clients refuse to close on a thread that is interrupted.
            var unused = Thread.interrupted();
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
