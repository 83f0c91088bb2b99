package dev.slackline.engines.atpg;

/** Two nets that are coupled, each given by its driver pin. */
public record Target(int aggressor, int victim) {}
