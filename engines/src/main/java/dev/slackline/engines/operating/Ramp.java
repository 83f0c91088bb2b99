package dev.slackline.engines.operating;

/**
 * An input's edge, in V from the source of the transistors that it turns on. It spans its driver's rails.
 *
 * @param swingPerSlew turns the tables' slew into the time of the whole ramp
 */
record Ramp(double start, double end, double swingPerSlew) {
    /** The share of the ramp that passes until it reaches a voltage. */
    double shareAt(double volts) {
        return (volts - start) / (end - start);
    }
}
