package dev.slackline.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.json.Json;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import dev.slackline.server.cluster.TopicLogs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The copies of files that Kafka holds, in chunks. Thread-safe; its methods block. */
final class KafkaCopies implements AutoCloseable {
    private static final int CHUNK_BYTES = 512 << 10;

    /** Keeps an upload's share of the heap small. */
    private static final int MOST_CHUNKS_IN_FLIGHT = 8;

    private final Cluster cluster;
    private final KafkaProducer<byte[], byte[]> producer;

    KafkaCopies(Cluster cluster) {
        this.cluster = cluster;
        producer = cluster.producer("slackline-files-" + UUID.randomUUID(), Map.of(ProducerConfig.LINGER_MS_CONFIG, 0));
    }

    /** Newest first. */
    List<Copy> list(int partition) throws IOException {
        Map<String, Copy> copies = new HashMap<>();
        cluster.scan(new TopicPartition(Cluster.UPLOADS, partition), TopicLogs.EDGE, TopicLogs.EDGE, record -> {
            String key = record.key() == null ? "" : new String(record.key(), UTF_8);
            if (record.value() == null) {
                copies.remove(key);
            } else if (isOfThisVersion(record.value())) {
                copies.put(key, Json.readWhole(record.value(), Copy.class));
            } else {
                LoggerFactory.getLogger(KafkaCopies.class)
                        .warn(
                                "The record at offset {} of {}-{} is damaged or of a later version. Its copy of a file is neither used nor deleted.",
                                record.offset(),
                                Cluster.UPLOADS,
                                partition);
            }
            return true;
        });
        return copies.values().stream()
                .sorted(Comparator.comparingLong(Copy::time).reversed())
                .toList();
    }

    private static boolean isOfThisVersion(byte[] json) {
        try {
            return Json.readWhole(json, Copy.class).v() == Copy.VERSION;
        } catch (IOException e) {
            return false;
        }
    }

    Copy write(Path file, String sha256) throws IOException {
        Copy begun = new Copy(
                Copy.VERSION,
                sha256,
                UUID.randomUUID().toString(),
                System.currentTimeMillis(),
                Files.size(file) / CHUNK_BYTES + 1,
                -1);
        await(describe(begun, Json.write(begun)));
        long firstOffset = Long.MAX_VALUE;
        try (InputStream in = Files.newInputStream(file)) {
            Queue<Future<RecordMetadata>> inFlight = new ArrayDeque<>();
            for (long index = 0; index < begun.chunks() || !inFlight.isEmpty(); index++) {
                if (index < begun.chunks()) {
                    inFlight.add(send(Cluster.FILES, begun, begun.chunkKey(index), in.readNBytes(CHUNK_BYTES)));
                }
                if (index >= begun.chunks() || inFlight.size() > MOST_CHUNKS_IN_FLIGHT) {
                    firstOffset = Math.min(firstOffset, await(inFlight.remove()).offset());
                }
            }
        }
        Copy whole = new Copy(Copy.VERSION, sha256, begun.id(), begun.time(), begun.chunks(), firstOffset);
        await(describe(whole, Json.write(whole)));
        return whole;
    }

    /** The hash must tell whether all the chunks were there. */
    void read(Copy copy, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            AtomicLong next = new AtomicLong();
            cluster.scan(
                    new TopicPartition(Cluster.FILES, copy.partition()), copy.firstOffset(), TopicLogs.EDGE, record -> {
                        if (record.value() != null && Arrays.equals(record.key(), copy.chunkKey(next.get()))) {
                            out.write(record.value());
                            next.incrementAndGet();
                        }
                        return next.get() < copy.chunks();
                    });
        }
    }

    /** Its own record goes last, so a deletion that breaks off is taken up again. */
    void delete(Copy copy) throws ClusterException {
        List<Future<RecordMetadata>> tombstones = new ArrayList<>();
        for (long index = 0; index < copy.chunks(); index++) {
            tombstones.add(send(Cluster.FILES, copy, copy.chunkKey(index), null));
        }
        for (Future<RecordMetadata> tombstone : tombstones) {
            await(tombstone);
        }
        await(describe(copy, null));
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private Future<RecordMetadata> describe(Copy copy, byte @Nullable [] value) throws ClusterException {
        return send(Cluster.UPLOADS, copy, copy.key().getBytes(UTF_8), value);
    }

    private Future<RecordMetadata> send(String topic, Copy copy, byte[] key, byte @Nullable [] value)
            throws ClusterException {
        try {
            return producer.send(new ProducerRecord<>(topic, copy.partition(), key, value));
        } catch (KafkaException | IllegalStateException e) {
            throw new ClusterException("Kafka did not take the file: " + e.getMessage(), e);
        }
    }

    private static RecordMetadata await(Future<RecordMetadata> outcome) throws ClusterException {
        return Cluster.await(outcome, "store a file in Kafka");
    }
}
