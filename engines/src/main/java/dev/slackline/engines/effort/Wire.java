package dev.slackline.engines.effort;

/**
 * What lies between a gate and the next.
 *
 * @param resistance from the one to the other
 * @param capacitance all that the gate drives but the next gate: the wire and any side loads
 * @param delay the part of the wire's delay that the next gate does not cause
 */
public record Wire(double resistance, double capacitance, double delay) {
    /** With half its capacitance at either end, and a side load at the near one. */
    public static Wire pi(double resistance, double capacitance, double sideLoad) {
        return new Wire(resistance, capacitance + sideLoad, resistance * capacitance / 2);
    }

    double delayInto(double load) {
        return delay + resistance * load;
    }
}
