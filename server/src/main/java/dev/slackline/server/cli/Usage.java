package dev.slackline.server.cli;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;

/** Faults in a command's arguments. */
public final class Usage {
    private Usage() {}

    public static InputException error(String message) {
        return new InputException(Refusal.BAD_USAGE, message);
    }

    public static void within(String option, long value, long least, long most) {
        if (value < least || value > most) {
            throw error(option + " must be from " + least + " to " + most + ", not " + value + ".");
        }
    }
}
