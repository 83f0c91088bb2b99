package dev.slackline.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a session says. Every request gets exactly one closing event. */
public sealed interface Event {
    /** The session's name; {@code null} only in the rejection of a record whose key is no name. */
    @Nullable
    String session();

    /** The id of the request that this answers. */
    @Nullable
    String id();

    /** Whether this repeats an earlier event, as the answer to a request that was sent twice. */
    default boolean duplicate() {
        return false;
    }

    /** One named corner's summaries. */
    record Corner(String name, Summary setup, Summary hold) {}

    /** A session's state when it was opened or attached to, with the warnings from reading its files. */
    record Opened(
            String session,
            @Nullable String id,
            long revision,
            Summary setup,
            Summary hold,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Corner> corners,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> warnings)
            implements Event {}

    /**
     * Closes a request whose operations all applied.
     *
     * @param setup over each endpoint's worst slack in any corner, like {@code hold}
     * @param corners empty unless the session has named corners
     * @param changes the new slacks of every watched pin that changed, sorted by name
     * @param windows the new timing of every pin watched for it that changed, sorted by name
     * @param conditions those that the request stated, changed or ended, sorted by name
     * @param platform what the platform keeps powered, if there is one and the request changed that
     * @param results one for each operation; {@code null} where it has none
     * @param duplicate whether this is the first answer again, for a request that was sent twice
     */
    record Applied(
            String session,
            @Nullable String id,
            long revision,
            Summary setup,
            Summary hold,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Corner> corners,
            List<PinSlack> changes,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<PinChange> windows,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<ConditionState> conditions,
            @JsonInclude(JsonInclude.Include.NON_NULL) Result.@Nullable PlatformPower platform,
            List<@Nullable Result> results,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> warnings,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean duplicate)
            implements Event {
        public Applied(
                String session,
                @Nullable String id,
                long revision,
                Summary setup,
                Summary hold,
                List<Corner> corners,
                List<PinSlack> changes,
                List<@Nullable Result> results,
                List<String> warnings) {
            this(
                    session, id, revision, setup, hold, corners, changes, List.of(), List.of(), null, results, warnings,
                    false);
        }
    }

    /** Closes a request that changed nothing. {@code revision} is {@code null} if there is no such session. */
    record Rejected(
            @Nullable String session,
            @Nullable String id,
            @Nullable Long revision,
            Problem error,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean duplicate)
            implements Event {
        public Rejected(@Nullable String session, @Nullable String id, @Nullable Long revision, Problem error) {
            this(session, id, revision, error, false);
        }
    }

    /**
     * Says how far a request's job has come. It closes nothing. A job that runs again after a crash starts anew.
     *
     * @param total the most steps that this stage can take; it may end sooner
     * @param points of the job's trade-off curve so far, the fastest first and without their edits
     */
    record Progress(
            String session,
            @Nullable String id,
            String stage,
            int done,
            int total,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Result.CurvePoint> points)
            implements Event {
        public Progress {
            points = Objects.requireNonNullElse(points, List.of());
        }

        public Progress(String session, @Nullable String id, String stage, int done, int total) {
            this(session, id, stage, done, total, List.of());
        }
    }

    /** The session has ended, and its name is free again. */
    record Closed(String session, @Nullable String id) implements Event {}
}
