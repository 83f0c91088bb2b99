package dev.slackline.server.stream;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What has been read from a partition and is not yet answered. Thread-safe. */
final class Backlog {
    /** Past this, a lane that has work leaves its further records in Kafka. */
    private static final long CROWDED_BYTES = 8 << 20;

    /** Only very many keys, or very large requests, get this far. */
    private static final long MOST_BYTES = 48 << 20;

    /** About what the objects around a record's bytes take. */
    private static final int RECORD_OVERHEAD_BYTES = 400;

    private final AtomicLong records = new AtomicLong();
    private final AtomicLong bytesInHeap = new AtomicLong();

    static long weight(ConsumerRecord<byte[], byte[]> record) {
        return (long) RECORD_OVERHEAD_BYTES + record.serializedKeySize() + record.serializedValueSize();
    }

    static long weight(List<ConsumerRecord<byte[], byte[]>> records) {
        return records.stream().mapToLong(Backlog::weight).sum();
    }

    void add(long moreRecords, long moreBytesInHeap) {
        records.addAndGet(moreRecords);
        bytesInHeap.addAndGet(moreBytesInHeap);
    }

    long records() {
        return records.get();
    }

    boolean isCrowded() {
        return bytesInHeap.get() > CROWDED_BYTES;
    }

    /** While this holds, the partition should not be read. */
    boolean isFull() {
        return bytesInHeap.get() > MOST_BYTES;
    }
}
