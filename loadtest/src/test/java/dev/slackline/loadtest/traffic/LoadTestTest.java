package dev.slackline.loadtest.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.loadtest.rig.Rig;
import dev.slackline.protocol.wire.Topics;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command, with real brokers and servers in processes of their own. */
@Timeout(300)
class LoadTestTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(String line) {
        String[] words = Stream.concat(
                        Stream.of(line.split(" ", -1)), Stream.of("--write=" + folder.resolve("page.html")))
                .toArray(String[]::new);
        return LoadTest.execute(new PrintWriter(out, true), new PrintWriter(err, true), words);
    }

    @Test
    void twoServersLoseNothingToAKill() {
        int status = run("--servers 2 --heap 512m --sessions 6 --instances 500 --rate 60 --warm-up 0 --duration 5"
                + " --kill-every 3");

        assertThat(status).as("%s%s", out, err).isZero();
        assertThat(out.toString())
                .containsPattern("Kills +1\n")
                .containsPattern(" 0 lost, 0 repeated, 0 sessions different; \\d{3} events compared");
        assertThat(folder.resolve("page.html")).content().contains("<path class=\"kill\"");
        assertThat(ProcessHandle.current().descendants()).isEmpty();
    }

    @Test
    void anEventRepeatedOnARunningServerFailsTheRun() throws Exception {
        try (Rig rig = new Rig(folder, "512m", Duration.ofMinutes(2))) {
            rig.startEmbedded();
            String line = "--sessions 1 --instances 500 --rate 20 --warm-up 0 --duration 4 --server "
                    + rig.firstServer().url();
            CompletableFuture<Integer> status = CompletableFuture.supplyAsync(() -> run(line));

            repeatTheOpening(rig, status);

            assertThat(status.get()).as("%s%s", out, err).isEqualTo(1);
            assertThat(out.toString())
                    .contains("0 lost, 1 repeated, 0 sessions different")
                    .endsWith("NOT MET\n");
        }
    }

    private static void repeatTheOpening(Rig rig, Future<?> run) throws Exception {
        try (KafkaConsumer<byte[], byte[]> consumer = rig.brokers().consumer(Map.of("auto.offset.reset", "earliest"));
                KafkaProducer<byte[], byte[]> producer = rig.brokers().producer(Map.of())) {
            consumer.assign(IntStream.range(0, rig.partitions())
                    .mapToObj(partition -> new TopicPartition(Topics.EVENTS, partition))
                    .toList());
            while (!run.isDone()) {
                for (ConsumerRecord<byte[], byte[]> event : consumer.poll(Duration.ofMillis(200))) {
                    if (new String(event.value(), UTF_8).contains("\"opened\"")) {
                        producer.send(new ProducerRecord<>(
                                        event.topic(), event.partition(), event.key(), event.value(), event.headers()))
                                .get();
                        return;
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            soak --server http://127.0.0.1:1              | kills only servers that it started
            recover --server http://127.0.0.1:1           | kills only servers that it started
            mix --server 127.0.0.1                        | --server must be a URL
            mix --server http://127.0.0.1:1 --servers 2   | Leave one of them out
            soak --duration 60                            | --kill-every must be below --duration (60)
            --sessions 0                                  | --sessions must be from 1
            --heap lots                                   | --heap must be a size
            --mix router                                  | router
            strem                                         | strem
            stream missing.v                              | missing.v: no such file
            stream --set delay_calc=guess                 | delay_calc
            ../examples/counter/counter.v ../examples/counter/cells.lib | The placer mix needs cells
            """)
    void badUsageIsRefusedBeforeAnythingStarts(String line, String message) {
        assertThat(run(line)).isEqualTo(2);
        assertThat(out.toString()).isEmpty();
        assertThat(err.toString()).contains(message).doesNotContain("Setting up");
    }
}
