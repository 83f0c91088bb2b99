package dev.slackline.loadtest.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.loadtest.rig.Rig;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/**
 * Carries every lane on one producer and one consumer. One thread sends, and the driver's own thread reads. A message's
 * number and intended time travel in its correlation header, so nothing is kept for those in flight.
 */
final class Driver implements AutoCloseable {
    /**
     * How messages go out.
     *
     * @param window the most that may be unanswered
     */
    record Flow(int window, int lingerMs) {
        static final Flow ONE_BY_ONE = new Flow(1, 0);
        /** Wide enough that a server which is down holds back no other's requests. */
        static final Flow PACED = new Flow(100_000, 0);

        static Flow flatOut(int window) {
            return new Flow(window, 5);
        }
    }

    private static final int WAKE_MS = 200;
    private static final int SENDS_BETWEEN_CHECKS = 1000;

    private final Map<String, Lane> lanes = new ConcurrentHashMap<>();
    private final Recorder latencies = new Recorder(Latencies.DIGITS);
    private final Rig rig;
    private final int window;
    private final Duration patience;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Thread reader = new Thread(this::read, "loadtest-reader");
    private long sent;
    private volatile long settled;
    private volatile @Nullable Exception failure;

    /** Hears the events from now on, and also the first partition of each of {@code moreTopics}. */
    Driver(Rig rig, Flow flow, Duration patience, List<String> moreTopics) {
        this.rig = rig;
        this.patience = patience;
        window = flow.window();
        // A send outlasts any restart of the broker: only the driver's patience ends a run.
        producer = rig.brokers()
                .producer(Map.of(
                        ProducerConfig.LINGER_MS_CONFIG,
                        flow.lingerMs(),
                        ProducerConfig.BATCH_SIZE_CONFIG,
                        128 << 10,
                        ProducerConfig.MAX_BLOCK_MS_CONFIG,
                        patience.toMillis(),
                        ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                        Integer.MAX_VALUE));
        consumer = rig.brokers().consumer(Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none"));
        List<TopicPartition> partitions = Stream.concat(
                        IntStream.range(0, rig.partitions())
                                .mapToObj(index -> new TopicPartition(Topics.EVENTS, index)),
                        moreTopics.stream().map(topic -> new TopicPartition(topic, 0)))
                .toList();
        consumer.assign(partitions);
        consumer.seekToEnd(partitions);
        partitions.forEach(partition -> consumer.position(partition, patience));
        reader.setDaemon(true);
        reader.start();
    }

    void add(Lane lane) {
        lanes.put(lane.script.session(), lane);
    }

    /** Fetches a topic's metadata, which the first send would otherwise wait for on the clock. */
    void prepare(String topic) {
        producer.partitionsFor(topic);
    }

    /** Sends the lane's next request as soon as the window has room, and times it from then. */
    void send(Lane lane) throws IOException, InterruptedException {
        byte[] request = lane.nextRequest();
        awaitAtMost(window - 1);
        send(lane, null, request, System.nanoTime());
    }

    /** Sends that many requests as the window allows, and returns the nanoseconds until the last answer. */
    long stream(Lane lane, int count) throws IOException, InterruptedException {
        long start = System.nanoTime();
        for (int left = count; left > 0; left--) {
            send(lane);
        }
        drain();
        return System.nanoTime() - start;
    }

    /** Sends a request, or with {@code command} a command. Its latency counts from {@code intended}. */
    void send(Lane lane, @Nullable String command, byte[] value, long intended)
            throws IOException, InterruptedException {
        awaitAtMost(window - 1);
        // A paced run seldom waits, and must not go on for minutes after a server has died.
        if (sent % SENDS_BETWEEN_CHECKS == 0) {
            rig.checkAlive();
        }
        ProducerRecord<byte[], byte[]> record = record(lane, command, value);
        record.headers().add(Topics.CORRELATION_HEADER, (lane.takeNumber() + " " + intended).getBytes(UTF_8));
        sent++;
        post(record);
    }

    /** Asks for a session to be closed, and does not wait. Any thread may call it. */
    void abandon(Lane lane) {
        post(record(lane, Lifecycle.CLOSE, "{}".getBytes(UTF_8)));
    }

    /** Returns when all that was sent is answered. */
    void drain() throws IOException, InterruptedException {
        awaitAtMost(0);
    }

    /** The nanoseconds of each answer since the last call. Any thread may call it. */
    Histogram takeLatencies() {
        return latencies.getIntervalHistogram();
    }

    private static ProducerRecord<byte[], byte[]> record(Lane lane, @Nullable String command, byte[] value) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(lane.topic, lane.key, value);
        if (command != null) {
            record.headers().add(Topics.COMMAND_HEADER, command.getBytes(UTF_8));
        }
        return record;
    }

    private void post(ProducerRecord<byte[], byte[]> record) {
        var unused = producer.send(record, (stored, refusal) -> {
            if (refusal != null) {
                failure = refusal;
            }
        });
    }

    private void awaitAtMost(int unanswered) throws IOException, InterruptedException {
        long seen = settled;
        long seenAt = System.nanoTime();
        while (failure == null && sent - seen > unanswered) {
            if (awaitMoreThan(seen)) {
                seen = settled;
                seenAt = System.nanoTime();
            } else {
                rig.checkAlive();
                if (System.nanoTime() - seenAt > patience.toNanos()) {
                    throw new Stalled("No answer came for " + patience.toSeconds() + " s, with " + (sent - seen)
                            + " due. Allow more with --patience, or keep the logs with --keep.");
                }
            }
        }
        Exception failed = failure;
        if (failed != null) {
            throw new IOException("The driver's Kafka client failed: " + failed, failed);
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private synchronized boolean awaitMoreThan(long seen) throws InterruptedException {
        if (settled == seen) {
            wait(WAKE_MS);
        }
        return settled > seen;
    }

    private synchronized void settle(long count) {
        settled += count;
        notifyAll();
    }

    private void read() {
        try {
            while (true) {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofSeconds(1));
                long now = System.nanoTime();
                long count = 0;
                for (ConsumerRecord<byte[], byte[]> record : records) {
                    count += hear(record, now);
                }
                settle(count);
            }
        } catch (WakeupException closing) {
            // The only way out of a poll.
        } catch (RuntimeException e) {
            failure = e;
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private long hear(ConsumerRecord<byte[], byte[]> record, long now) {
        Lane lane = record.key() == null ? null : lanes.get(new String(record.key(), UTF_8));
        if (lane == null) {
            return 0;
        }
        String stamp = Objects.requireNonNullElse(Topics.header(record.headers(), Topics.CORRELATION_HEADER), "");
        int space = stamp.indexOf(' ');
        if (space < 0) {
            // The answer to nothing that the driver sent counts with the repeats.
            return lane.heard.add(-1, record.value());
        }
        long count = lane.hear(Long.parseLong(stamp, 0, space, 10), record.value());
        if (count > 0) {
            latencies.recordValue(Math.max(0, now - Long.parseLong(stamp, space + 1, stamp.length(), 10)));
        }
        return count;
    }

    @Override
    public void close() {
        consumer.wakeup();
        producer.close(Duration.ofSeconds(2));
    }
}
