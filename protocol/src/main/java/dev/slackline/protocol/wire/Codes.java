package dev.slackline.protocol.wire;

import dev.slackline.protocol.Problem;

/** The error codes that arise outside a session. A session adds its own, such as {@code unknown_cell}. */
public final class Codes {
    public static final String BAD_JSON = "bad_json";
    public static final String BAD_FIELD = "bad_field";
    public static final String MISSING_FIELD = "missing_field";
    public static final String UNKNOWN_FIELD = "unknown_field";
    public static final String DUPLICATE_FIELD = "duplicate_field";
    public static final String UNKNOWN_OP = "unknown_op";
    public static final String TOO_LARGE = "too_large";
    public static final String NO_KEY = "no_key";
    public static final String BAD_SESSION_NAME = "bad_session_name";
    public static final String BAD_HEADER = "bad_header";
    public static final String UNKNOWN_SESSION = "unknown_session";
    public static final String SESSION_EXISTS = "session_exists";
    public static final String UNKNOWN_FILE = "unknown_file";
    public static final String SESSION_UNAVAILABLE = "session_unavailable";
    public static final String INTERNAL_ERROR = "internal_error";

    public static final String MEMORY_LIMIT = "memory_limit";
    public static final String TIME_LIMIT = "time_limit";
    public static final String TOO_MANY_SESSIONS = "too_many_sessions";
    public static final String ID_REUSED = "id_reused";
    public static final String DUPLICATE_TOO_LATE = "duplicate_too_late";

    private Codes() {}

    public static Problem idReused() {
        return new Problem(
                ID_REUSED,
                null,
                "This client has sent other operations under this id. Give each request an id of its own.");
    }
}
