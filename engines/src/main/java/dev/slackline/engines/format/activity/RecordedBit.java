package dev.slackline.engines.format.activity;

import dev.slackline.engines.constraints.Toggling;
import java.util.List;
import java.util.stream.Stream;

/**
 * One bit that a file has figures for.
 *
 * @param scope the instances around it, outermost first
 * @param name spelled as in SAIF, with a backslash before each character that is meant literally
 */
record RecordedBit(List<String> scope, String name, Toggling toggling) {
    /** Bounds the names that a signal is tried under. */
    static final int DEEPEST = 256;

    static List<String> inside(List<String> scope, String instance, Words words) {
        if (scope.size() >= DEEPEST) {
            throw words.error("Scopes nest more than " + DEEPEST + " deep here. Look for one that is not closed.");
        }
        return Stream.concat(scope.stream(), Stream.of(instance)).toList();
    }
}
