package dev.slackline.server.local;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.Session;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Applies requests on its callers' threads, so {@code send} returns with the answer. A job is cancelled from another
 * thread, or from its listener. Its events are not rounded, as those on the wire are.
 */
public final class LocalChannel implements Channel {
    private record Sent(
            long place, Request request, Consumer<Event.Progress> listener, CompletableFuture<Event> answer) {}

    private final LocalSession session;
    private final Queue<Sent> queue = new ConcurrentLinkedQueue<>();
    private final Object arriving = new Object();
    private final Object answering = new Object();
    private long count;

    public LocalChannel(Session session) {
        this.session = new LocalSession(session);
    }

    @Override
    public Event.Opened opened() {
        return session.opened();
    }

    @Override
    public CompletableFuture<Event> send(Request request, Consumer<Event.Progress> listener) {
        CompletableFuture<Event> answer = new CompletableFuture<>();
        synchronized (arriving) {
            session.arrived(++count, request);
            queue.add(new Sent(count, request, listener, answer));
        }
        // What a listener sends is answered once its job has ended, by the loop that is running that job.
        if (!Thread.holdsLock(answering)) {
            answerAll();
        }
        return answer;
    }

    private void answerAll() {
        synchronized (answering) {
            for (Sent next = queue.poll(); next != null; next = queue.poll()) {
                try {
                    next.answer().complete(session.answer(next.place(), next.request(), next.listener()));
                } catch (RuntimeException e) {
                    next.answer().completeExceptionally(e);
                }
            }
        }
    }

    /** The session holds nothing but memory. */
    @Override
    public void close() {}
}
