package dev.slackline.server.cluster;

import java.io.IOException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads and trims partitions. Any thread may call it, and its methods block. */
public interface TopicLogs {
    /** In place of an offset: as far as the partition now goes, at either end. */
    long EDGE = -1;

    /** Sees the records of a partition, and returns whether it wants more. */
    @FunctionalInterface
    interface Visitor {
        boolean visit(ConsumerRecord<byte[], byte[]> record) throws IOException;
    }

    /** Visits the committed records from one offset up to another, waiting out the transactions that are open. */
    void scan(TopicPartition partition, long from, long before, Visitor visitor) throws IOException;

    /** The first offset with a timestamp at or after this, in ms; or {@link #EDGE} if there is none. */
    long offsetAt(TopicPartition partition, long time) throws ClusterException;

    /** Whether a transaction on the partition has no marker yet. */
    boolean hasUnmarkedTransaction(TopicPartition partition) throws ClusterException;

    /** Deletes the records before an offset. */
    void trim(TopicPartition partition, long before) throws ClusterException;
}
