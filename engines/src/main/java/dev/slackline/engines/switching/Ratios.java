package dev.slackline.engines.switching;

/**
 * A time as shares of three of an arc's own, so that a fit carries over to any tables. A swing is a slew stretched to
 * the whole supply.
 */
public record Ratios(double delay, double inputSwing, double outputSwing) {
    double of(double delayPs, double inputSwingPs, double outputSwingPs) {
        return delay * delayPs + inputSwing * inputSwingPs + outputSwing * outputSwingPs;
    }
}
