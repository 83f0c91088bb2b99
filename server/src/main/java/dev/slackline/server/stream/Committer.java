package dev.slackline.server.stream;

import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.journal.Entry;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The transactions of one partition. Its producer's id is the partition's, so starting it fences every earlier owner
 * and aborts what that one left open. Its methods block.
 */
final class Committer {
    private static final int MOST_ATTEMPTS = 100;
    private static final int RETRY_MS = 100;

    private final TopicLogs logs;
    private final int partition;
    private final Producer<byte[], byte[]> producer;
    private final Supplier<ConsumerGroupMetadata> membership;

    Committer(
            TopicLogs logs,
            int partition,
            Producer<byte[], byte[]> producer,
            Supplier<ConsumerGroupMetadata> membership) {
        this.logs = logs;
        this.partition = partition;
        this.producer = producer;
        this.membership = membership;
    }

    void fence() throws ClusterException {
        producer.initTransactions();
        // Fencing has settled every earlier transaction, but its markers may still be on their way, and a lone broker
        // that was killed can lose them. Our next marker comes after them, and must come before the journal is read.
        if (logs.hasUnmarkedTransaction(new TopicPartition(Cluster.JOURNAL, partition))) {
            producer.beginTransaction();
            var unused = producer.send(unkeyed(new Entry.Seal()));
            producer.commitTransaction();
        }
    }

    /**
     * Commits the turns' output, the progress and the group's offset, all or none. If it throws, the outcome is unknown,
     * and only the journal can tell.
     *
     * @return the progress entry's offset
     */
    long commit(List<Lane.Turn> turns, Entry.Progress progress) throws InterruptedException, ClusterException {
        for (int attempt = 1; ; attempt++) {
            producer.beginTransaction();
            for (Lane.Turn turn : turns) {
                for (ProducerRecord<byte[], byte[]> record : turn.output()) {
                    // A record that is not delivered fails the commit.
                    var unused = producer.send(record);
                }
            }
            var stored = producer.send(unkeyed(progress));
            try {
                producer.sendOffsetsToTransaction(
                        Map.of(new TopicPartition(Topics.EDITS, partition), new OffsetAndMetadata(progress.next())),
                        membership.get());
            } catch (CommitFailedException e) {
                // The group has a new generation. Most often the partition stays here, and its sessions can too.
                // No record may still be on its way when the next transaction starts.
                producer.flush();
                producer.abortTransaction();
                if (attempt == MOST_ATTEMPTS) {
                    throw e;
                }
                Thread.sleep(RETRY_MS);
                continue;
            }
            producer.commitTransaction();
            return Cluster.await(stored, "commit").offset();
        }
    }

    private ProducerRecord<byte[], byte[]> unkeyed(Entry entry) {
        return new ProducerRecord<>(Cluster.JOURNAL, partition, null, entry.encode());
    }
}
