package dev.slackline.engines.power;

/**
 * Power in µW.
 *
 * @param switching what charges wires and pins
 * @param internal what cells spend inside as their pins switch
 */
public record Breakdown(double switching, double internal, double leakage) {
    public double sum() {
        return switching + internal + leakage;
    }
}
