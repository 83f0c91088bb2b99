package dev.slackline.engines.embed;

import dev.slackline.engines.library.Lane;

/** Which side of a timing window is meant. */
public enum Check {
    /** Late timing: the latest arrivals, against setup, recovery and the like. */
    SETUP(Lane.LATE),
    /** Early timing: the earliest arrivals, against hold, removal and the like. */
    HOLD(Lane.EARLY);

    final int mode;

    Check(int mode) {
        this.mode = mode;
    }
}
