package dev.slackline.server.session;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.server.view.Picture;
import dev.slackline.server.view.View;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One design and its timer. One thread at a time may call it. It is deterministic: the same files, settings and
 * applied requests, in the same order, give the same state.
 */
public interface Session {
    /** The present revision and summaries, with the warnings from loading. */
    Event.Opened describe(@Nullable String id);

    /**
     * What came of a request.
     *
     * @param event {@link Event.Applied} or {@link Event.Rejected}. A rejected request has changed nothing
     * @param effects the ordinary edits and the controls that it came to, so that to recover runs no job again
     */
    record Answer(Event event, List<Op> effects) {}

    Answer answer(Request request, Supervisor supervisor);

    /** The event alone, with no one to follow or stop its jobs. */
    default Event apply(Request request) {
        return answer(request, Supervisor.ABSENT).event();
    }

    /** For the dashboard. It changes nothing that a request could tell, and colours the die only while it may. */
    Picture draw(View view, BooleanSupplier mayGoOn);

    long revision();

    /** From now on, refuses a request that would leave it with more checkpoints than this. */
    void limitCheckpoints(int most);

    /** Takes the effects of every request since it was opened, or a state's operations and those since. */
    SessionState save(List<Op> history);

    /**
     * Makes a session that has just been opened into the one that was saved, and had requests with these effects after that.
     *
     * @throws InputException if one no longer applies, after which the session is of no use
     */
    void recover(SessionState saved, List<List<Op>> requests);

    /** How many pins have been re-timed since the session opened. */
    long pinsRetimed();
}
