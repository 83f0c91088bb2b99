package dev.slackline.loadtest.traffic;

import dev.slackline.engines.diagnostic.InputException;

/** Faults in the load test's arguments. */
final class Usage {
    private Usage() {}

    static InputException error(String message) {
        return new InputException("bad_usage", message);
    }

    static void within(String option, long value, long least, long most) {
        if (value < least || value > most) {
            throw error(option + " must be from " + least + " to " + most + ", not " + value + ".");
        }
    }
}
