package dev.slackline.engines.variation;

import dev.slackline.engines.library.Cell;
import java.util.List;

/**
 * The current of a network of transistors, with its output at half the supply: Sakurai and Newton's alpha-power law, with a
 * rounded knee at the threshold. Voltages are magnitudes from the source's rail, so one law serves nMOS and pMOS. Only ratios
 * of currents are used, so it has no unit.
 *
 * @param threshold in V
 * @param knee the overdrive in V that is left at the threshold
 * @param mobility the current falls with this power of the absolute temperature
 * @param drift the threshold's, in mV for each K
 * @param lengthPower the current falls with this power of the channel's length
 * @param rollOff the V by which the threshold would grow at twice the length
 * @param supplyPower at one gate voltage, the current grows with this power of the supply
 * @param lowering the V by which the threshold falls for each V more of supply
 */
public record Drive(
        double threshold,
        double alpha,
        double knee,
        double mobility,
        double drift,
        double lengthPower,
        double rollOff,
        double supplyPower,
        double lowering) {
    /** As a {@code .char} file has them, in the order of {@link #values}. */
    public static final List<String> NAMES =
            List.of("threshold", "alpha", "knee", "mobility", "drift", "length", "roll_off", "supply", "lowering");

    private static final double ZERO_CELSIUS = 273.15;

    /**
     * What is assumed of a library of which only the supply is known. The mobility and the drift are BSIM4's defaults, and the
     * lowering is the usual figure for a short channel's drain-induced barrier lowering. None is fitted to a process.
     */
    public static Drive estimated(double supply) {
        return new Drive(0.3 * supply, 1.3, 0.03, 1.5, -0.37, 1, 0, 0, 0.1);
    }

    public static Drive of(double[] values) {
        return new Drive(
                values[0], values[1], values[2], values[3], values[4], values[5], values[6], values[7], values[8]);
    }

    public double[] values() {
        return new double[] {threshold, alpha, knee, mobility, drift, lengthPower, rollOff, supplyPower, lowering};
    }

    /** Of a network that makes an output's edge. */
    public double threshold(Deviation by, int edge) {
        return threshold
                + by.threshold(edge)
                + drift * by.temperature() / 1000
                + rollOff * by.length()
                - lowering * by.supply();
    }

    /** The factor on the current at one overdrive. */
    public double gain(Deviation by, Cell.Origin nominal) {
        double warmth = by.temperature() == 0 ? 0 : by.temperature() / (ZERO_CELSIUS + nominal.temperature());
        return power(1 + warmth, -mobility)
                * power(1 + by.length(), -lengthPower)
                * power(1 + by.supply() / nominal.supply(), supplyPower);
    }

    /** A Monte Carlo sample from far out in a tail must still give a finite delay. */
    private static double power(double base, double exponent) {
        return base == 1 || exponent == 0 ? 1 : StrictMath.pow(Math.max(0.05, base), exponent);
    }

    /** Takes the gate's voltage less the threshold. */
    public double overdrive(double excess) {
        return (excess + Math.sqrt(excess * excess + 4 * knee * knee)) / 2;
    }

    /** Before {@link #gain}. */
    public double current(double excess) {
        return StrictMath.pow(overdrive(excess), alpha);
    }
}
