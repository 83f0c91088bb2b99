package dev.slackline.engines.sizing;

/** What sizing makes least. */
public enum Objective {
    /** At the clock, like {@link #ENERGY}. */
    AREA,
    ENERGY,
    /** And then area. */
    DELAY
}
