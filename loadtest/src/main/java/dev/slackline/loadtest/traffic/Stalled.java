package dev.slackline.loadtest.traffic;

import java.io.IOException;

/** Answers are due and none comes. The run ends, and what is unanswered counts as lost. */
final class Stalled extends IOException {
    Stalled(String message) {
        super(message);
    }
}
