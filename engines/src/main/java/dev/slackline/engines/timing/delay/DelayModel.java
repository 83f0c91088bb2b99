package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Table;

/** The arithmetic of gates and wires. Results must depend on the arguments alone, and nothing may be allocated. */
public interface DelayModel {
    /** Its value of {@code delay_calc}. */
    String setting();

    /** What everything on the timer reads in place of an arc's delay or slew table. Asked once, at a cell's first use, and may allocate. */
    default Table table(Table library) {
        return library;
    }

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
