package dev.slackline.loadtest.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.protocol.json.Json;
import dev.slackline.server.view.View;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Asks for frames as the dashboard's page does, and draws none. */
final class Page implements WebSocket.Listener {
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int FRAME_MS = 100;

    private final String session;
    private final boolean onDie;
    private final boolean reads;
    private final AtomicInteger frames = new AtomicInteger();
    private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
    private final WebSocket socket;
    private volatile long askedAt;

    Page(URI server, String session, boolean onDie, boolean reads) {
        this.session = session;
        this.onDie = onDie;
        this.reads = reads;
        socket = HTTP.newWebSocketBuilder()
                .subprotocols("slackline")
                .buildAsync(URI.create("ws://" + server.getAuthority() + "/dashboard/live/socket"), this)
                .join();
    }

    @Override
    public void onOpen(WebSocket opened) {
        ask(opened, null, 0);
        if (reads) {
            opened.request(Long.MAX_VALUE);
        }
    }

    private void ask(WebSocket to, @Nullable String copy, long cursor) {
        View view = onDie
                ? new View(
                        session,
                        false,
                        null,
                        false,
                        false,
                        null,
                        new View.Path(null),
                        new View.Die(copy, cursor, null, null, "dp", null),
                        null)
                : new View(session, false, null, true, false, new View.Endpoints("", 50), null, null, null);
        askedAt = System.nanoTime();
        var unused = to.sendText(new String(Json.write(Map.of("view", view)), UTF_8), true);
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer data, boolean last) {
        byte[] piece = new byte[data.remaining()];
        data.get(piece);
        frame.writeBytes(piece);
        if (last) {
            JsonNode picture = parse(frame.toByteArray()).path("picture");
            frame.reset();
            frames.addAndGet(picture.isObject() ? 1 : 0);
            JsonNode die = picture.path("die");
            boolean partial = die.path("more").asBoolean() || die.path("stale").asDouble() > 0;
            long wait = partial ? 0 : FRAME_MS - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - askedAt);
            CompletableFuture.delayedExecutor(wait, TimeUnit.MILLISECONDS)
                    .execute(() -> ask(
                            from,
                            die.path("copy").textValue(),
                            die.path("cursor").asLong()));
        }
        return null;
    }

    private static JsonNode parse(byte[] json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int frames() {
        return frames.get();
    }

    void close() {
        socket.abort();
    }
}
