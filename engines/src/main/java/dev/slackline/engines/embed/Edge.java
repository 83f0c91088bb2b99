package dev.slackline.engines.embed;

import dev.slackline.engines.library.Lane;

/** The way in which a signal switches. */
public enum Edge {
    /** From 0 to 1. */
    RISE(Lane.RISE),
    /** From 1 to 0. */
    FALL(Lane.FALL);

    final int index;

    Edge(int index) {
        this.index = index;
    }
}
