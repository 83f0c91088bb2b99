package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.SessionNames;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.courier.Courier;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.limits.ServerLimits;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One request or command that came by HTTP. Its reply is the closing event. */
final class SessionCall {
    /** Beyond the time that a job may take, for the requests ahead of it. */
    private static final Duration GRACE = Duration.ofMinutes(15);

    private final RoutingContext call;
    private final Courier courier;
    private final ServerLimits limits;
    private final String session;
    private final @Nullable String command;
    private Buffer body = Buffer.buffer();
    private long bytes;

    SessionCall(RoutingContext call, Courier courier, ServerLimits limits, @Nullable String command) {
        this.call = call;
        this.courier = courier;
        this.limits = limits;
        this.command = command;
        session = call.pathParam(Route.NAME);
    }

    /** The body is JSON whatever its stated type, since {@code curl -d} calls everything a form. */
    void receive() {
        String length = call.request().getHeader(HttpHeaders.CONTENT_LENGTH);
        long stated = length == null ? 0 : Long.parseLong(length.strip());
        if (!SessionNames.isValid(session)) {
            reject(null, SessionNames.BAD_NAME);
        } else if (stated > limits.of(Limit.REQUEST_BYTES)) {
            tooLarge(stated);
        } else {
            if ("100-continue".equalsIgnoreCase(call.request().getHeader(HttpHeaders.EXPECT))) {
                call.response().writeContinue();
            }
            call.request().handler(this::take).endHandler(end -> send());
        }
        call.request().resume();
    }

    private void take(Buffer chunk) {
        bytes += chunk.length();
        if (bytes <= limits.of(Limit.REQUEST_BYTES)) {
            body.appendBuffer(chunk);
        }
    }

    private void send() {
        if (bytes > body.length()) {
            tooLarge(bytes);
            return;
        }
        byte[] json = bytes == 0 && Lifecycle.CLOSE.equals(command) ? "{}".getBytes(UTF_8) : body.getBytes();
        // The call may wait for an hour, and need not hold its body meanwhile.
        body = Buffer.buffer();
        CompletableFuture<byte[]> answer = courier.send(session, command, json);
        call.addEndHandler(endedOrHungUp -> answer.cancel(false));
        Future.fromCompletionStage(answer, call.vertx().getOrCreateContext())
                .timeout(limits.duration(Limit.JOB_SECONDS).plus(GRACE).toSeconds(), TimeUnit.SECONDS)
                .onComplete(this::reply, this::fail);
    }

    private void tooLarge(long size) {
        reject(session, Topics.tooLarge(size, limits.count(Limit.REQUEST_BYTES)));
    }

    private void reject(@Nullable String name, Problem problem) {
        reply(new EventWriter().write(new Event.Rejected(name, null, null, problem)));
    }

    private void reply(byte[] event) {
        try {
            Problem refusal = EventReader.refusalIn(event);
            int status = refusal == null
                    ? 200
                    : switch (refusal.code()) {
                        case Codes.UNKNOWN_SESSION -> 404;
                        case Codes.TOO_LARGE -> 413;
                        default -> 422;
                    };
            Replies.send(
                    call,
                    status,
                    Replies.JSON,
                    Buffer.buffer(event.length + 1).appendBytes(event).appendString("\n"));
        } catch (IOException e) {
            call.fail(e);
        }
    }

    private void fail(Throwable failure) {
        if (failure instanceof TimeoutException) {
            Replies.refuse(call, 504, "The session has not answered the request." + Courier.UNSURE);
        } else if (!call.response().closed()) {
            Replies.refuse(call, 503, String.valueOf(failure.getMessage()));
        }
    }
}
