package dev.slackline.engines.rebuffer;

/** What hangs on a piece of wire once buffers have been chosen. */
sealed interface Fanout {
    /** A pin. */
    record Sink(int pin) implements Fanout {}

    /** A fork in the wire. */
    record Both(Fanout first, Fanout second) implements Fanout {}

    /** A buffer at a point in µm, and what it drives. */
    record Through(Repeater repeater, double x, double y, Fanout beyond) implements Fanout {}
}
