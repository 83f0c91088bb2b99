package dev.slackline.server.local;

import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.session.Cancels;
import dev.slackline.server.session.Reporter;
import dev.slackline.server.session.Session;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a server does around a session, for one in this process: a request that is sent again gets its first answer, and
 * jobs report their progress and can be cancelled. Requests have places, which rise in the order sent. One thread at a
 * time may announce them, and one may answer them.
 */
public final class LocalSession {
    private static final int MOST_KEPT = 8192;
    private static final long PROGRESS_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private record Key(String client, @Nullable String id) {}

    private record Exchange(Request request, Event answer) {}

    private final Session session;
    private final Event.Opened opened;
    private final Cancels cancels = new Cancels();
    private final Map<Key, Exchange> recent = new LinkedHashMap<>();

    public LocalSession(Session session) {
        this.session = session;
        opened = session.describe(null);
    }

    public Event.Opened opened() {
        return opened;
    }

    /** Takes a request ahead of its turn, so that a cancel can stop the jobs before it. */
    public void arrived(long place, Request request) {
        cancels.arrived(
                place,
                request,
                () -> request.client() != null && recent.containsKey(new Key(request.client(), request.id())));
    }

    /** As {@link Session#apply}. The listener is called on this thread. */
    public Event answer(long place, Request request, Consumer<Event.Progress> listener) {
        try {
            Key key = request.client() == null ? null : new Key(request.client(), request.id());
            Exchange first = key == null ? null : recent.get(key);
            if (first != null) {
                return first.request().equals(request)
                        ? again(first.answer())
                        : new Event.Rejected(opened.session(), request.id(), session.revision(), Codes.idReused());
            }
            Monitor monitor = request.runsJob() ? reporter(request, listener) : Monitor.NOBODY;
            Event answer = session.answer(request, cancels.supervise(place, request, monitor))
                    .event();
            if (key != null) {
                recent.put(key, new Exchange(request, answer));
                if (recent.size() > MOST_KEPT) {
                    recent.remove(recent.keySet().iterator().next());
                }
            }
            return answer;
        } finally {
            cancels.answered(place);
        }
    }

    private Monitor reporter(Request request, Consumer<Event.Progress> listener) {
        AtomicLong due = new AtomicLong(System.nanoTime());
        return new Reporter(opened.session(), request.id(), progress -> {
            if (System.nanoTime() - due.get() >= 0) {
                listener.accept(progress);
                due.set(System.nanoTime() + PROGRESS_NANOS);
            }
            return true;
        });
    }

    private static Event again(Event answer) {
        if (answer instanceof Event.Rejected e) {
            return new Event.Rejected(e.session(), e.id(), e.revision(), e.error(), true);
        }
        Event.Applied e = (Event.Applied) answer;
        return new Event.Applied(
                e.session(),
                e.id(),
                e.revision(),
                e.setup(),
                e.hold(),
                e.corners(),
                e.changes(),
                e.windows(),
                e.conditions(),
                e.platform(),
                e.results(),
                e.warnings(),
                true);
    }
}
