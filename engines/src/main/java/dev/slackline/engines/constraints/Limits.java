package dev.slackline.engines.constraints;

import static dev.slackline.engines.library.Lane.RISE;

/** The limits of design rules, NaN where not set: the most slew, load and fan-out, and the least high and low time of a clock. */
public record Limits(double transition, double capacitance, double fanout, double highPulse, double lowPulse) {
    public static final Limits UNSET = new Limits(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    public Limits withTransition(double value) {
        return new Limits(value, capacitance, fanout, highPulse, lowPulse);
    }

    public Limits withCapacitance(double value) {
        return new Limits(transition, value, fanout, highPulse, lowPulse);
    }

    public Limits withFanout(double value) {
        return new Limits(transition, capacitance, value, highPulse, lowPulse);
    }

    public Limits withPulses(boolean high, boolean low, double value) {
        return new Limits(transition, capacitance, fanout, high ? value : highPulse, low ? value : lowPulse);
    }

    /** For the pulse that an edge opens. */
    public double pulse(int edge) {
        return edge == RISE ? highPulse : lowPulse;
    }
}
