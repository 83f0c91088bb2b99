package dev.slackline.engines.platform;

/**
 * What a platform must keep powered.
 *
 * @param clockCapacitance in fF
 * @param leakage in µW, like {@code clockPower}
 */
public record Draw(int spines, int tiles, int columns, double clockCapacitance, double leakage, double clockPower) {}
