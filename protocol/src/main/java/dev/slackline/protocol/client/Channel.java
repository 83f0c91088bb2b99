package dev.slackline.protocol.client;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A way to one session, whether that is on a server or in this process. */
public interface Channel extends AutoCloseable {
    /** The session's state when this channel was made. */
    Event.Opened opened();

    /**
     * Sends a request without waiting for earlier ones to be answered. Requests apply in the order sent.
     *
     * @return the closing event, {@link Event.Applied} or {@link Event.Rejected}; or a {@link ClientException} if
     *     none comes, and then the request may or may not have been applied
     */
    default CompletableFuture<Event> send(Request request) {
        return send(request, progress -> {});
    }

    /**
     * As {@link #send(Request)}, and tells a listener how the request's job goes. The listener may send, for instance an
     * {@link Op.Cancel}, but must not wait for an answer.
     */
    CompletableFuture<Event> send(Request request, Consumer<Event.Progress> listener);

    /**
     * Sends a request and waits until it is applied.
     *
     * @throws RejectedException if it is refused
     * @throws ClientException if no answer comes
     */
    default Event.Applied apply(Request request) {
        return Answers.expect(Answers.await(send(request)), Event.Applied.class);
    }

    /** Applies the operations as one request. */
    default Event.Applied apply(Op... ops) {
        return apply(Request.of(ops));
    }

    /** Frees the channel. A named session on a server stays open; any other ends. */
    @Override
    void close();
}
