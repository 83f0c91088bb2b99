package dev.slackline.server.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.json.Json;
import dev.slackline.server.view.View;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One page's WebSocket. The page asks, and asks again only when it has drawn the answer, so all that happens meanwhile is
 * merged and nothing queues for a slow one. Overviews come as text and frames as bytes, each at its own pace.
 */
final class Browser {
    private static final short BAD_MESSAGE = 1008;

    /** For a frame of a view, or else for the overview, with this session's trend if one is named. */
    record Ask(@Nullable View view, @Nullable String trend) {}

    /** {@code now} is in s since 1970. */
    record Overview(double now, boolean ready, List<Trends.Row> sessions, Trend.@Nullable Columns trend) {}

    private final ServerWebSocket socket;
    private final Context context;
    private final Trends trends;
    private final Relay relay;
    private final BooleanSupplier ready;
    private boolean owesOverview;
    private @Nullable CompletableFuture<byte[]> owedFrame;

    Browser(ServerWebSocket socket, Context context, Trends trends, Relay relay, BooleanSupplier ready) {
        this.socket = socket;
        this.context = context;
        this.trends = trends;
        this.relay = relay;
        this.ready = ready;
    }

    void listen() {
        socket.textMessageHandler(this::hear)
                .exceptionHandler(failure -> socket.close())
                .closeHandler(closed -> {
                    if (owedFrame != null) {
                        owedFrame.cancel(false);
                    }
                });
    }

    private void hear(String text) {
        Ask ask;
        try {
            ask = Json.readWhole(text.getBytes(UTF_8), Ask.class);
        } catch (IOException e) {
            socket.close(BAD_MESSAGE, "This page does not suit the server. Reload it.");
            return;
        }
        if (ask.view() == null ? owesOverview : owedFrame != null) {
            socket.close(BAD_MESSAGE, "Wait for an answer before asking again.");
        } else if (ask.view() == null) {
            sendOverview(ask.trend());
        } else {
            owedFrame = relay.look(ask.view());
            Future.fromCompletionStage(owedFrame, context)
                    .onSuccess(frame ->
                            socket.writeBinaryMessage(Buffer.buffer(frame)).onComplete(sent -> owedFrame = null));
        }
    }

    private void sendOverview(@Nullable String session) {
        Overview overview = new Overview(
                System.currentTimeMillis() / 1000.0,
                ready.getAsBoolean(),
                trends.rows(session),
                session == null ? null : trends.columns(session));
        owesOverview = true;
        socket.writeTextMessage(new String(Json.writeReply(overview), UTF_8)).onComplete(sent -> owesOverview = false);
    }
}
