package dev.slackline.server.cluster;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.wire.Topics;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates the topics that are missing, and refuses those whose settings would lose or misplace records. */
public final class TopicSetup {
    private static final int TIMEOUT_MS = Cluster.ADMIN_TIMEOUT_MS;
    private static final int RETRY_MS = 50;
    private static final String SIZE = TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
    private static final String MOST_BYTES = Integer.toString(Topics.MOST_RECORD_BYTES);

    private static final Map<String, String> KEPT_FOR_GOOD = Map.of(
            SIZE,
            MOST_BYTES,
            TopicConfig.CLEANUP_POLICY_CONFIG,
            TopicConfig.CLEANUP_POLICY_DELETE,
            TopicConfig.RETENTION_MS_CONFIG,
            "-1",
            TopicConfig.RETENTION_BYTES_CONFIG,
            "-1");

    private static final Map<String, String> COMPACTED =
            Map.of(SIZE, MOST_BYTES, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);

    private static final Map<String, String> EXPIRING =
            Map.of(SIZE, MOST_BYTES, TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
    private static final Map<String, Map<String, String>> REQUIRED = new TreeMap<>(Map.of(
            Topics.EDITS, KEPT_FOR_GOOD,
            Topics.EVENTS, EXPIRING,
            Cluster.LOOKS, EXPIRING,
            Cluster.JOURNAL, KEPT_FOR_GOOD,
            Cluster.FILES, COMPACTED,
            Cluster.UPLOADS, COMPACTED,
            Cluster.STATUS, COMPACTED));

    private TopicSetup() {}

    /** The required settings, and some that an operator may change. Kafka frees a disk only by whole segments. */
    private static Map<String, String> settingsForNew(String topic, Map<String, String> required) {
        Map<String, String> settings = new HashMap<>(required);
        settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(40 << 20));
        settings.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");
        if (topic.equals(Topics.EVENTS)) {
            settings.put(TopicConfig.RETENTION_BYTES_CONFIG, Integer.toString(1 << 30));
        } else if (topic.equals(Cluster.LOOKS)) {
            settings.put(
                    TopicConfig.RETENTION_MS_CONFIG,
                    Long.toString(Duration.ofMinutes(1).toMillis()));
        } else if (required.equals(COMPACTED)) {
            settings.put(
                    TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
                    Long.toString(Duration.ofHours(1).toMillis()));
        }
        return settings;
    }

    public static void ensure(Cluster cluster) throws IOException {
        try {
            create(cluster.admin());
            checkOnceKnown(cluster.admin());
        } catch (ExecutionException | KafkaException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new IOException(
                    "Cannot set up the topics on Kafka at " + cluster.brokers() + " (" + cause.getMessage()
                            + "). Check the address, that the brokers are up, and any TLS or SASL settings in --kafka-config.",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while setting up the topics.");
        }
    }

    private static void create(Admin admin) throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        List<NewTopic> missing = REQUIRED.entrySet().stream()
                .filter(topic -> !existing.contains(topic.getKey()))
                .map(topic -> new NewTopic(topic.getKey(), Optional.of(Cluster.PARTITIONS), Optional.empty())
                        .configs(settingsForNew(topic.getKey(), topic.getValue())))
                .toList();
        for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
            try {
                created.get();
            } catch (ExecutionException e) {
                // Another server may be starting at the same time.
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    /** Brokers hear of a new topic a moment after the controller has made it. */
    private static void checkOnceKnown(Admin admin) throws IOException, ExecutionException, InterruptedException {
        for (int waitedMs = 0; ; waitedMs += RETRY_MS) {
            try {
                check(admin);
                return;
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || waitedMs > TIMEOUT_MS) {
                    throw e;
                }
                Thread.sleep(RETRY_MS);
            }
        }
    }

    private static void check(Admin admin) throws IOException, ExecutionException, InterruptedException {
        Map<String, TopicDescription> topics =
                admin.describeTopics(REQUIRED.keySet()).allTopicNames().get();
        for (TopicDescription topic : topics.values()) {
            if (topic.partitions().size() != Cluster.PARTITIONS) {
                throw new IOException("The topic " + topic.name() + " has "
                        + topic.partitions().size()
                        + " partitions, and Slackline needs " + Cluster.PARTITIONS
                        + ". If it holds nothing of value, delete it and start again.");
            }
            ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
            Config config = requireNonNull(
                    admin.describeConfigs(List.of(resource)).all().get().get(resource));
            checkSettings(topic.name(), config);
        }
    }

    private static void checkSettings(String topic, Config config) throws IOException {
        for (Map.Entry<String, String> needed :
                requireNonNull(REQUIRED.get(topic)).entrySet()) {
            ConfigEntry actual = config.get(needed.getKey());
            boolean fits = needed.getKey().equals(SIZE)
                    ? Long.parseLong(actual.value()) >= Topics.MOST_RECORD_BYTES
                    : needed.getValue().equals(actual.value());
            if (!fits) {
                throw new IOException("The topic " + topic + " has " + needed.getKey() + "=" + actual.value()
                        + ", under which records could be lost. Set it to " + needed.getValue() + ".");
            }
        }
    }
}
