package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.json.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;

/** The ways in which a call is answered. */
final class Replies {
    static final String TEXT = "text/plain; charset=utf-8";

    static final String JSON = "application/json";

    private Replies() {}

    static void json(RoutingContext call, Object value) {
        send(call, 200, JSON, new String(Json.writeReply(value), UTF_8) + "\n");
    }

    /** A body that is on its way is read and dropped: cutting the sender off would hide the reason from it. */
    static void refuse(RoutingContext call, int status, String reason) {
        call.request().resume();
        send(call, status, TEXT, reason + "\n");
    }

    static void send(RoutingContext call, int status, String type, String body) {
        send(call, status, type, Buffer.buffer(body));
    }

    static void send(RoutingContext call, int status, String type, Buffer body) {
        call.response()
                .setStatusCode(status)
                .putHeader("Content-Type", type)
                .putHeader("X-Content-Type-Options", "nosniff")
                .end(body);
    }
}
