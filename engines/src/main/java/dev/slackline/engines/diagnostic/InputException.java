package dev.slackline.engines.diagnostic;

/** The user's file, setting or edit is wrong. The message says where, what is wrong, and the cure. */
public final class InputException extends RuntimeException {
    private final Refusal refusal;

    public InputException(Refusal refusal, String message) {
        super(message, null, false, false);
        this.refusal = refusal;
    }

    /** A fault at a line of a file, worded {@code file:line: message}. */
    public static InputException at(String file, int line, String message) {
        return new InputException(Refusal.BAD_FILE, file + ":" + line + ": " + message);
    }

    public Refusal refusal() {
        return refusal;
    }

    public String code() {
        return refusal.code();
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
