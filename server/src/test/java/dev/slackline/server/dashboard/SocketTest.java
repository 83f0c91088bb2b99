package dev.slackline.server.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.json.Json;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.http.Access;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.view.View;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard's routes, with no browser. */
@Timeout(60)
class SocketTest {
    private static final String TOKEN = "token-for-this-test-only";
    private static final String BEARER = "bearer." + HexFormat.of().formatHex(TOKEN.getBytes(UTF_8));
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final TallyFactory FACTORY = new TallyFactory();

    @TempDir
    static Path folder;

    private static Server server;
    private static Client client;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        Logs.keepOffTerminal();
        server = Server.start(
                new ServerOptions(
                        folder,
                        new Access(Access.LOOPBACK, 0, TOKEN, Set.of(), null, null),
                        new ServerOptions.Embedded(0, false),
                        ServerLimits.parse(Map.of("idle_seconds", "1"))),
                FACTORY);
        server.awaitReady();
        client = Client.connect(server.url(), Duration.ofMinutes(1), new Credentials(TOKEN, null, Map.of()));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    /** Hears short messages, and the reason for a close. */
    private static final class Page implements WebSocket.Listener, AutoCloseable {
        final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        final WebSocket socket;

        Page(String origin, String... protocols) {
            socket = HTTP.newWebSocketBuilder()
                    .header("Origin", origin)
                    .subprotocols("slackline", protocols)
                    .buildAsync(URI.create("ws://" + server.url().getAuthority() + "/dashboard/live/socket"), this)
                    .join();
        }

        Page() {
            this(server.url().toString(), BEARER);
        }

        @Override
        public CompletionStage<?> onBinary(WebSocket from, ByteBuffer data, boolean last) {
            heard.add(UTF_8.decode(data).toString());
            from.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            heard.add(reason);
            return null;
        }

        void ask(String session) {
            View view = new View(session, false, null, true, false, null, null, null, null);
            socket.sendText(new String(Json.write(new Browser.Ask(view, null)), UTF_8), true)
                    .join();
        }

        JsonNode look(String session) throws Exception {
            ask(session);
            return new ObjectMapper().readTree(heard.take());
        }

        @Override
        public void close() {
            socket.abort();
        }
    }

    private static int refusal(String origin, String... protocols) {
        CompletionException failure =
                catchThrowableOfType(CompletionException.class, () -> new Page(origin, protocols).close());
        return ((WebSocketHandshakeException) failure.getCause()).getResponse().statusCode();
    }

    private static HttpResponse<String> get(String route) throws Exception {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create(server.url() + route)).build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void thePageIsOpenToAllAndItsFiguresAreNot() throws Exception {
        HttpResponse<String> page = get("/");
        assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe");
        assertThat(Pattern.compile("(?:src|href)=\"([^#\"]+)\"")
                        .matcher(page.body())
                        .results())
                .hasSizeGreaterThan(5)
                .allSatisfy(file -> assertThat(get("/" + file.group(1)).statusCode())
                        .as(file.group(1))
                        .isEqualTo(200));
        assertThat(get("/dashboard/missing.js").statusCode()).isEqualTo(401);

        String own = server.url().toString();
        assertThat(refusal(own)).isEqualTo(401);
        assertThat(refusal(own, BEARER + "0")).isEqualTo(401);
        assertThat(refusal(own, BEARER + "00")).isEqualTo(401);
        assertThat(refusal("http://elsewhere.example", BEARER)).isEqualTo(403);
    }

    @Test
    void lookingSendsNoEventAndKeepsNoSessionAwake() throws Exception {
        try (Page page = new Page();
                ForeignClient foreign = new ForeignClient(server.kafka())) {
            assertThat(page.look("quiet").at("/state").asText()).isEqualTo("CLOSED");
            try (Channel session = client.open("quiet", TallyFactory.design("plain"), Map.of())) {
                session.apply(new Op.MakeNet("a"));
                JsonNode asleep = Eventually.get(
                        () -> page.look("quiet"),
                        frame -> !frame.at("/state").asText().equals("LIVE"));
                assertThat(asleep.at("/state").asText()).isEqualTo("ASLEEP");
                assertThat(asleep.at("/activity/requests/0/first/net").asText()).isEqualTo("a");
                session.apply(Request.of().withId("end"));
            }
            assertThat(foreign.eventsUntil("quiet", "end")).hasSize(3);
        }
    }

    @Test
    void nothingQueuesForAPageThatDoesNotWait() throws Exception {
        try (Page hasty = new Page();
                Page confused = new Page();
                Channel session = client.open("held", TallyFactory.design("plain"), Map.of())) {
            CompletableFuture<Event> held = session.send(Request.of(new Op.MakeNet("held")));
            String reply;
            do {
                // While the session is held up, no look is answered.
                hasty.ask("held");
                reply = hasty.heard.poll(200, TimeUnit.MILLISECONDS);
            } while (reply == null || reply.startsWith("{"));
            FACTORY.heldRequestMayEnd.countDown();

            assertThat(reply).contains("Wait for an answer");
            assertThat(held.join()).isInstanceOf(Event.Applied.class);
            confused.socket.sendText("{\"view\": 7}", true).join();
            assertThat(confused.heard.take()).contains("Reload");
        }
    }
}
