package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.ClientException;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallyServer;
import dev.slackline.server.testing.TallySession;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** One server on a real broker, as our client, a foreign client and the command line see it. */
@Timeout(60)
class ServerTest extends TallyServer {
    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        start(Map.of());
    }

    private static String code(Event event) {
        return event instanceof Event.Rejected rejected ? rejected.error().code() : "";
    }

    private static String refusalCode(Runnable call) {
        return refusal(call).code();
    }

    private static String get(String route) throws IOException {
        try (InputStream in = server.url().resolve(route).toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    @Test
    void clientsThatShareASessionAndAnIdGetTheirOwnAnswers() {
        try (Channel one = open("shared");
                Channel other = client.attach("shared")) {
            List<CompletableFuture<Event>> edits = new ArrayList<>();
            List<CompletableFuture<Event>> refusals = new ArrayList<>();
            List<String> nets = IntStream.range(0, 500).mapToObj(i -> "n" + i).toList();
            for (String net : nets) {
                edits.add(one.send(Request.of(new Op.MakeNet(net)).withId("same")));
                refusals.add(other.send(Request.of(new Op.MakeNet("bad")).withId("same")));
            }
            for (int i = 0; i < nets.size(); i++) {
                assertThat(((Event.Applied) edits.get(i).join()).setup().worstSlack())
                        .isEqualTo(TallySession.digest(nets.subList(0, i + 1)));
                assertThat(code(refusals.get(i).join())).isEqualTo("bad_net");
            }
        }
    }

    @Test
    void aStrayRecordIsForwardedWithItsHeaders() throws Exception {
        open("stray").close();
        foreign.sendAstray("stray", ForeignClient.makeNet("a"), Topics.CORRELATION_HEADER, "mine");
        foreign.sendAstray("stray", "{\"id\":\"end\"}", Topics.COMMAND_HEADER, "close");

        assertThat(foreign.eventsUntil("stray", "end"))
                .hasExactlyElementsOfTypes(Event.Opened.class, Event.Applied.class, Event.Closed.class);
        Headers headers = foreign.records(Topics.EVENTS, Cluster.partitionOf("stray"), "stray")
                .get(1)
                .headers();
        assertThat(Topics.header(headers, Topics.CORRELATION_HEADER)).isEqualTo("mine");
    }

    @Test
    void whateverIsWrongIsRejectedAndTheStreamGoesOn() throws Exception {
        open("rough").close();
        int home = Cluster.partitionOf("rough");
        foreign.send(Topics.EDITS, home, null, ForeignClient.makeNet("keyless"));
        foreign.send(Topics.EDITS, home, "two\nlines", ForeignClient.makeNet("misnamed"));
        foreign.sendAstray("nobody", ForeignClient.makeNet("lost"));
        for (String value :
                Arrays.asList(ForeignClient.makeNet("a"), "not JSON", null, ForeignClient.makeNet("boom"))) {
            foreign.send(Topics.EDITS, home, "rough", value);
        }
        foreign.send(Topics.EDITS, home, "rough", "{}", Topics.COMMAND_HEADER, "dance");
        foreign.send(Topics.EDITS, home, "rough", "{\"ops\":[]}", Topics.CORRELATION_HEADER, "x".repeat(257));
        foreign.send(Topics.EDITS, home, "rough", ForeignClient.makeNet("b"));

        List<Event> events = foreign.eventsUntil("rough", "b");
        assertThat(events.stream().map(ServerTest::code))
                .containsExactly("", "", "bad_json", "bad_json", "internal_error", "bad_header", "bad_header", "");
        assertThat(((Event.Applied) events.get(7)).setup().worstSlack())
                .as("the half-applied request left no trace")
                .isEqualTo(TallySession.digest(List.of("a", "b")));
        assertThat(foreign.eventsUntil(home, null, "misnamed").stream().map(ServerTest::code))
                .containsExactly("no_key", "bad_session_name");
        assertThat(foreign.eventsUntil("nobody", "lost").stream().map(ServerTest::code))
                .containsExactly("unknown_session");
    }

    @Test
    void anOpeningNamesUploadsAndNeverAPath() throws Exception {
        for (String hash : List.of("../../lock", "0".repeat(64))) {
            String body = "{\"id\":\"" + hash + "\",\"files\":[{\"name\":\"a.v\",\"sha256\":\"" + hash + "\"}]}";
            foreign.sendAstray("pathless", body, Topics.COMMAND_HEADER, "open");
        }

        assertThat(foreign.eventsUntil("pathless", "0".repeat(64)).stream().map(ServerTest::code))
                .containsExactly("unknown_file", "unknown_file");
    }

    @Test
    void sessionsAreListedAndMeasuredUntilTheyClose() throws Exception {
        String name = "<b>\"x\\&";
        try (Channel session = open(name)) {
            session.apply(new Op.MakeNet("a"), new Op.MakeNet("b"));
            assertThat(refusalCode(() -> open(name))).isEqualTo("session_exists");
        }
        assertThat(client.sessions())
                .contains(new SessionStatus(
                        name, 1, new Summary(TallySession.digest(List.of("a", "b")), -2, 2), new Summary(null, 0, 0)));

        assertThat(get("/metrics"))
                .contains(
                        "\nslackline_tns_ps{check=\"setup\",session=\"<b>\\\"x\\\\&\"} -2.0",
                        "\nslackline_worst_slack_ps{")
                .contains(
                        "\nslackline_rejections_total{code=\"session_exists\"}", "\nslackline_consumer_lag{partition=")
                .containsPattern("\nslackline_requests_total [1-9]")
                .containsPattern("\nslackline_pins_retimed_total [1-9]")
                .containsPattern("\nslackline_apply_seconds_count [1-9]")
                .containsPattern("\nslackline_sessions [1-9]")
                .contains("\njvm_memory_", "\nvertx_http_", "\nkafka_consumer_", "\nkafka_producer_");

        client.closeSession(name);

        assertThat(client.sessions()).noneMatch(status -> status.session().equals(name));
        assertThat(get("/metrics")).doesNotContain("<b>");
        assertThat(refusalCode(() -> client.attach(name))).isEqualTo("unknown_session");
        assertThat(refusalCode(() -> client.open(name, TallyFactory.design("damaged"), Map.of())))
                .isEqualTo("bad_file");
        try (Channel again = open(name)) {
            assertThat(again.opened().revision()).isZero();
        }
    }

    @Test
    void largeFilesRequestsAndEventsArriveWhole() {
        String text = "é\"€\n".repeat(400_000);
        try (Channel session = client.open(null, TallyFactory.design(text), Map.of())) {
            Event.Applied applied = session.apply(new Op.Spef("x".repeat(30_000_000)), new Op.GetDesign("v"));

            assertThat(new Result.FileText(text + "[spef30000000]")
                            .equals(applied.results().get(1)))
                    .isTrue();
            assertThat(refusalCode(() -> session.apply(new Op.Spef("x".repeat(34_000_000)))))
                    .isEqualTo("too_large");
        }
        assertThat(client.sessions()).noneMatch(status -> status.session().startsWith("temp-"));
    }

    @Test
    void aSlowLoadTimesOutAndHoldsUpNoNeighbour() throws Exception {
        Client hasty = Client.connect(server.url(), Duration.ofSeconds(2));
        CompletableFuture<RemoteSession> slow =
                CompletableFuture.supplyAsync(() -> hasty.open("slow", TallyFactory.design("slow"), Map.of()));
        factory.slowLoadStarted.await();
        try (Channel neighbour = open(ForeignClient.neighbourOf("slow"))) {
            assertThat(neighbour.apply(new Op.MakeNet("a")).revision()).isEqualTo(1);
            assertThatThrownBy(slow::join)
                    .hasCauseInstanceOf(ClientException.class)
                    .hasMessageContaining("No answer");
        } finally {
            factory.slowLoadMayEnd.countDown();
        }
    }

    @Test
    void ourClientSendsAgainAfterASilenceAndTheEditAppliesOnce() throws Exception {
        open("retry").close();
        try (Channel session =
                Client.connect(server.url(), Duration.ofSeconds(8)).attach("retry")) {
            CompletableFuture<Event> held = session.send(Request.of(new Op.MakeNet("held")));
            CompletableFuture<Event> next = session.send(Request.of(new Op.MakeNet("next")));
            Eventually.get(
                    () -> foreign.records(Topics.EDITS, Cluster.partitionOf("retry"), "retry"),
                    records -> records.stream()
                                    .filter(record -> record.headers().lastHeader(Topics.RESENT_HEADER) != null)
                                    .count()
                            >= 2);
            factory.heldRequestMayEnd.countDown();

            assertThat(List.of(held.join(), next.join())).noneMatch(Event::duplicate);
            assertThat(session.apply(Request.of().withId("last")).setup().worstSlack())
                    .isEqualTo(TallySession.digest(List.of("held", "next")));
            assertThat(foreign.eventsUntil("retry", "last"))
                    .filteredOn(Event::duplicate)
                    .hasSizeGreaterThanOrEqualTo(2);
        }
    }

    @Test
    void runOnTheServerWritesWhatALocalRunWrites() throws Exception {
        String design = Files.writeString(folder.resolve("top.v"), "odd").toString();
        String once = ForeignClient.makeNet("b").replaceFirst("\\{", "{\"client\":\"c\",");
        String input = String.join(
                "\n",
                ForeignClient.makeNet("a"),
                "{",
                ForeignClient.makeNet("bad"),
                once,
                once,
                once.replace("make_net", "delete_net"));
        String url = server.url().toString();
        Path saved = folder.resolve("saved.v");

        Invocation remote = Invocation.of(input, "run", "--server", url, "--session", "cli", design);
        Invocation attached =
                Invocation.of("", "run", "--server", url, "--session", "cli", "--write", saved.toString());

        assertThat(remote.out()).hasSize(7).element(5).asString().endsWith("\"duplicate\":true}");
        assertThat(remote).isEqualTo(Invocation.of(input, "run", "--session", "cli", design));
        assertThat(attached.out()).singleElement().asString().contains("\"opened\"", "\"revision\":2");
        assertThat(saved).hasContent("odd[a, b]");
        assertThat(Invocation.of("", "run", "--server", url, "--session", "nothing")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void watchFollowsASessionUntilItCloses() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Channel session = open("watched")) {
            CompletableFuture<Invocation> watch = CompletableFuture.supplyAsync(() -> Invocation.of(
                    InputStream.nullInputStream(),
                    out,
                    "watch",
                    "--server",
                    server.url().toString(),
                    "watched"));
            while (out.size() == 0 && !watch.isDone()) {
                Thread.sleep(10);
            }
            session.apply(new Op.MakeNet("a"));
            session.apply(new Op.GetDesign("v"));
            client.closeSession("watched");

            assertThat(watch.get().status()).isZero();
            assertThat(watch.get().out().stream()
                            .skip(1)
                            .map(line -> line.strip().replaceAll(" +", " ")))
                    .containsExactly(
                            "0 1.000 0.000 0 - 0.000 0", "1 128.000 -1.000 1 - 0.000 0 0", "The session was closed.");
        }
    }

    @Test
    void aTakenPortOrFolderIsNamed() {
        ServerOptions sameFolder = ServerOptions.onCluster(folder.resolve("data"), 0, kafka.address());
        ServerOptions samePort =
                ServerOptions.onCluster(folder.resolve("other"), server.url().getPort(), kafka.address());
        ServerOptions sameBrokerPort =
                ServerOptions.embedded(folder.resolve("other"), 0, server.url().getPort());

        assertThatThrownBy(() -> Server.start(sameFolder, factory)).hasMessageContaining("Another server is using");
        assertThatThrownBy(() -> Server.start(samePort, factory)).hasMessageContaining("--port");
        assertThatThrownBy(() -> Server.start(sameBrokerPort, factory)).hasMessageContaining("--kafka-port");
    }
}
