package dev.slackline.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.logging.Logs;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Uses the topics as a client that knows nothing of ours does. */
public final class ForeignClient implements AutoCloseable {
    private final Cluster cluster;
    private final KafkaProducer<byte[], byte[]> producer;

    public ForeignClient(String brokers) {
        Logs.keepOffTerminal();
        cluster = new Cluster(brokers, Map.of());
        producer = cluster.producer("foreign-" + UUID.randomUUID(), Map.of());
    }

    public static String makeNet(String net) {
        return "{\"id\":\"" + net + "\",\"ops\":[{\"op\":\"make_net\",\"net\":\"" + net + "\"}]}";
    }

    /** A name other than {@code session} that lives on the same partition. */
    public static String neighbourOf(String session) {
        return IntStream.range(0, 1000)
                .mapToObj(i -> session + i)
                .filter(name -> Cluster.partitionOf(name) == Cluster.partitionOf(session))
                .findFirst()
                .orElseThrow();
    }

    public void send(String topic, int partition, String key, String value, String... headers) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, partition, bytes(key), bytes(value));
        for (int i = 0; i < headers.length; i += 2) {
            record.headers().add(headers[i], bytes(headers[i + 1]));
        }
        var unused = producer.send(record);
    }

    /** Sends to a partition that is not the session's own. */
    public void sendAstray(String session, String value, String... headers) {
        send(Topics.EDITS, (Cluster.partitionOf(session) + 1) % Cluster.PARTITIONS, session, value, headers);
    }

    public Cluster cluster() {
        return cluster;
    }

    public void flush() {
        producer.flush();
    }

    /** A key's committed records on one partition, from the start. */
    public List<ConsumerRecord<byte[], byte[]>> records(String topic, int partition, String key) throws IOException {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        cluster.scan(new TopicPartition(topic, partition), TopicLogs.EDGE, TopicLogs.EDGE, record -> {
            if (Arrays.equals(record.key(), bytes(key))) {
                records.add(record);
            }
            return true;
        });
        return records;
    }

    /** A session's events from the start, once one with this id is among them. */
    public List<Event> eventsUntil(String session, String id) throws Exception {
        return eventsUntil(Cluster.partitionOf(session), session, id);
    }

    public List<Event> eventsUntil(int partition, String key, String id) throws Exception {
        flush();
        while (true) {
            List<Event> events = new ArrayList<>();
            Parts.Joiner joiner = new Parts.Joiner();
            for (ConsumerRecord<byte[], byte[]> record : records(Topics.EVENTS, partition, key)) {
                Optional<byte[]> whole = joiner.add(record.value());
                if (whole.isPresent()) {
                    events.add(EventReader.read(whole.get(), null));
                }
            }
            if (events.stream().anyMatch(event -> id.equals(event.id()))) {
                return events;
            }
            Thread.sleep(50);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        cluster.close();
    }

    private static byte[] bytes(String text) {
        return text == null ? null : text.getBytes(UTF_8);
    }
}
