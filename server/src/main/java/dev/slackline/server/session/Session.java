package dev.slackline.server.session;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One design and its timer. One thread at a time may call it. It is deterministic: the same files, settings and
 * applied requests, in the same order, give the same state.
 */
public interface Session {
    /** The present revision and summaries, with the warnings from loading. */
    Event.Opened describe(@Nullable String id);

    /** Returns {@link Event.Applied} or {@link Event.Rejected}. A rejected request has changed nothing. */
    Event apply(Request request);

    long revision();

    /** From now on, refuses a request that would leave it with more checkpoints than this. */
    void limitCheckpoints(int most);

    /** Takes every edit and control that it has applied since it was opened, or a state's operations and those since. */
    SessionState save(List<Op> history);

    /**
     * Makes a session that has just been opened into the one that was saved, and applied these requests after that.
     *
     * @throws InputException if one no longer applies, after which the session is of no use
     */
    void recover(SessionState saved, List<List<Op>> requests);

    /** How many pins have been re-timed since the session opened. */
    long pinsRetimed();
}
