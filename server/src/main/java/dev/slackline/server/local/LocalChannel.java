package dev.slackline.server.local;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.Session;
import java.util.concurrent.CompletableFuture;

/** Applies each request at once, on the caller's thread. Its events are not rounded, as those on the wire are. */
public final class LocalChannel implements Channel {
    private final RememberedAnswers session;
    private final Event.Opened opened;

    public LocalChannel(Session session) {
        this.session = new RememberedAnswers(session);
        this.opened = session.describe(null);
    }

    @Override
    public Event.Opened opened() {
        return opened;
    }

    @Override
    public synchronized CompletableFuture<Event> send(Request request) {
        return CompletableFuture.completedFuture(session.apply(request));
    }

    /** The session holds nothing but memory. */
    @Override
    public void close() {}
}
