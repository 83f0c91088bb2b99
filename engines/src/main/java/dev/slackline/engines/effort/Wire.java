package dev.slackline.engines.effort;

/**
 * What lies between a gate and the next.
 *
 * @param resistance from the one to the other
 * @param capacitance all that the gate drives but the next gate: the wire and any side loads
 * @param delay the part of the wire's delay that the next gate does not cause
 */
record Wire(double resistance, double capacitance, double delay) {

    double delayInto(double load) {
        return delay + resistance * load;
    }
}
