package dev.slackline.server.hosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.protocol.wire.SessionNames;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.journal.Receipt;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.metrics.Tally;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Answers a record that needs no session with a rejection or a forward, and turns events into records. */
final class Responder {

    private static final int MOST_COMMAND_BYTES = 32;

    private final EventWriter writer = new EventWriter();
    private final Metrics metrics;

    Responder(Metrics metrics) {
        this.metrics = metrics;
    }

    /** What is wrong with a record whatever its session and its text, if anything. */
    static @Nullable Problem fault(ConsumerRecord<byte[], byte[]> record, boolean named, int mostBytes) {
        if (record.key() == null) {
            return new Problem(Codes.NO_KEY, null, "The record has no key. Give the session's name as its key.");
        }
        if (!named) {
            return SessionNames.BAD_NAME;
        }
        if (record.value() == null) {
            return new Problem(Codes.BAD_JSON, null, "The record has no value. Give the request as UTF-8 JSON.");
        }
        if (record.value().length > mostBytes) {
            return Topics.tooLarge(record.value().length, mostBytes);
        }
        for (String header : List.of(Topics.CORRELATION_HEADER, Topics.CLIENT_HEADER)) {
            if (size(record, header) > Topics.MOST_HEADER_BYTES) {
                return new Problem(
                        Codes.BAD_HEADER,
                        null,
                        "The header " + header + " may take at most " + Topics.MOST_HEADER_BYTES + " bytes.");
            }
        }
        String resent = Topics.header(record.headers(), Topics.RESENT_HEADER);
        if (resent != null && !resent.matches(Topics.RESENT_FORMAT)) {
            return new Problem(
                    Codes.BAD_HEADER, null, "The header " + Topics.RESENT_HEADER + " must be an offset, in decimal.");
        }
        return size(record, Topics.COMMAND_HEADER) > MOST_COMMAND_BYTES ? unknownCommand() : null;
    }

    /** For a request that says that it is a repeat, an offset at or before the first copy's. Otherwise past any. */
    static long resentFrom(ConsumerRecord<byte[], byte[]> record) {
        String resent = Topics.header(record.headers(), Topics.RESENT_HEADER);
        return resent == null ? Long.MAX_VALUE : Long.parseLong(resent);
    }

    /** The request with the client that its record's header names, unless it names one itself. */
    static Request signed(ConsumerRecord<byte[], byte[]> record, Request request) {
        String client = request.client() == null ? Topics.header(record.headers(), Topics.CLIENT_HEADER) : null;
        return client == null ? request : request.fromClient(client);
    }

    static Problem unknownCommand() {
        return new Problem(
                Codes.BAD_HEADER, null, "The header " + Topics.COMMAND_HEADER + " must be open, attach or close.");
    }

    /** The same request, for the partition that owns its session. */
    static ProducerRecord<byte[], byte[]> forward(ConsumerRecord<byte[], byte[]> record, int partition) {
        ProducerRecord<byte[], byte[]> copy =
                new ProducerRecord<>(Topics.EDITS, partition, record.key(), record.value());
        copyHeader(record, Topics.CORRELATION_HEADER, copy);
        copyHeader(record, Topics.COMMAND_HEADER, copy);
        copyHeader(record, Topics.CLIENT_HEADER, copy);
        if (size(record, Topics.RESENT_HEADER) >= 0) {
            // Its offset was of the partition that it came from.
            copy.headers().add(Topics.RESENT_HEADER, "0".getBytes(UTF_8));
        }
        return copy;
    }

    /** The records that carry an event to whoever sent {@code request}. With a receipt, they can be found again. */
    List<ProducerRecord<byte[], byte[]>> reply(
            ConsumerRecord<byte[], byte[]> request, Event event, @Nullable Receipt receipt) {
        List<ProducerRecord<byte[], byte[]>> records =
                carry(request, event.session(), event.id(), writer.write(event), receipt);
        metrics.answered(event);
        return records;
    }

    List<ProducerRecord<byte[], byte[]>> replyAgain(
            ConsumerRecord<byte[], byte[]> request, String session, @Nullable String id, byte[] firstAnswer) {
        metrics.count(Tally.DUPLICATES);
        return carry(request, session, id, EventWriter.asDuplicate(firstAnswer), null);
    }

    static List<ProducerRecord<byte[], byte[]>> carry(
            ConsumerRecord<byte[], byte[]> request,
            @Nullable String session,
            @Nullable String id,
            byte[] event,
            @Nullable Receipt receipt) {
        int partition = session == null ? request.partition() : Cluster.partitionOf(session);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(2);
        for (byte[] value : Parts.split(session, id, event)) {
            ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                    Topics.EVENTS,
                    partition,
                    receipt == null ? null : receipt.time(),
                    session == null ? null : request.key(),
                    value);
            copyHeader(request, Topics.CORRELATION_HEADER, record);
            if (receipt != null) {
                record.headers()
                        .add(
                                FirstAnswers.RECEIPT_HEADER,
                                FirstAnswers.label(receipt).getBytes(UTF_8));
            }
            records.add(record);
        }
        return records;
    }

    private static void copyHeader(
            ConsumerRecord<byte[], byte[]> from, String name, ProducerRecord<byte[], byte[]> to) {
        int size = size(from, name);
        if (size >= 0 && size <= Topics.MOST_HEADER_BYTES) {
            to.headers().add(from.headers().lastHeader(name));
        }
    }

    /** Returns -1 for a header that is absent. */
    private static int size(ConsumerRecord<byte[], byte[]> record, String name) {
        Header header = record.headers().lastHeader(name);
        return header == null || header.value() == null ? -1 : header.value().length;
    }
}
