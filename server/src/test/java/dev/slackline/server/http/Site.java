package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TestKafka;
import dev.slackline.server.testing.TrialMethods;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Two servers on one broker, and a caller that holds each reply to the OpenAPI document. */
final class Site implements AutoCloseable {
    static final String TOKEN = "token-for-this-test-only";
    static final int MOST_REQUEST_BYTES = 64 << 10;
    static final int MOST_UPLOAD_BYTES = 1 << 20;
    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Each permit lets one job of the method {@code wait} end. */
    final Semaphore mayEnd = new Semaphore(0);

    /** The routes that have given a 200. */
    final Set<Route> served = ConcurrentHashMap.newKeySet();

    final Server first;
    final Server second;
    final ForeignClient foreign;

    /** The body that opens the design of {@link TrialMethods}. */
    final String smallDesign;

    private final TestKafka kafka;

    record Reply(int status, String text) {
        JsonNode json() {
            return Spec.parse(text);
        }

        /** Its status, and its event's error code or type. */
        String outcome() {
            return status + " "
                    + json().at("/error/code").asText(json().path("type").asText());
        }
    }

    Site(Path folder) throws Exception {
        kafka = TestKafka.start(folder.resolve("kafka"));
        SessionFactory factory = new TimingSessionFactory(
                new LibraryCache(),
                Stream.concat(Methods.ALL.stream(), Stream.of(new Waiting())).toList());
        first = serve(folder.resolve("first"), factory);
        second = serve(folder.resolve("second"), factory);
        foreign = new ForeignClient(kafka.address());
        smallDesign = upload(TrialMethods.files()).toString();
        for (Server server : List.of(second, first)) {
            Eventually.get(() -> gauge(server, "slackline_partitions"), count -> count == 4);
            server.awaitReady();
        }
    }

    private Server serve(Path data, SessionFactory factory) throws IOException {
        ServerLimits limits = ServerLimits.parse(
                Map.of("request_bytes", "" + MOST_REQUEST_BYTES, "upload_bytes", "" + MOST_UPLOAD_BYTES));
        Access access = new Access(Access.LOOPBACK, 0, TOKEN, Set.of(), null, null);
        ServerOptions.Kafka brokers = new ServerOptions.External(kafka.address(), kafka.address(), Map.of());
        return Server.start(new ServerOptions(data, access, brokers, limits), factory);
    }

    double gauge(Server server, String name) {
        return send(Route.GET_METRICS, request(server.url(), Route.GET_METRICS, "", ""))
                .join()
                .text()
                .lines()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the body of an {@code open} command. */
    ObjectNode upload(List<SourceFile> files) throws IOException {
        ObjectNode open = Spec.JSON.createObjectNode();
        for (SourceFile file : files) {
            try (InputStream in = file.content().open()) {
                JsonNode stored = call(Route.UPLOAD_FILE, "", new String(in.readAllBytes(), UTF_8))
                        .json();
                open.withArrayProperty("files").add(((ObjectNode) stored).put("name", file.name()));
            }
        }
        return open;
    }

    String open(String session) {
        assertThat(call(Route.OPEN_SESSION, session, smallDesign).outcome()).isEqualTo("200 opened");
        return session;
    }

    Reply post(String session, String body) {
        return call(Route.SEND_REQUEST, session, body);
    }

    Reply call(Route route, String session, String body) {
        return start(route, session, body).join();
    }

    CompletableFuture<Reply> start(Route route, String session, String body) {
        return send(route, request(first.url(), route, session, body));
    }

    static HttpRequest.Builder request(URI server, Route route, String session, String body) {
        String name = URLEncoder.encode(session, UTF_8).replace("+", "%20");
        return HttpRequest.newBuilder(URI.create(server + route.path().replace("{name}", name)))
                .header("Authorization", "Bearer " + TOKEN)
                .method(route.method().name(), HttpRequest.BodyPublishers.ofString(body));
    }

    CompletableFuture<Reply> send(Route route, HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> checked(route, response));
    }

    private Reply checked(Route route, HttpResponse<String> response) {
        Reply reply = new Reply(response.statusCode(), response.body());
        String type = response.headers().firstValue("Content-Type").orElse("").replaceFirst(";.*", "");
        JsonNode schema = operation(route)
                .at("/responses/" + reply.status() + "/content")
                .path(type)
                .path("schema");
        JsonNode body = type.equals(Replies.JSON) ? reply.json() : Spec.JSON.valueToTree(reply.text());
        assertThat(Spec.OPEN_API.faults(schema, body))
                .as("%s gave %d", route, reply.status())
                .isEmpty();
        if (reply.status() == 200) {
            served.add(route);
        }
        return reply;
    }

    static JsonNode operation(Route route) {
        return Spec.OPEN_API
                .at("/paths")
                .path(route.path())
                .path(route.method().name().toLowerCase(Locale.ROOT));
    }

    /** Returns once a session has told of the progress of a request's job. */
    void awaitProgress(String session, String id) throws Exception {
        Eventually.get(
                () -> foreign.records(Topics.EVENTS, Cluster.partitionOf(session), session),
                records -> records.stream()
                        .anyMatch(record ->
                                new String(record.value(), UTF_8).contains("\"id\":\"" + id + "\",\"stage\"")));
    }

    @Override
    public void close() {
        foreign.close();
        second.close();
        first.close();
        kafka.close();
    }

    private final class Waiting implements Method {
        @Override
        public String name() {
            return "wait";
        }

        @Override
        public String summary() {
            return "Makes a net when it is let, unless it is cancelled first.";
        }

        @Override
        public List<Option<?>> options() {
            return List.of();
        }

        @Override
        public void run(Job job) {
            while (!mayEnd.tryAcquire()) {
                job.step("waiting", 0, 1);
                LockSupport.parkNanos(5_000_000);
            }
            job.analysis().editor().makeNet("waited");
        }
    }
}
