package dev.slackline.server.hosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.journal.Receipt;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds the answer to a request that is sent again. Repeats are rare, so answers are not kept twice: each carries its
 * receipt's key in a header, and is read back from the events.
 */
final class FirstAnswers {
    static final String RECEIPT_HEADER = "slackline-receipt";

    /** Repeats come in runs, so one scan reads this far ahead. */
    private static final long READ_AHEAD_BYTES = 4 << 20;

    private final TopicLogs logs;
    private final byte[] session;
    private final TopicPartition events;
    private final Map<String, byte[]> readAhead = new HashMap<>();
    private long bytesRead;

    FirstAnswers(TopicLogs logs, String session) {
        this.logs = logs;
        this.session = session.getBytes(UTF_8);
        events = new TopicPartition(Topics.EVENTS, Cluster.partitionOf(session));
    }

    /** The offset tells a request from a later one whose key is the same because the first was forgotten. */
    static String label(Receipt receipt) {
        return Long.toHexString(receipt.key()) + "@" + receipt.offset();
    }

    boolean isAtHand(Receipt receipt) {
        return readAhead.containsKey(label(receipt));
    }

    /** Null if Kafka no longer has it. Unless it is at hand, it must have been committed. */
    byte @Nullable [] find(Receipt receipt) throws IOException {
        if (!isAtHand(receipt)) {
            scanFrom(receipt);
        }
        return readAhead.remove(label(receipt));
    }

    void forget() {
        readAhead.clear();
    }

    private void scanFrom(Receipt wanted) throws IOException {
        forget();
        bytesRead = 0;
        long from = logs.offsetAt(events, wanted.time());
        if (from == TopicLogs.EDGE) {
            return;
        }
        Parts.Joiner joiner = new Parts.Joiner();
        logs.scan(events, from, TopicLogs.EDGE, record -> {
            String label = Topics.header(record.headers(), RECEIPT_HEADER);
            if (label != null
                    && Arrays.equals(record.key(), session)
                    && (!readAhead.isEmpty() || label.equals(label(wanted)))) {
                joiner.add(record.value()).ifPresent(event -> readAhead.put(label, event));
                bytesRead += record.value().length;
            }
            return readAhead.isEmpty() || bytesRead < READ_AHEAD_BYTES;
        });
    }
}
