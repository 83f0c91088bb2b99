package dev.slackline.engines.characterize;

/** One edge at one pin, in ps: its time after the inputs' time 0, and its slew as the library counts slews. */
public record MeasuredEdge(double delay, double slew) {}
