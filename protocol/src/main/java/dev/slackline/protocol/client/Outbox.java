package dev.slackline.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.wire.Topics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * The records that a link has sent and that have no answer yet, in order. Each request carries a client name of its own,
 * which makes it safe to send again. Thread-safe.
 */
final class Outbox {
    private record Sent(
            ProducerRecord<byte[], byte[]> record,
            long notBefore,
            Consumer<byte[]> listener,
            CompletableFuture<byte[]> answer) {}

    private final KafkaProducer<byte[], byte[]> producer;
    private final Consumer<Exception> onFailure;
    private final String prefix = UUID.randomUUID() + "/";
    private final Map<String, Sent> unanswered = Collections.synchronizedMap(new LinkedHashMap<>());

    /** Held while sending, which may block, so that answers can still be taken. */
    private final Object order = new Object();

    private long count;
    private volatile long lastStored;

    Outbox(KafkaProducer<byte[], byte[]> producer, Consumer<Exception> onFailure) {
        this.producer = producer;
        this.onFailure = onFailure;
    }

    CompletableFuture<byte[]> send(ProducerRecord<byte[], byte[]> record, Consumer<byte[]> listener) {
        synchronized (order) {
            String correlation = prefix + ++count;
            record.headers().add(Topics.CORRELATION_HEADER, correlation.getBytes(UTF_8));
            if (isRequest(record)) {
                record.headers().add(Topics.CLIENT_HEADER, correlation.getBytes(UTF_8));
            }
            Sent sent = new Sent(record, lastStored, listener, new CompletableFuture<>());
            unanswered.put(correlation, sent);
            produce(record);
            return sent.answer();
        }
    }

    /** Stops at a command, which is not safe to repeat and which the requests after it must not overtake. */
    void sendAgain() {
        synchronized (order) {
            for (Sent sent : all()) {
                ProducerRecord<byte[], byte[]> first = sent.record();
                if (!isRequest(first)) {
                    return;
                }
                ProducerRecord<byte[], byte[]> again = new ProducerRecord<>(
                        first.topic(),
                        first.partition(),
                        first.key(),
                        first.value(),
                        List.of(first.headers().toArray()));
                again.headers()
                        .add(
                                Topics.RESENT_HEADER,
                                Long.toString(sent.notBefore()).getBytes(UTF_8));
                produce(again);
            }
        }
    }

    boolean isEmpty() {
        return unanswered.isEmpty();
    }

    boolean awaits(@Nullable String correlation) {
        return unanswered.containsKey(correlation);
    }

    void report(@Nullable String correlation, byte[] progress) {
        Sent sent = unanswered.get(correlation);
        if (sent != null) {
            sent.listener().accept(progress);
        }
    }

    void answer(@Nullable String correlation, byte[] event) {
        Sent sent = unanswered.remove(correlation);
        if (sent != null) {
            sent.answer().complete(event);
        }
    }

    void failAll(RuntimeException reason) {
        all().forEach(sent -> sent.answer().completeExceptionally(reason));
        unanswered.values().removeIf(sent -> sent.answer().isDone());
    }

    private List<Sent> all() {
        return new ArrayList<>(unanswered.values());
    }

    private static boolean isRequest(ProducerRecord<byte[], byte[]> record) {
        return record.headers().lastHeader(Topics.COMMAND_HEADER) == null;
    }

    private void produce(ProducerRecord<byte[], byte[]> record) {
        try {
            var unused = producer.send(record, (stored, failure) -> {
                if (failure == null) {
                    lastStored = Math.max(lastStored, stored.offset());
                } else {
                    onFailure.accept(failure);
                }
            });
        } catch (KafkaException | IllegalStateException e) {
            onFailure.accept(e);
        }
    }
}
