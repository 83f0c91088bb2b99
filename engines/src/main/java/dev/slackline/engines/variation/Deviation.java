package dev.slackline.engines.variation;

import static dev.slackline.engines.library.Lane.RISE;

/** How far conditions are from a library's: voltages in V, the temperature in K, and the length as a share. */
public record Deviation(double vdd, double vss, double temperature, double vtn, double vtp, double length) {
    public static final Deviation ZERO = new Deviation(0, 0, 0, 0, 0, 0);

    public Deviation plus(Deviation other) {
        return new Deviation(
                vdd + other.vdd,
                vss + other.vss,
                temperature + other.temperature,
                vtn + other.vtn,
                vtp + other.vtp,
                length + other.length);
    }

    public Deviation plusVtp(double volts) {
        return new Deviation(vdd, vss, temperature, vtn, vtp + volts, length);
    }

    public Deviation times(double factor) {
        return new Deviation(
                factor * vdd, factor * vss, factor * temperature, factor * vtn, factor * vtp, factor * length);
    }

    public boolean isZero() {
        return vdd == 0 && vss == 0 && temperature == 0 && vtn == 0 && vtp == 0 && length == 0;
    }

    /** Of the voltage across a cell. */
    public double supply() {
        return vdd - vss;
    }

    /** Of the threshold of the transistors that make an output's edge. */
    double threshold(int edge) {
        return edge == RISE ? vtp : vtn;
    }
}
