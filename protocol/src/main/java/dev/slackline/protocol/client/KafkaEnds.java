package dev.slackline.protocol.client;

import dev.slackline.protocol.wire.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The producer and the consumer that a client needs, set for short round trips. */
final class KafkaEnds {
    private KafkaEnds() {}

    static KafkaProducer<byte[], byte[]> producer(String brokers, Map<String, String> security, Duration patience) {
        Map<String, Object> config = Map.of(
                ProducerConfig.BOOTSTRAP_SERVERS_CONFIG,
                brokers,
                ProducerConfig.LINGER_MS_CONFIG,
                0,
                ProducerConfig.BATCH_SIZE_CONFIG,
                256 << 10,
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                Topics.MOST_RECORD_BYTES,
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                2L * Topics.MOST_RECORD_BYTES,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                patience.toMillis(),
                // A request that Kafka's producer gave up on could be overtaken by the next. The watchdog decides.
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                Integer.MAX_VALUE,
                ProducerConfig.ENABLE_METRICS_PUSH_CONFIG,
                false);
        return new KafkaProducer<>(with(config, security), new ByteArraySerializer(), new ByteArraySerializer());
    }

    private static Map<String, Object> with(Map<String, Object> config, Map<String, String> security) {
        Map<String, Object> all = new HashMap<>(security);
        all.putAll(config);
        return all;
    }

    /** A consumer whose position is already fixed, so that it misses no answer to what is sent from now on. */
    static KafkaConsumer<byte[], byte[]> eventsFromNow(
            String brokers, Map<String, String> security, int partition, Duration patience) {
        Map<String, Object> config = Map.of(
                ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG,
                brokers,
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                10_000,
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false,
                ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG,
                false);
        KafkaConsumer<byte[], byte[]> consumer = null;
        try {
            consumer = new KafkaConsumer<>(
                    with(config, security), new ByteArrayDeserializer(), new ByteArrayDeserializer());
            TopicPartition events = new TopicPartition(Topics.EVENTS, partition);
            consumer.assign(List.of(events));
            consumer.seekToEnd(List.of(events));
            consumer.position(events, patience);
            return consumer;
        } catch (KafkaException e) {
            if (consumer != null) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
            throw new ClientException(
                    "Cannot reach Kafka at " + brokers + ", the address that the server gave (" + e.getMessage()
                            + "). If it needs TLS or SASL, name a file of those settings in SLACKLINE_KAFKA_CONFIG.",
                    e);
        }
    }
}
