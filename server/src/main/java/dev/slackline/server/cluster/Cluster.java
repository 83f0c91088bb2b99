package dev.slackline.server.cluster;

import dev.slackline.protocol.wire.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Makes the server's Kafka clients. Thread-safe. */
public final class Cluster implements TopicLogs, AutoCloseable {
    /** Of every topic. A session's name tells its partition, so the count can never change under stored sessions. */
    public static final int PARTITIONS = 8;

    public static final String JOURNAL = "slackline.journal";
    public static final String FILES = "slackline.files";
    public static final String UPLOADS = "slackline.uploads";
    public static final String STATUS = "slackline.status";
    public static final String LOOKS = "slackline.looks";

    static final int ADMIN_TIMEOUT_MS = 20_000;

    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration LONGEST_STALL = Duration.ofSeconds(60);

    private final String brokers;
    private final Map<String, String> security;
    private final Admin admin;

    /**
     * Takes Kafka's TLS and SASL settings. It does not wait for the brokers.
     *
     * @throws KafkaException if an address or a setting cannot be used
     */
    public Cluster(String brokers, Map<String, String> security) {
        this.brokers = brokers;
        this.security = security;
        admin = Admin.create(common(
                "slackline-admin-" + UUID.randomUUID(),
                Map.of(
                        AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS,
                        AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS)));
    }

    public static int partitionOf(String key) {
        return Topics.partitionOf(key, PARTITIONS);
    }

    public static List<TopicPartition> partitionsOf(String topic) {
        return IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
    }

    public String brokers() {
        return brokers;
    }

    Admin admin() {
        return admin;
    }

    public KafkaProducer<byte[], byte[]> producer(String clientId, Map<String, Object> more) {
        Map<String, Object> config = common(clientId, more);
        config.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MOST_RECORD_BYTES);
        config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * Topics.MOST_RECORD_BYTES);
        config.put(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 1);
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    public KafkaConsumer<byte[], byte[]> consumer(String clientId, Map<String, Object> more) {
        Map<String, Object> config = common(clientId, more);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        // Any other choice would pass over deleted records without a word.
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public void scan(TopicPartition partition, long from, long before, Visitor visitor) throws IOException {
        // The start is fixed first: a trim in between then fails the scan, and cannot make it seem empty.
        long position = from == EDGE ? offset(partition, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED) : from;
        long end = before == EDGE ? offset(partition, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED) : before;
        if (position >= end) {
            return;
        }
        KafkaConsumer<byte[], byte[]> consumer = consumer("slackline-scan-" + UUID.randomUUID(), Map.of());
        try {
            consumer.assign(List.of(partition));
            consumer.seek(partition, position);
            // Transaction markers take offsets too, so only the position tells when the end is reached.
            for (long progressAt = System.nanoTime(); position < end; ) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    if (record.offset() >= end || !visitor.visit(record)) {
                        return;
                    }
                }
                if (consumer.position(partition) > position) {
                    position = consumer.position(partition);
                    progressAt = System.nanoTime();
                } else if (System.nanoTime() - progressAt > LONGEST_STALL.toNanos()) {
                    throw new ClusterException(
                            "Reading " + partition + " stalled at offset " + position + " of " + end + ".", null);
                }
            }
        } catch (KafkaException e) {
            throw new ClusterException("Cannot read " + partition + ": " + e.getMessage(), e);
        } finally {
            // A polite close would wait for the fetch that is already out.
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    @Override
    public long offsetAt(TopicPartition partition, long time) throws ClusterException {
        return offset(partition, OffsetSpec.forTimestamp(time), IsolationLevel.READ_UNCOMMITTED);
    }

    @Override
    public boolean hasUnmarkedTransaction(TopicPartition partition) throws ClusterException {
        long end = offset(partition, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
        return offset(partition, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED) < end;
    }

    @Override
    public void trim(TopicPartition partition, long before) throws ClusterException {
        await(
                admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(before)))
                        .all(),
                "trim " + partition);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /** Waits for Kafka to do something, which is named for the message if it does not. */
    public static <T> T await(Future<T> outcome, String toDo) throws ClusterException {
        try {
            return outcome.get();
        } catch (ExecutionException e) {
            throw new ClusterException("Cannot " + toDo + ": " + e.getCause(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClusterException("Interrupted while waiting to " + toDo + ".", e);
        }
    }

    private long offset(TopicPartition partition, OffsetSpec which, IsolationLevel level) throws ClusterException {
        var found = admin.listOffsets(Map.of(partition, which), new ListOffsetsOptions(level))
                .partitionResult(partition);
        return await(found, "find an offset of " + partition).offset();
    }

    private Map<String, Object> common(String clientId, Map<String, Object> more) {
        Map<String, Object> config = new HashMap<>(security);
        config.putAll(more);
        config.put(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, brokers);
        config.put(ProducerConfig.CLIENT_ID_CONFIG, clientId);
        config.put(ProducerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        return config;
    }
}
