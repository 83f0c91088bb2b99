package dev.slackline.engines.activity;

import it.unimi.dsi.fastutil.ints.IntList;
import dev.slackline.engines.constraints.Toggling;

import dev.slackline.engines.constraints.Clock;

/** Where a waveform starts. Every pin shows some root's, plain or inverted, so buffers need no simulation. */
sealed interface Root {
    /** Stays at 0. */
    record Still() implements Root {}

    /** A random waveform, seeded by {@code name}. */
    record Noise(String name, Toggling toggling, Origin origin) implements Root {}

    /** A clock's waveform. */
    record Wave(Clock clock) implements Root {}

    /**
     * What a gate or a register gives, or several of them on one net.
     *
     * @param drivers sorted by name
     */
    record Logic(IntList drivers) implements Root {}
}
