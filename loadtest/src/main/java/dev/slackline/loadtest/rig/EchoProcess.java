package dev.slackline.loadtest.rig;

import dev.slackline.protocol.client.Credentials;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The least that an exactly-once service can do: it copies each poll's records to another topic, in a transaction with
 * their offsets. Its arguments are the brokers and the two topics, and it ends when its parent does.
 */
public final class EchoProcess {
    private EchoProcess() {}

    public static void main(String[] arguments) {
        Brokers brokers = new Brokers(arguments[0], Credentials.fromEnvironment());
        String from = arguments[1];
        String to = arguments[2];
        CompletableFuture<Void> orphaned = CompletableFuture.runAsync(EchoProcess::awaitEndOfInput);
        try (KafkaConsumer<byte[], byte[]> consumer = brokers.consumer(Map.of(
                        ConsumerConfig.GROUP_ID_CONFIG, from, ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"));
                // A transaction may have to wait for the markers of the last, and the default retry takes 100 ms.
                KafkaProducer<byte[], byte[]> producer = brokers.producer(Map.of(
                        ProducerConfig.TRANSACTIONAL_ID_CONFIG, from,
                        ProducerConfig.LINGER_MS_CONFIG, 0,
                        ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 1))) {
            producer.initTransactions();
            consumer.subscribe(List.of(from));
            System.out.println(Rig.READY);
            while (!orphaned.isDone()) {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofSeconds(1));
                if (!records.isEmpty()) {
                    producer.beginTransaction();
                    for (ConsumerRecord<byte[], byte[]> record : records) {
                        // The commit fails if a send did.
                        var unused = producer.send(
                                new ProducerRecord<>(to, 0, record.key(), record.value(), record.headers()));
                    }
                    producer.sendOffsetsToTransaction(records.nextOffsets(), consumer.groupMetadata());
                    producer.commitTransaction();
                }
            }
        }
    }

    private static void awaitEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
