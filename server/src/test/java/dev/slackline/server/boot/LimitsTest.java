package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.format.text.Sha256;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.Scrape;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallyServer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One server with small limits, so that each is reached, and each piece of tidying comes soon. */
@Timeout(120)
class LimitsTest extends TallyServer {
    private static final Map<String, String> LIMITS = Map.of(
            "request_bytes",
            "2M",
            "json_depth",
            "8",
            "operations",
            "3",
            "upload_bytes",
            "64k",
            "sessions",
            "3",
            "receipts",
            "4",
            "idle_seconds",
            "1",
            "journal_bytes",
            "64k",
            "backlog_bytes",
            "32k",
            "upload_seconds",
            "4");

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        start(LIMITS);
    }

    @AfterEach
    void closeSessions() {
        client.sessions().forEach(status -> client.closeSession(status.session()));
    }

    private static Request once(String id, Op... ops) {
        return Request.of(ops).withId(id).fromClient("placer");
    }

    @Test
    void eachLimitRefusesByName() {
        try (RemoteSession session = open("a")) {
            Op query = new Op.GetEndpoints();
            assertThat(refusal(() -> session.apply(query, new Op.WhatIf(List.of(new Op.Alternative(List.of(query))))))
                            .message())
                    .contains("4 operations", "limit is 3");
            assertThat(refusal(() -> session.apply(new Op.Spef("x".repeat(3 << 20))))
                            .message())
                    .contains("limit is 2097152");
            assertThat(new String(
                            session.sendJson(("{\"ops\":[{\"net\":" + "[".repeat(9) + "]".repeat(9) + "}]}")
                                            .getBytes(UTF_8))
                                    .join(),
                            UTF_8))
                    .contains("too_large", "more than 8 deep");
            assertThat(session.apply(query, query, query).revision()).isZero();
        }
        assertThatThrownBy(() -> client.open("b", TallyFactory.design("x".repeat(8 << 20)), Map.of()))
                .hasMessageContainingAll("413", "upload_bytes");

        open("b").close();
        open("c").close();
        assertThat(refusal(() -> open("d")).code()).isEqualTo("too_many_sessions");
        client.closeSession("b");
        open("d").close();
    }

    @Test
    void aRepeatGetsTheFirstAnswerWithinTheWindow() throws Exception {
        try (RemoteSession session = open("again")) {
            session.apply(new Op.MakeNet("earlier"));
            Request edit = once("1", new Op.MakeNet("n".repeat(1 << 20)), new Op.GetDesign("v"));
            Event.Applied first = session.apply(edit);
            Event refused = session.send(once("2", new Op.MakeNet("bad"))).join();
            session.apply(new Op.MakeNet("later"));
            Eventually.get(() -> Scrape.value(server.url(), "slackline_sessions_asleep"), count -> count == 1);

            Event.Applied repeat = session.apply(edit);

            assertThat(List.of(
                            first.duplicate(),
                            repeat.duplicate(),
                            repeat.results().equals(first.results())))
                    .containsExactly(false, true, true);
            assertThat(repeat.revision()).isEqualTo(2);
            assertThat(session.send(once("2", new Op.MakeNet("bad"))).join())
                    .isEqualTo(new Event.Rejected("again", "2", 2L, ((Event.Rejected) refused).error(), true));
            assertThat(refusal(() -> session.apply(once("1", new Op.MakeNet("other"))))
                            .code())
                    .isEqualTo("id_reused");
            assertThat(session.apply().revision()).isEqualTo(3);
        }
        foreign.send(
                Topics.EDITS,
                Cluster.partitionOf("again"),
                "again",
                ForeignClient.makeNet("late"),
                Topics.CLIENT_HEADER,
                "other",
                Topics.RESENT_HEADER,
                "0");
        assertThat(foreign.eventsUntil("again", "late"))
                .last()
                .extracting(event -> ((Event.Rejected) event).error().code())
                .isEqualTo("duplicate_too_late");
    }

    @Test
    void aFloodStaysInKafkaAndHoldsUpNoNeighbour() throws Exception {
        int home = Cluster.partitionOf("flood");
        Client patient = Client.connect(server.url());
        CompletableFuture<Void> opening = CompletableFuture.runAsync(() ->
                patient.open("flood", TallyFactory.design("slow"), Map.of()).close());
        factory.slowLoadStarted.await();
        List<String> nets = IntStream.range(0, 64).mapToObj(i -> "n" + i).toList();
        try (Channel neighbour = open(ForeignClient.neighbourOf("flood"))) {
            // More in all than a partition may hold in the heap.
            nets.forEach(
                    net -> foreign.send(Topics.EDITS, home, "flood", ForeignClient.makeNet(net) + " ".repeat(1 << 20)));
            foreign.flush();

            assertThat(neighbour.apply(new Op.MakeNet("a")).revision()).isEqualTo(1);
        } finally {
            factory.slowLoadMayEnd.countDown();
        }
        opening.get();
        assertThat(foreign.eventsUntil("flood", "n63").stream().skip(1).map(Event::id))
                .containsExactlyElementsOf(nets);
    }

    @Test
    void closingFreesASessionsRecordsAndTheFilesThatNoOtherUses() throws Exception {
        String kept = ForeignClient.neighbourOf("gone");
        int home = Cluster.partitionOf("gone");
        try (Channel gone = client.open("gone", TallyFactory.design("only mine"), Map.of());
                Channel other = client.open(kept, TallyFactory.design("still used"), Map.of())) {
            gone.apply(new Op.MakeNet("a"));
            other.apply(new Op.MakeNet("b"));
            client.closeSession("gone");

            for (String topic : List.of(Cluster.JOURNAL, Topics.EDITS)) {
                Eventually.get(() -> isTrimmed(topic, home, "gone"), trimmed -> trimmed);
            }
            Eventually.get(() -> isStored("only mine"), stored -> !stored);
            assertThat(isStored("still used")).isTrue();
            // With the cache gone too, only Kafka's copy and the snapshot can bring it back.
            Files.delete(folder.resolve("data/files").resolve(hash("still used")));
            assertThat(Scrape.value(server.url(), "slackline_sessions_asleep")).isEqualTo(1);
            assertThat(other.apply(new Op.GetDesign("v")).results())
                    .containsExactly(new Result.FileText("still used[b]"));
        }
    }

    private static boolean isTrimmed(String topic, int partition, String key) throws IOException {
        try {
            return foreign.records(topic, partition, key).isEmpty();
        } catch (ClusterException trimmedMeanwhile) {
            return false;
        }
    }

    private static String hash(String text) throws IOException {
        return Sha256.of(SourceFile.of("", text).content());
    }

    private static boolean isStored(String text) throws IOException {
        String hash = hash(text);
        Map<String, Boolean> chunks = new HashMap<>();
        foreign.cluster()
                .scan(
                        new TopicPartition(Cluster.FILES, Cluster.partitionOf(hash)),
                        TopicLogs.EDGE,
                        TopicLogs.EDGE,
                        record -> {
                            String key = new String(record.key(), UTF_8);
                            chunks.put(key, key.startsWith(hash) && record.value() != null);
                            return true;
                        });
        return chunks.containsValue(true)
                || Files.exists(folder.resolve("data/files").resolve(hash));
    }

    @ParameterizedTest
    @CsvSource({
        "session=1, 'No limit session. The limits are'",
        "sessions=0, 'at least 1, not 0'",
        "request_bytes=1G, to 33554432",
        "upload_bytes=2GB, 'may end in k, M or G'"
    })
    void aWrongLimitIsBadUsage(String limit, String message) {
        Invocation serve =
                Invocation.of("", "serve", "--data", folder.resolve("unused").toString(), "--limit", limit);

        assertThat(serve.status()).isEqualTo(2);
        assertThat(serve.err()).contains(message);
    }
}
