package dev.slackline.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Routes;
import dev.slackline.protocol.wire.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * One session's records on Kafka, both ways. A thread of its own reads the events, and matches answers to requests by
 * the correlation header, since ids may repeat and other clients may share the session. After a failure the order of
 * requests is unknown, so the link stays failed.
 */
final class Link implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    private final String session;
    private final byte[] key;
    private final int partition;
    private final Watchdog watchdog;
    private final @Nullable Consumer<byte[]> observer;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Parts.Joiner joiner = new Parts.Joiner();
    private final Outbox outbox;

    /** Completes with the reason why the link is no longer of use. */
    private final CompletableFuture<RuntimeException> ended = new CompletableFuture<>();

    private boolean answeredOnce;

    /** The observer sees every event of the session, from this link's first answer on. */
    Link(
            String session,
            Routes.ClusterReply cluster,
            Map<String, String> security,
            Watchdog watchdog,
            @Nullable Consumer<byte[]> observer) {
        this.session = session;
        this.key = session.getBytes(UTF_8);
        this.partition = Topics.partitionOf(session, cluster.partitions());
        this.watchdog = watchdog;
        this.observer = observer;
        consumer = KafkaEnds.eventsFromNow(cluster.kafka(), security, partition, watchdog.outage());
        producer = KafkaEnds.producer(cluster.kafka(), security, watchdog.outage());
        outbox = new Outbox(producer, failure -> end(undelivered(failure)));
        Thread reader = new Thread(this::readEvents, "slackline-events");
        reader.setDaemon(true);
        reader.start();
    }

    /** Sends a request, or a command if one is named, and returns the whole closing event. */
    CompletableFuture<byte[]> send(@Nullable String command, byte[] json) {
        return send(command, json, progress -> {});
    }

    /** The listener gets the progress events that come before it. */
    CompletableFuture<byte[]> send(@Nullable String command, byte[] json, Consumer<byte[]> listener) {
        if (json.length > Topics.MOST_REQUEST_BYTES) {
            Event refusal = new Event.Rejected(
                    session, RequestReader.idOf(json), null, Topics.tooLarge(json.length, Topics.MOST_REQUEST_BYTES));
            return CompletableFuture.completedFuture(new EventWriter().write(refusal));
        }
        if (ended.isDone()) {
            return CompletableFuture.failedFuture(ended.join());
        }
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(Topics.EDITS, partition, key, json);
        if (command != null) {
            record.headers().add(Topics.COMMAND_HEADER, command.getBytes(UTF_8));
        }
        CompletableFuture<byte[]> answer = outbox.send(record, listener);
        if (ended.isDone()) {
            end(ended.join());
        }
        return answer;
    }

    CompletableFuture<RuntimeException> ended() {
        return ended;
    }

    /** Hands what has been sent to the broker, but does not wait for answers. */
    @Override
    public void close() {
        if (!ended.isDone()) {
            end(new ClientException("The channel to session " + session + " is closed.", null), watchdog.outage());
        }
    }

    private static ClientException undelivered(Exception cause) {
        return new ClientException("Kafka did not take a request: " + cause.getMessage(), cause);
    }

    private void end(RuntimeException reason) {
        end(reason, Duration.ZERO);
    }

    private void end(RuntimeException reason, Duration flushFor) {
        boolean first = ended.complete(reason);
        outbox.failAll(ended.join());
        if (first) {
            consumer.wakeup();
            producer.close(flushFor);
        }
    }

    private void readEvents() {
        try {
            watchdog.satisfied();
            while (!ended.isDone()) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    if (Arrays.equals(record.key(), key) && record.value() != null && !ended.isDone()) {
                        receive(record);
                    }
                }
                if (outbox.isEmpty() && observer == null) {
                    watchdog.satisfied();
                } else {
                    watchdog.check(!outbox.isEmpty());
                    if (watchdog.isTimeToSendAgain()) {
                        outbox.sendAgain();
                    }
                }
            }
        } catch (IOException | KafkaException e) {
            end(new ClientException("Cannot read the events of session " + session + ": " + e.getMessage(), e));
        } catch (RuntimeException e) {
            end(e);
        } finally {
            end(new ClientException("Reading the events of session " + session + " stopped.", null));
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void receive(ConsumerRecord<byte[], byte[]> record) throws IOException {
        String correlation = Topics.header(record.headers(), Topics.CORRELATION_HEADER);
        boolean ours = outbox.awaits(correlation);
        boolean progress = !outbox.isEmpty() && EventReader.isProgress(record.value());
        if (progress) {
            // Whoever's job it is, the session is at work, and our requests are that one or wait behind it.
            watchdog.satisfied();
        }
        if (!ours && (observer == null || !answeredOnce)) {
            return;
        }
        Optional<byte[]> event = joiner.add(record.value());
        if (event.isEmpty() || !EventReader.isKnown(event.get())) {
            return;
        }
        if (ours && progress) {
            outbox.report(correlation, event.get());
        } else if (ours) {
            answeredOnce = true;
            outbox.answer(correlation, event.get());
            watchdog.satisfied();
        }
        if (observer != null) {
            observer.accept(event.get());
        }
    }
}
