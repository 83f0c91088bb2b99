package dev.slackline.server.stream;

import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.hosting.Services;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.view.View;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;

/** One spell of owning a partition, as the consumer's thread sees it. */
final class Tenure {
    /** The transaction of a server that has died holds up readers until this has passed, or the next owner has come. */
    private static final int TRANSACTION_TIMEOUT_MS = 30_000;

    private final Vertx vertx;
    private final Metrics metrics;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaClientMetrics producerMeters;
    private final Partition partition;
    private final PartitionVerticle verticle;
    private final String deployment;
    private final Meter lag;
    private final long startedAt = System.nanoTime();
    private volatile long unread;
    private boolean positioned;

    Tenure(
            Vertx vertx,
            Cluster cluster,
            Services services,
            Workers workers,
            int number,
            Supplier<ConsumerGroupMetadata> membership) {
        this.vertx = vertx;
        metrics = services.metrics();
        String id = "slackline-partition-" + number;
        producer = cluster.producer(
                id,
                Map.of(
                        ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                        id,
                        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                        TRANSACTION_TIMEOUT_MS,
                        ProducerConfig.LINGER_MS_CONFIG,
                        0,
                        // A transaction's first batch may be told to wait for the last one's markers. Any behind it
                        // would be logged as errors.
                        ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                        1));
        producerMeters = new KafkaClientMetrics(producer);
        producerMeters.bindTo(metrics.registry());
        partition = new Partition(services, number, new Committer(cluster, number, producer, membership), workers);
        verticle = new PartitionVerticle(partition);
        deployment = vertx.deployVerticle(verticle).await();
        lag = metrics.showLag(number, () -> unread + partition.backlog.records());
    }

    /** Reads the partition only from where the journal says, and only while there is room. */
    boolean steer(KafkaConsumer<byte[], byte[]> consumer, TopicPartition edits) {
        if (!positioned && partition.resumeOffset() >= 0) {
            consumer.seek(edits, partition.resumeOffset());
            positioned = true;
        }
        if (positioned) {
            unread = consumer.currentLag(edits).orElse(0);
        }
        boolean reading = positioned && !partition.isStopped() && !partition.backlog.isFull();
        if (reading) {
            consumer.resume(List.of(edits));
        } else {
            consumer.pause(List.of(edits));
        }
        return reading;
    }

    void offer(List<ConsumerRecord<byte[], byte[]>> records) {
        verticle.offer(records);
    }

    /** Any thread may call it. */
    CompletableFuture<byte[]> look(View view) {
        return verticle.look(view);
    }

    boolean isServing() {
        return positioned && partition.isServing();
    }

    /** A lasting fault is retried no more often than the back-off allows. */
    boolean isDueForRestart(Duration backOff) {
        return partition.isStopped() && System.nanoTime() - startedAt > backOff.toNanos();
    }

    /** Lets the work in hand be committed. */
    Future<Void> drain() {
        return verticle.drain();
    }

    /** What is not committed is left in Kafka for the next owner. */
    void end() {
        metrics.registry().remove(lag);
        try {
            vertx.undeploy(deployment).await();
        } finally {
            producerMeters.close();
            producer.close(Duration.ZERO);
        }
    }
}
