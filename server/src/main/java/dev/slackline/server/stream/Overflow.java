package dev.slackline.server.stream;

import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.hosting.SessionHost;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** The stretch of a partition in which one key's records were left, because its queue was full. */
final class Overflow {
    private long from;
    private long before;

    boolean isEmpty() {
        return from == before;
    }

    void add(long offset) {
        from = isEmpty() ? offset : from;
        before = offset + 1;
    }

    /** Work for another thread: to read the first of them again, up to some weight. */
    Callable<List<ConsumerRecord<byte[], byte[]>>> reading(TopicLogs logs, int partition, String name, long mostBytes) {
        long start = from;
        long end = before;
        return () -> {
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            AtomicLong bytes = new AtomicLong();
            logs.scan(new TopicPartition(Topics.EDITS, partition), start, end, record -> {
                if (SessionHost.nameFor(record).equals(name)) {
                    records.add(record);
                    bytes.addAndGet(Backlog.weight(record));
                }
                return bytes.get() < mostBytes;
            });
            return records;
        };
    }

    /** Takes what {@link #reading} gave. */
    void taken(List<ConsumerRecord<byte[], byte[]>> records) {
        from = records.get(records.size() - 1).offset() + 1;
    }
}
