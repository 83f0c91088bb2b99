package dev.slackline.server.hosting;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.journal.History;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.metrics.Tally;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.Supervisor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A session in memory, with the summaries that it last gave. */
final class Resident {
    final Session session;
    private final Metrics metrics;
    private SessionStatus status;

    private Resident(Services services, Session session) {
        this.session = session;
        metrics = services.metrics();
        session.limitCheckpoints(services.limits().count(Limit.CHECKPOINTS));
        Event.Opened state = session.describe(null);
        status = new SessionStatus(state.session(), state.revision(), state.setup(), state.hold());
    }

    /**
     * Loads a new session's files.
     *
     * @throws InputException if a file or a setting is wrong
     */
    static Resident open(Services services, String name, Entry.Open open) throws IOException {
        return new Resident(services, load(services, name, open, true));
    }

    /** Sessions are deterministic, so this one ends as the one that wrote the history was. */
    static Resident replay(Services services, String name, History history) throws IOException {
        Session session = load(services, name, history.open(), false);
        history.replayInto(session);
        services.metrics().count(Tally.RESTORES);
        return new Resident(services, session);
    }

    private static Session load(Services services, String name, Entry.Open open, boolean isNew) throws IOException {
        Heap.reserve(0);
        List<SourceFile> files = new ArrayList<>();
        for (Lifecycle.StoredFile file : open.files()) {
            files.add(services.uploads().fetch(file, isNew));
        }
        return services.factory().open(name, files, open.settings());
    }

    Session.Answer answer(Request request, Supervisor supervisor) {
        long pinsBefore = session.pinsRetimed();
        Session.Answer answer = metrics.time(request.runsJob(), () -> session.answer(request, supervisor));
        metrics.retimed(session.pinsRetimed() - pinsBefore);
        if (answer.event() instanceof Event.Applied applied) {
            status = new SessionStatus(applied.session(), applied.revision(), applied.setup(), applied.hold());
        }
        return answer;
    }

    SessionStatus status() {
        return status;
    }
}
