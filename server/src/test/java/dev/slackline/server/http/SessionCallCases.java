package dev.slackline.server.http;

import static dev.slackline.server.testing.ForeignClient.makeNet;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.courier.Courier;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.testing.Eventually;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Requests and commands by HTTP, as callers of every habit send them. */
abstract class SessionCallCases {
    private static final String NOTHING = "{\"ops\": []}";
    private static final String JOB = """
            {"id": "j", "client": "me", "ops": [{"op": "optimize", "method": "wait", "apply": true}]}""";

    private final Site site;

    SessionCallCases(Site site) {
        this.site = site;
    }

    private long revision(String session) {
        return site.post(session, NOTHING).json().get("revision").asLong();
    }

    private RawCall rawPost(String session, String... headers) throws IOException {
        return new RawCall(site.first.url(), "POST /sessions/" + session + "/requests", headers);
    }

    private static String padded(String json, int bytes) {
        return json + " ".repeat(bytes - json.length());
    }

    @Test
    void theStatusFollowsTheClosingEvent() {
        String name = "statuses";
        assertThat(site.post(name, NOTHING).outcome()).isEqualTo("404 unknown_session");
        assertThat(site.call(Route.CLOSE_SESSION, name, "").outcome()).isEqualTo("404 unknown_session");
        assertThat(site.call(Route.OPEN_SESSION, name, "").outcome()).isEqualTo("422 bad_json");
        assertThat(site.call(Route.OPEN_SESSION, name, "{}").outcome()).isEqualTo("422 missing_field");
        site.open(name);
        assertThat(site.call(Route.OPEN_SESSION, name, site.smallDesign).outcome())
                .isEqualTo("422 session_exists");
        assertThat(site.post(name, "").outcome()).isEqualTo("422 bad_json");
        assertThat(site.post(name, "{\"ops\": [{\"op\": \"mov\"}]}").outcome()).isEqualTo("422 unknown_op");
        assertThat(site.post(name, makeNet("n")).outcome()).isEqualTo("422 name_taken");
        assertThat(site.post(name, padded(makeNet("a1"), Site.MOST_REQUEST_BYTES + 1))
                        .outcome())
                .isEqualTo("413 too_large");
        assertThat(site.post(name, padded(makeNet("a1"), Site.MOST_REQUEST_BYTES))
                        .outcome())
                .isEqualTo("200 applied");
        Site.Reply closed = site.call(Route.CLOSE_SESSION, name, "{\"id\": \"last\"}");
        assertThat(closed.json().get("id").asText()).isEqualTo("last");
        assertThat(site.post(name, NOTHING).outcome()).isEqualTo("404 unknown_session");
    }

    @Test
    void theBodyIsJsonWhateverItsTypeAndFraming() {
        String name = site.open("framing");
        String id = "a=b&c+d%zz é";
        for (String type : List.of("application/x-www-form-urlencoded", "multipart/form-data", "text/plain")) {
            HttpRequest.Builder call = Site.request(
                            site.first.url(), Route.SEND_REQUEST, name, "{\"id\": \"" + id + "\", \"ops\": []}")
                    .header("Content-Type", type);
            assertThat(site.send(Route.SEND_REQUEST, call)
                            .join()
                            .json()
                            .get("id")
                            .asText())
                    .isEqualTo(id);
        }
        assertThat(chunked(name, padded(makeNet("a1"), 3 * Site.MOST_REQUEST_BYTES)))
                .isEqualTo("413 too_large");
        assertThat(chunked(name, padded(makeNet("a1"), Site.MOST_REQUEST_BYTES)))
                .isEqualTo("200 applied");
    }

    private String chunked(String session, String body) {
        HttpRequest.Builder call = Site.request(site.first.url(), Route.SEND_REQUEST, session, "")
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body.getBytes(UTF_8))));
        return site.send(Route.SEND_REQUEST, call).join().outcome();
    }

    @Test
    void aCallerThatAsksFirstIsToldWhetherToGoOn() throws IOException {
        String name = site.open("asking");
        try (RawCall call = rawPost(name, "Expect: 100-continue", "Content-Length: " + NOTHING.length())) {
            assertThat(call.line()).isEqualTo("HTTP/1.1 100 Continue");
            call.write(NOTHING);
            assertThat(call.rest()).contains("HTTP/1.1 200", "\"applied\"");
        }
        try (RawCall call = rawPost(name, "Expect: 100-continue", "Content-Length: " + (1L << 32))) {
            assertThat(call.line()).startsWith("HTTP/1.1 413");
        }
    }

    @Test
    void aRepeatThroughAnotherServerGetsTheFirstAnswer() {
        String name = site.open("repeats");
        String request = "{\"client\": \"me\", " + makeNet("a1").substring(1);
        String first = site.post(name, request).text();
        Site.Reply again = site.send(
                        Route.SEND_REQUEST, Site.request(site.second.url(), Route.SEND_REQUEST, name, request))
                .join();
        assertThat(again.text()).isEqualTo(first.replaceFirst("}\n", ",\"duplicate\":true}\n"));
        assertThat(site.post(name, request.replace("make_net", "delete_net")).outcome())
                .isEqualTo("422 id_reused");
        assertThat(revision(name)).isEqualTo(1);
    }

    @Test
    void aJobIsAnsweredByItsEndAndNotByItsProgress() throws Exception {
        String name = site.open("patient");
        CompletableFuture<Site.Reply> job = site.start(Route.SEND_REQUEST, name, JOB);
        site.awaitProgress(name, "j");
        site.mayEnd.release();
        assertThat(job.join().outcome()).isEqualTo("200 applied");
    }

    @Test
    void hangingUpDropsAHalfSentRequestAndLeavesAWholeOneToRun() throws Exception {
        String name = site.open("impatient");
        try (RawCall call = rawPost(name, "Content-Length: 1000")) {
            call.write(makeNet("a1"));
        }
        try (RawCall call = rawPost(name, "Content-Length: " + JOB.length())) {
            call.write(JOB);
            site.awaitProgress(name, "j");
        }
        site.mayEnd.release();
        JsonNode again = site.post(name, JOB).json();
        assertThat(again.path("duplicate").asBoolean()).isTrue();
        assertThat(revision(name)).isEqualTo(1);
    }

    @Test
    void manyCallersGetTheirOwnAnswersWhicheverServerHoldsTheSession() {
        List<String> names = List.copyOf(IntStream.range(0, 100)
                .mapToObj(index -> "crowd" + index)
                .collect(Collectors.toMap(Cluster::partitionOf, name -> name, (one, other) -> one))
                .values());
        names.forEach(site::open);
        // Every partition has a session here, so those of the second server are among them.
        assertThat(names).hasSize(Cluster.PARTITIONS);
        assertThat(site.gauge(site.second, "slackline_partitions")).isPositive();

        List<CompletableFuture<Site.Reply>> calls = IntStream.range(0, 96)
                .mapToObj(index -> site.start(
                        Route.SEND_REQUEST,
                        names.get(index % names.size()),
                        "{\"id\": \"same\", \"ops\": [{\"op\": \"delete_net\", \"net\": \"own" + index + "_\"}]}"))
                .toList();
        for (int index = 0; index < calls.size(); index++) {
            JsonNode event = calls.get(index).join().json();
            assertThat(event.get("session").asText()).isEqualTo(names.get(index % names.size()));
            assertThat(event.at("/error/message").asText()).contains("own" + index + "_");
        }
    }

    @Test
    void aMailboxClosesWhenQuietAndOpensAgain() throws Exception {
        String name = site.open("quiet");
        Set<Thread> others = mailboxes();
        Courier courier = new Courier(site.foreign.cluster(), Duration.ofSeconds(30), Duration.ofMillis(50));
        try (courier) {
            for (int round = 1; round <= 2; round++) {
                byte[] event = courier.send(name, null, makeNet("a" + round).getBytes(UTF_8))
                        .get();
                assertThat(Spec.JSON.readTree(event).get("revision").asInt()).isEqualTo(round);
                Eventually.get(SessionCallCases::mailboxes, others::containsAll);
            }
        }
        assertThatThrownBy(courier.send(name, null, NOTHING.getBytes(UTF_8))::join)
                .hasMessageContaining("not sent: the server is stopping");
    }

    private static Set<Thread> mailboxes() {
        Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
        threads.removeIf(thread -> !thread.getName().equals("slackline-mailbox"));
        return threads;
    }

    @Test
    void withKafkaSilentEveryCallerHearsThatNothingWasSent() throws IOException {
        Vertx vertx = Vertx.vertx();
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Cluster cluster = new Cluster(Access.LOOPBACK + ":" + silent.getLocalPort(), Map.of());
                Courier courier = new Courier(cluster, Duration.ofMillis(200), Duration.ofSeconds(5))) {
            Router router = Router.router(vertx);
            router.post(Route.SEND_REQUEST.pattern())
                    .handler(call -> new SessionCall(call, courier, ServerLimits.USUAL, null).receive());
            int port = vertx.createHttpServer()
                    .requestHandler(router)
                    .listen(0, Access.LOOPBACK)
                    .await()
                    .actualPort();
            URI url = Access.onLoopback(port).url(port);
            List<CompletableFuture<Site.Reply>> calls = IntStream.range(0, 12)
                    .mapToObj(
                            index -> site.send(Route.SEND_REQUEST, Site.request(url, Route.SEND_REQUEST, "s", NOTHING)))
                    .toList();
            assertThat(calls.stream().map(CompletableFuture::join))
                    .allMatch(reply -> reply.status() == 503 && reply.text().startsWith("The request was not sent"))
                    .noneMatch(reply -> reply.text().contains("may still be applied"))
                    .anyMatch(reply -> reply.text().contains("Kafka is not taking requests"));
        } finally {
            vertx.close().await();
        }
    }
}
