package dev.slackline.server.stream;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.hosting.Services;
import dev.slackline.server.view.View;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's member of the consumer group. Kafka's consumer blocks and is not thread-safe, so it has a thread of its
 * own, which does nothing but poll and pass records on: no load or replay can make it miss a poll.
 */
public final class EditsVerticle extends VerticleBase {
    private static final Logger LOG = LoggerFactory.getLogger(EditsVerticle.class);
    private static final String GROUP = "slackline";
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration POLL_WHILE_PAUSED = Duration.ofMillis(10);
    private static final Duration BACK_OFF = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final Services services;
    private final boolean alone;
    private final Promise<Void> finished = Promise.promise();
    /** Only the consumer's thread changes it. */
    private final Map<TopicPartition, Tenure> tenures = new ConcurrentHashMap<>();

    private volatile boolean running = true;
    private volatile boolean ready;

    /** Takes whether no other server can be using the cluster, as with the embedded broker. */
    public EditsVerticle(Cluster cluster, Services services, boolean alone) {
        this.cluster = cluster;
        this.services = services;
        this.alone = alone;
    }

    /** Whether this server is in the group and serves every session that it has been given. Any thread may ask. */
    public boolean isReady() {
        return ready;
    }

    /** A frame for the dashboard, as JSON; or null if the session's partition is not this server's. Any thread may ask. */
    public @Nullable CompletableFuture<byte[]> look(View view) {
        Tenure tenure = tenures.get(new TopicPartition(Topics.EDITS, Cluster.partitionOf(view.session())));
        return tenure == null ? null : tenure.look(view);
    }

    @Override
    public Future<?> start() {
        Workers workers = new Workers(vertx);
        new Thread(() -> consumeUntilStopped(workers), "slackline-edits").start();
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        running = false;
        return finished.future();
    }

    private void consumeUntilStopped(Workers workers) {
        try {
            while (running) {
                try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(GROUP, groupConfig());
                        KafkaClientMetrics meters = new KafkaClientMetrics(consumer)) {
                    meters.bindTo(services.metrics().registry());
                    new Membership(consumer, workers).consume();
                } catch (RuntimeException | OutOfMemoryError e) {
                    LOG.error("The consumer failed, and will join the group again", e);
                    LockSupport.parkNanos(BACK_OFF.toNanos());
                }
            }
        } finally {
            finished.complete();
        }
    }

    private Map<String, Object> groupConfig() {
        Map<String, Object> config = new HashMap<>(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG, GROUP,
                // Moving a partition means loading its designs again, so as few as possible should move.
                ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, CooperativeStickyAssignor.class.getName(),
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500,
                // A partition that is resumed joins in only when the fetch that is out has returned.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100));
        if (alone) {
            // A restart then takes the crashed member's place at once, instead of waiting for it to time out.
            config.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, GROUP);
        }
        return config;
    }

    /** One consumer's partitions. Only the consumer's thread touches it, but for {@code group}. */
    private final class Membership implements ConsumerRebalanceListener {
        private final KafkaConsumer<byte[], byte[]> consumer;
        private final Workers workers;

        private volatile ConsumerGroupMetadata group;
        private boolean joined;

        Membership(KafkaConsumer<byte[], byte[]> consumer, Workers workers) {
            this.consumer = consumer;
            this.workers = workers;
            group = consumer.groupMetadata();
        }

        void consume() {
            try {
                consumer.subscribe(List.of(Topics.EDITS), this);
                while (running) {
                    poll(steerAll() ? POLL : POLL_WHILE_PAUSED);
                }
            } finally {
                ready = false;
                try {
                    onPartitionsRevoked(List.copyOf(tenures.keySet()));
                } finally {
                    tenures.clear();
                }
            }
        }

        /** Returns whether every partition is being read. */
        private boolean steerAll() {
            tenures.replaceAll((partition, tenure) -> {
                if (!tenure.isDueForRestart(BACK_OFF)) {
                    return tenure;
                }
                tenure.end();
                return begin(partition);
            });
            boolean reading = joined;
            boolean serving = joined;
            for (Map.Entry<TopicPartition, Tenure> owned : tenures.entrySet()) {
                reading &= owned.getValue().steer(consumer, owned.getKey());
                serving &= owned.getValue().isServing();
            }
            ready = serving;
            return reading;
        }

        private void poll(Duration timeout) {
            try {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
                for (TopicPartition partition : records.partitions()) {
                    requireNonNull(tenures.get(partition)).offer(records.records(partition));
                }
            } catch (OffsetOutOfRangeException e) {
                skipDeleted(e.offsetOutOfRangePartitions());
            }
        }

        private void skipDeleted(Map<TopicPartition, Long> wanted) {
            consumer.beginningOffsets(wanted.keySet()).forEach((partition, first) -> {
                long next = requireNonNull(wanted.get(partition));
                if (first <= next) {
                    throw new IllegalStateException(partition + " ends before offset " + next
                            + ", which its journal has reached. The topics must be deleted or restored together.");
                }
                LOG.error("Offsets {} to {} of {} were deleted before they were read", next, first - 1, partition);
                consumer.seek(partition, first);
            });
        }

        private Tenure begin(TopicPartition partition) {
            return new Tenure(vertx, cluster, services, workers, partition.partition(), () -> group);
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            group = consumer.groupMetadata();
            joined = true;
            consumer.pause(partitions);
            for (TopicPartition partition : partitions) {
                // Polling needs some position. The true one comes from the journal, before the partition is resumed.
                consumer.seek(partition, 0);
                tenures.put(partition, begin(partition));
                ready = false;
            }
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            group = consumer.groupMetadata();
            partitions.stream()
                    .map(tenures::get)
                    .filter(Objects::nonNull)
                    .map(Tenure::drain)
                    .toList()
                    .forEach(drained -> drained.await());
            end(partitions);
        }

        private void end(Collection<TopicPartition> partitions) {
            for (TopicPartition partition : partitions) {
                Tenure tenure = tenures.remove(partition);
                if (tenure != null) {
                    tenure.end();
                }
            }
        }

        @Override
        public void onPartitionsLost(Collection<TopicPartition> partitions) {
            joined = false;
            end(partitions);
        }
    }
}
