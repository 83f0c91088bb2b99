package dev.slackline.engines.diagnostic;

import java.util.Locale;

/** Why an input is refused. Programs test the name in lower case, so a released one stays. docs/protocol.md has their meanings. */
public enum Refusal {
    /** Only a command raises it, so it is never on the wire. */
    BAD_USAGE,

    BAD_FIELD,
    MISSING_FIELD,
    UNKNOWN_FIELD,
    BAD_FILE,
    MISSING_FILE,
    UNKNOWN_FILE,
    BAD_SETTING,

    // A limit is passed.
    TOO_LARGE,
    TOO_MANY_CHECKPOINTS,
    TOO_MANY_CONDITIONS,
    TIME_LIMIT,

    // A name is not there.
    UNKNOWN_INSTANCE,
    UNKNOWN_NET,
    UNKNOWN_PIN,
    UNKNOWN_CELL,
    UNKNOWN_ARC,
    UNKNOWN_CORNER,
    UNKNOWN_CHECKPOINT,
    UNKNOWN_CONDITION,
    UNKNOWN_METHOD,
    UNKNOWN_PROPOSAL,
    UNKNOWN_JOB,
    UNKNOWN_DIE,
    UNKNOWN_GROUP,

    // An edit cannot be made.
    NAME_TAKEN,
    BAD_NAME,
    PIN_CONNECTED,
    PIN_MISMATCH,
    FIXED_INSTANCE,
    STALE_REVISION,
    NEEDS_ITR,
    LOGIC_CONFLICT,
    NO_NOMINAL,
    NEAR_THRESHOLD,

    // The design or the library does not suit what is asked.
    NOT_PLACED,
    NO_ROWS,
    NO_OUTLINE,
    NO_WIRE_MODEL,
    NO_BUFFER,
    NO_COUPLINGS,
    UNCONSTRAINED,
    NOTHING_TO_SIZE,
    NOTHING_TO_RETIME,
    NO_POWER_DATA,
    NO_INVERTER,
    NO_FORK,
    CLOCK_NET,
    NO_SOLE_DRIVER,
    NO_DIES,
    NO_PLATFORM,
    HAS_PLATFORM,

    // A job ends without an answer.
    CANCELLED,
    OVERFULL,
    NOT_LEGAL,
    INFEASIBLE,
    SEARCH_FAILED;

    public String code() {
        return name().toLowerCase(Locale.ROOT);
    }
}
