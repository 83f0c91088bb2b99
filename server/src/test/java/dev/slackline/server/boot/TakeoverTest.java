package dev.slackline.server.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.ClientException;
import dev.slackline.protocol.client.RejectedException;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicSetup;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallySession;
import dev.slackline.server.testing.TestKafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Servers come and go on one broker, each with an empty data folder. */
@Timeout(90)
class TakeoverTest {
    @TempDir
    static Path folder;

    private static TestKafka kafka;
    private static ForeignClient foreign;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        kafka = TestKafka.start(folder.resolve("kafka"));
        foreign = new ForeignClient(kafka.address());
    }

    @AfterAll
    static void stop() {
        foreign.close();
        kafka.close();
    }

    private static Server serve(TallyFactory factory) throws Exception {
        return kafka.serve(Files.createTempDirectory(folder, "data"), factory);
    }

    @Test
    void aRequestThatOvertookAnotherSessionsIsNotAnsweredAgain() throws Exception {
        TallyFactory stuck = new TallyFactory();
        String quick = ForeignClient.neighbourOf("stuck");
        String text = "x".repeat(2 * (512 << 10));
        try (Server first = serve(stuck)) {
            Client client = Client.connect(first.url(), Duration.ofSeconds(5));
            var unused = CompletableFuture.runAsync(() ->
                    client.open("stuck", TallyFactory.design("slow"), Map.of()).close());
            stuck.slowLoadStarted.await();
            try (Channel session = client.open(quick, TallyFactory.design(text), Map.of())) {
                session.apply(
                        Request.of(new Op.MakeNet("a"), new Op.GetEndpoints()).withId("a"));
            }
            foreign.sendAstray("stuck", ForeignClient.makeNet("s"));
        }
        foreign.sendAstray(quick, ForeignClient.makeNet("b"));
        TallyFactory free = new TallyFactory();
        free.slowLoadMayEnd.countDown();

        try (Server second = serve(free)) {
            assertThat(foreign.eventsUntil(quick, "b").stream().map(Event::id)).containsExactly(null, "a", "b");
            assertThat(foreign.eventsUntil("stuck", "s"))
                    .hasExactlyElementsOfTypes(Event.Opened.class, Event.Applied.class);
            Client.connect(second.url()).closeSession("stuck");
            try (Channel session = Client.connect(second.url()).attach(quick)) {
                assertThat(new Result.FileText(text + "[a, b]")
                                .equals(session.apply(new Op.GetDesign("v"))
                                        .results()
                                        .get(0)))
                        .isTrue();
            }
        }
    }

    @Test
    void aJoiningServerALeavingOneAndAFenceLoseAndRepeatNothing() throws Exception {
        List<String> sessions = List.of("s0", "s1", "s2", "s3", "s4", "s5");
        List<String> nets = new CopyOnWriteArrayList<>();
        AtomicBoolean sending = new AtomicBoolean(true);
        Server first = serve(new TallyFactory());
        sessions.forEach(name -> Client.connect(first.url())
                .open(name, TallyFactory.design("plain"), Map.of())
                .close());
        CompletableFuture<Void> traffic = CompletableFuture.runAsync(() -> {
            while (sending.get() && nets.size() < 5000) {
                String net = "n" + nets.size();
                sessions.forEach(name -> foreign.sendAstray(name, ForeignClient.makeNet(net)));
                nets.add(net);
                LockSupport.parkNanos(10_000_000);
            }
        });

        try (first;
                Server second = serve(new TallyFactory())) {
            assertThat(Eventually.get(
                            () -> Client.connect(second.url()).sessions(), all -> all.size() >= sessions.size()))
                    .extracting(SessionStatus::session)
                    .containsAll(sessions);
            first.close();
            foreign.eventsUntil("s0", "n" + nets.size());
            String id = "slackline-partition-" + Cluster.partitionOf("s0");
            try (var zombie =
                    foreign.cluster().producer("zombie", Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id))) {
                zombie.initTransactions();
            }
            foreign.eventsUntil("s0", "n" + nets.size());
            sending.set(false);
            traffic.get();

            for (String name : sessions) {
                List<Event> events = foreign.eventsUntil(name, nets.get(nets.size() - 1));
                assertThat(events.stream().skip(1).map(Event::id)).containsExactlyElementsOf(nets);
                assertThat(((Event.Applied) events.get(nets.size())).setup().worstSlack())
                        .isEqualTo(TallySession.digest(nets));
            }
        } finally {
            sending.set(false);
        }
    }

    @Test
    void aSessionFromANewerReleaseIsRefusedByNameAndCanBeClosed() throws Exception {
        TopicSetup.ensure(foreign.cluster());
        foreign.send(Cluster.JOURNAL, Cluster.partitionOf("future"), "future", "{\"v\":2}");
        foreign.flush();
        Client client;
        Channel orphan;
        try (Server server = serve(new TallyFactory())) {
            client = Client.connect(server.url(), Duration.ofSeconds(3));
            assertThatThrownBy(() -> client.attach("future"))
                    .isInstanceOf(RejectedException.class)
                    .hasMessageContaining("version 2");
            client.closeSession("future");
            orphan = client.open("future", TallyFactory.design("plain"), Map.of());
        }

        assertThatThrownBy(() -> orphan.apply(new Op.MakeNet("a")))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("may still be applied");
        assertThat(orphan.send(Request.of())).isCompletedExceptionally();
        assertThatThrownBy(client::sessions).hasMessageContaining("Cannot reach a server");
    }

    @Test
    void aJournalThatWouldExpireIsRefused() throws Exception {
        Cluster cluster = foreign.cluster();
        TopicSetup.ensure(cluster);
        try {
            setJournalRetention("86400000");
            assertThatThrownBy(() -> TopicSetup.ensure(cluster))
                    .hasMessageContaining("slackline.journal has retention.ms=86400000");
        } finally {
            setJournalRetention("-1");
        }
    }

    private static void setJournalRetention(String ms) throws Exception {
        ConfigResource journal = new ConfigResource(ConfigResource.Type.TOPIC, Cluster.JOURNAL);
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry("retention.ms", ms), AlterConfigOp.OpType.SET);
        try (Admin admin = Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, kafka.address()))) {
            admin.incrementalAlterConfigs(Map.of(journal, List.of(change)))
                    .all()
                    .get();
            while (!admin.describeConfigs(List.of(journal))
                    .all()
                    .get()
                    .get(journal)
                    .get("retention.ms")
                    .value()
                    .equals(ms)) {
                Thread.sleep(20);
            }
        }
    }
}
