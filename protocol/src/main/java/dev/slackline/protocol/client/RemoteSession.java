package dev.slackline.protocol.client;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Lifecycle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * A channel to a session on a server. Any thread may call it. Futures complete on the channel's own thread, so a
 * callback must not wait for another answer. Numbers in events are rounded as on the wire.
 */
public final class RemoteSession implements Channel {
    private final Link link;
    private final Event.Opened opened;
    private final boolean temporary;
    private final AtomicBoolean closed = new AtomicBoolean();

    RemoteSession(Link link, Event.Opened opened, boolean temporary) {
        this.link = link;
        this.opened = opened;
        this.temporary = temporary;
    }

    @Override
    public Event.Opened opened() {
        return opened;
    }

    @Override
    public CompletableFuture<Event> send(Request request, Consumer<Event.Progress> listener) {
        return sendJson(Json.write(request), event -> listener.accept((Event.Progress) Answers.decode(event, null)))
                .thenApply(event -> Answers.decode(event, request));
    }

    /** Sends a request's UTF-8 JSON as it is, and returns that of the closing event, with its parts joined. */
    public CompletableFuture<byte[]> sendJson(byte[] request) {
        return link.send(null, request);
    }

    /** As {@link #sendJson(byte[])}, and gives a listener the JSON of each of the request's progress events. */
    public CompletableFuture<byte[]> sendJson(byte[] request, Consumer<byte[]> listener) {
        return link.send(null, request, listener);
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try (link) {
            if (temporary && !link.ended().isDone()) {
                Answers.await(link.send(Lifecycle.CLOSE, Json.write(new Lifecycle.Plain(null))));
            }
        }
    }
}
