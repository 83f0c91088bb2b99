package dev.slackline.server.hosting;

import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Request;
import dev.slackline.server.journal.History;
import dev.slackline.server.journal.Receipt;
import dev.slackline.server.session.Cancels;
import dev.slackline.server.session.Supervisor;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Ties one key's records to the jobs that they run or cancel. */
final class Supervision {
    private final Cancels cancels = new Cancels();
    private final String name;
    private final Duration limit;
    private final Supplier<@Nullable History> history;

    /** {@code history} is asked on the session's thread only. */
    Supervision(String name, Duration limit, Supplier<@Nullable History> history) {
        this.name = name;
        this.limit = limit;
        this.history = history;
    }

    /** Takes a cancel as it is first read, on the partition's thread. */
    void arrived(ConsumerRecord<byte[], byte[]> record, Request cancel) {
        Request signed = Responder.signed(record, cancel);
        long resentFrom = Responder.resentFrom(record);
        cancels.arrived(record.offset(), signed, () -> mayHaveAnswered(signed, resentFrom));
    }

    /** For the request whose turn it is. */
    Supervisor supervise(
            ConsumerRecord<byte[], byte[]> record,
            Request request,
            @Nullable RunningJob job,
            Supplier<@Nullable List<ProducerRecord<byte[], byte[]>>> snapshots) {
        Monitor monitor = job == null ? Monitor.NOBODY : job.monitor(record, name, request.id(), limit, snapshots);
        return cancels.supervise(record.offset(), request, monitor);
    }

    void answered(ConsumerRecord<byte[], byte[]> record) {
        cancels.answered(record.offset());
    }

    boolean owesCancelAnswer() {
        return cancels.anyHasStopped();
    }

    private boolean mayHaveAnswered(Request request, long resentFrom) {
        History known = history.get();
        return request.client() != null
                && known != null
                && (known.receipts().find(Receipt.keyOf(request.client(), request.id())) != null
                        || resentFrom <= known.receipts().forgottenThrough());
    }
}
