package dev.slackline.engines.embed;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.function.Supplier;

/** A file, setting, edit or query was wrong, and nothing has changed. The message says what is wrong, and the cure. */
public final class RefusedException extends RuntimeException {
    private final String code;

    RefusedException(Refusal refusal, String message) {
        super(message);
        code = refusal.code();
    }

    RefusedException(InputException refusal) {
        this(refusal.refusal(), refusal.getMessage());
    }

    /** The code that a session's {@code rejected} event would have, such as {@code unknown_cell}. */
    public String code() {
        return code;
    }

    /** Keeps the engines' own exception from reaching the caller. */
    static <T> T translating(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException refusal) {
            throw new RefusedException(refusal);
        }
    }
}
