package dev.slackline.engines.rebuffer;

/** What hangs on a piece of wire once buffers have been chosen. */
sealed interface Subtree {
    /** A pin. */
    record Sink(int pin) implements Subtree {}

    /** A fork in the wire. */
    record Both(Subtree first, Subtree second) implements Subtree {}

    /** A buffer at a point in µm, and what it drives. */
    record Through(Repeater repeater, double x, double y, Subtree beyond) implements Subtree {}
}
