package dev.slackline.server.local;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.session.Session;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a request that is sent again its first answer, for a session in this process. */
public final class RememberedAnswers {
    private static final int MOST_KEPT = 8192;

    private record Key(String client, @Nullable String id) {}

    private record Exchange(Request request, Event answer) {}

    private final Session session;
    private final Map<Key, Exchange> recent = new LinkedHashMap<>();

    public RememberedAnswers(Session session) {
        this.session = session;
    }

    /** As {@link Session#apply}. */
    public Event apply(Request request) {
        if (request.client() == null) {
            return session.apply(request);
        }
        Key key = new Key(request.client(), request.id());
        Exchange first = recent.get(key);
        if (first != null) {
            return first.request().equals(request)
                    ? again(first.answer())
                    : new Event.Rejected(first.answer().session(), request.id(), session.revision(), Codes.idReused());
        }
        Event answer = session.apply(request);
        recent.put(key, new Exchange(request, answer));
        if (recent.size() > MOST_KEPT) {
            recent.remove(recent.keySet().iterator().next());
        }
        return answer;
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
                e.results(),
                e.warnings(),
                true);
    }
}
