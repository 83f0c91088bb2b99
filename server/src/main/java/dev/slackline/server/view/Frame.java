package dev.slackline.server.view;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.Json;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link View}.
 *
 * @param stamp changes with each request that the session answers
 * @param job the last step of the job that is running
 * @param picture null if the stamp is the one seen, or unless the state is {@code LIVE}
 */
public record Frame(
        State state,
        @Nullable String stamp,
        Event.@Nullable Progress job,
        Activity.@Nullable Recent activity,
        Activity.@Nullable Offer offer,
        @Nullable Picture picture) {

    /** Whether the design could be looked at, or why not. */
    public enum State {
        LIVE,
        /** A job has it. */
        JOB,
        /** It is not in memory. A look does not bring it back, nor keep it there. */
        ASLEEP,
        UNAVAILABLE,
        /** No session has this name. */
        CLOSED,
        /** Its server gave no answer in time, or it is between two. */
        BUSY
    }

    /** As JSON. */
    public static byte[] blank(State state) {
        return new Frame(state, null, null, null, null, null).toJson();
    }

    public byte[] toJson() {
        return Json.writeReply(this);
    }
}
