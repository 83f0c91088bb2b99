package dev.slackline.loadtest.rig;

import dev.slackline.protocol.client.Credentials;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Makes the load test's Kafka clients. */
public record Brokers(String address, Credentials credentials) {
    public KafkaProducer<byte[], byte[]> producer(Map<String, Object> more) {
        Map<String, Object> config = config();
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.putAll(more);
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    public KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> more) {
        Map<String, Object> config = config();
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000);
        config.putAll(more);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    Admin admin() {
        return Admin.create(config());
    }

    private Map<String, Object> config() {
        Map<String, Object> config = new HashMap<>(credentials.kafka());
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
        config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        // The default back-off of up to a second would count as the server's time to recover.
        config.put(CommonClientConfigs.RECONNECT_BACKOFF_MAX_MS_CONFIG, 100);
        config.put(CommonClientConfigs.RETRY_BACKOFF_MAX_MS_CONFIG, 100);
        return config;
    }
}
