package dev.slackline.engines.format.liberty;

import dev.slackline.engines.diagnostic.InputException;

import dev.slackline.engines.diagnostic.Warnings;
import java.util.HashSet;
import java.util.Set;

/** One file's warnings. A library repeats itself in every cell, so each is given only at its first line. */
final class Notes {
    private final String file;
    private final Warnings warnings;
    private final Set<String> said = new HashSet<>();

    Notes(String file, Warnings warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    void once(int line, String message) {
        if (said.add(message)) {
            warnings.at(file, line, "remarks on libraries", message);
        }
    }

    void survived(InputException fault, String consequence) {
warnings.add("faults in power data", fault.getMessage() + " " + consequence);
}

void unsupported(int line, String construct) {
        once(line, construct + " is not supported, and is ignored here and below.");
    }
}
