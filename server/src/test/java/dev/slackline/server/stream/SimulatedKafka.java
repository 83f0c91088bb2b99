package dev.slackline.server.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.server.cluster.TopicLogs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.record.TimestampType;

/** Kafka's transactions, in memory. Every call of a producer's is a step, and one step can be chosen to go wrong. */
final class SimulatedKafka implements TopicLogs {
    /** What goes wrong at the chosen step. */
    enum Fault {
        /** The server dies before the step has had its effect. */
        DIES_BEFORE,
        /** It dies with the step done, and does not learn of that. */
        DIES_AFTER,
        /** Another server takes the partition while this one is paused. It goes on, as a zombie. */
        DEPOSED,
        /** The group has a new generation, which fails the next commit of offsets once. */
        REBALANCED
    }

    private final Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> committed = new HashMap<>();
    private final Map<TopicPartition, Long> ends = new HashMap<>();
    private final Map<TopicPartition, Long> starts = new HashMap<>();
    private final long faultyStep;
    private final Fault fault;
    private long steps;
    private int epoch;
    private boolean rebalanced;
    private boolean vacant;

    SimulatedKafka(long faultyStep, Fault fault) {
        this.faultyStep = faultyStep;
        this.fault = fault;
    }

    long steps() {
        return steps;
    }

    /** Whether the owner has been deposed since this was last asked. */
    boolean takeVacancy() {
        boolean was = vacant;
        vacant = false;
        return was;
    }

    /** The committed records that have not been trimmed. */
    List<ConsumerRecord<byte[], byte[]>> records(TopicPartition partition) {
        return committed.getOrDefault(partition, List.of()).stream()
                .filter(record -> record.offset() >= start(partition))
                .toList();
    }

    long start(TopicPartition partition) {
        return starts.getOrDefault(partition, 0L);
    }

    void append(ProducerRecord<byte[], byte[]> record) {
        publish(stamp(record));
    }

    @Override
    public void scan(TopicPartition partition, long from, long before, Visitor visitor) throws IOException {
        if (from != EDGE && from < start(partition)) {
            throw new AssertionError("Offset " + from + " of " + partition + " was trimmed while it was needed");
        }
        for (ConsumerRecord<byte[], byte[]> record : records(partition)) {
            if (record.offset() >= from && (before == EDGE || record.offset() < before) && !visitor.visit(record)) {
                return;
            }
        }
    }

    @Override
    public long offsetAt(TopicPartition partition, long time) {
        return records(partition).stream()
                .filter(record -> record.timestamp() >= time)
                .mapToLong(ConsumerRecord::offset)
                .findFirst()
                .orElse(EDGE);
    }

    @Override
    public boolean hasUnmarkedTransaction(TopicPartition partition) {
        return faultyStep % 2 == 0;
    }

    @Override
    public void trim(TopicPartition partition, long before) {
        starts.merge(partition, before, Math::max);
    }

    MockProducer<byte[], byte[]> producer() {
        return new TransactionalProducer();
    }

    /** Leaves a gap after each record, as markers and aborted records do. */
    private ConsumerRecord<byte[], byte[]> stamp(ProducerRecord<byte[], byte[]> record) {
        long offset = ends.merge(new TopicPartition(record.topic(), record.partition()), 2L, Long::sum) - 2;
        return new ConsumerRecord<>(
                record.topic(),
                record.partition(),
                offset,
                record.timestamp() == null ? 0 : record.timestamp(),
                TimestampType.CREATE_TIME,
                1,
                record.value().length,
                record.key(),
                record.value(),
                record.headers(),
                Optional.empty());
    }

    private void publish(ConsumerRecord<byte[], byte[]> record) {
        committed
                .computeIfAbsent(new TopicPartition(record.topic(), record.partition()), unused -> new ArrayList<>())
                .add(record);
    }

    private final class TransactionalProducer extends MockProducer<byte[], byte[]> {
        private final List<ConsumerRecord<byte[], byte[]>> open = new ArrayList<>();
        private int ownEpoch = -1;

        @Override
        public void initTransactions() {
            step(() -> ownEpoch = ++epoch);
        }

        @Override
        public void beginTransaction() {
            step(() -> assertThat(open).isEmpty());
        }

        @Override
        public synchronized Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
            ConsumerRecord<byte[], byte[]> stamped = stamp(record);
            step(() -> open.add(stamped));
            return CompletableFuture.completedFuture(new RecordMetadata(
                    new TopicPartition(record.topic(), record.partition()), stamped.offset(), 0, 0, 0, 0));
        }

        @Override
        public void sendOffsetsToTransaction(
                Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
            step(() -> {
                if (rebalanced) {
                    rebalanced = false;
                    throw new CommitFailedException();
                }
            });
        }

        @Override
        public void commitTransaction() {
            step(() -> {
                open.forEach(SimulatedKafka.this::publish);
                open.clear();
            });
        }

        @Override
        public void abortTransaction() {
            step(open::clear);
        }

        private void step(Runnable effect) {
            Fault now = steps++ == faultyStep ? fault : null;
            rebalanced |= now == Fault.REBALANCED;
            vacant |= now == Fault.DEPOSED;
            if (ownEpoch >= 0 && ownEpoch != epoch) {
                throw new ProducerFencedException("A later owner has started");
            }
            if (now != Fault.DIES_BEFORE) {
                effect.run();
            }
            if (now == Fault.DIES_BEFORE || now == Fault.DIES_AFTER) {
                throw new TimeoutException("The server has died");
            }
        }
    }
}
