package dev.slackline.engines.timing.delay;

/** The arithmetic of gates and wires. Results must depend on the arguments alone, and nothing may be allocated. */
public interface DelayModel {
    /** Alone into a load with no resistance this must be the tables' own value, which the timer may read without asking. */
    void gate(ArcTables arc, double inputSlew, Load load, Response out);

    /**
     * From a net's driver to one sink.
     *
     * @param source what {@link #gate} left for the arc that set the driver's slew, or {@link Source#UNKNOWN}
     * @param load the driver's
     * @param elmore the mean of the wire's impulse response, in ps
     * @param variance its variance, in ps²
     */
    void wire(double driverSlew, int source, Load load, double elmore, double variance, Response out);
}
