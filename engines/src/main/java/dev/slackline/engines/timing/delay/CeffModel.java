package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Thresholds;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Effective capacitance after Dartu, Menezes and Pileggi. A gate is a ramp behind a resistance. Its delay is the
 * table's at the capacitance that draws the same charge from that source as the pi load does, its slew is that of the
 * waveform on the pi load, and a sink sees that waveform through one more pole. Threads may share one.
 */
public final class CeffModel implements DelayModel {
    /** The step in load, in fF, over which the delay table's slope is taken. */
    private static final double SLOPE_STEP = 1;
    /** A wire with this fraction of the driver's resistance, or of the near capacitance behind it, hides nothing. */
    private static final double NEGLIGIBLE = 1e-3;
    /** The model fades into the plain table over this fraction of each of its limits, so that nothing jumps. */
    private static final double FADE = 0.05;
    /** A wire whose time constant is below this fraction of the swing takes first-order formulas. */
    private static final double SHORT_WIRE = 1.0 / 32;
    /** In ps. It keeps a table that falls to zero at a small load from dividing by it. */
    private static final double LEAST_SWING = 1e-6;

    private static final double LAST_STEP = 1e-3;
    private static final int MOST_STEPS = 16;

    /**
     * The share of the far capacitance that a short wire hides, in wire time constants per swing. It goes by the
     * driver's pole as a share of pole plus swing, from 1 for an ideal ramp to 3.
     */
    private static final Curve HIDDEN = new Curve(1, share -> {
        double x = RampFit.within((1 - share) / share, 0.01, 1e6);
        double decay = StrictMath.exp(-x);
        return x * (1 - (1 + x) * decay) / (x - 2 + (x + 2) * decay);
    });

    private final Map<Thresholds, RampFit> fits = new ConcurrentHashMap<>();

    @Override
    public String setting() {
        return "ceff";
    }

    @Override
    public void gate(ArcTables arc, double inputSlew, Load load, Response out) {
        if (load.resistance == 0) {
            arc.lookup(inputSlew, load.total, out);
            out.source = Source.STRAIGHT;
        } else {
            drivePi(arc, inputSlew, load, out);
        }
    }

    private void drivePi(ArcTables arc, double inputSlew, Load load, Response out) {
        RampFit fit = fit(load);
        int row = arc.row(inputSlew);
        double fraction = arc.fraction(row, inputSlew);
        arc.lookup(row, fraction, load.total + SLOPE_STEP, out);
        double heavier = out.delay;
        arc.lookup(row, fraction, load.total, out);
        double lumpedDelay = out.delay;
        double lumpedSlew = out.slew;
        double resistance = (heavier - lumpedDelay) / SLOPE_STEP * fit.stepDelay;
        double swing = lumpedSlew * fit.swingPerSlew;
        double pole = resistance * load.total;
        double weight = fade(load.resistance, NEGLIGIBLE * resistance)
                * fade(load.far, NEGLIGIBLE * load.near())
                * fade(fit.slowestPole * swing, pole);
        if (!(resistance > 0 && weight > 0)) {
            out.source = Source.STRAIGHT;
            return;
        }

        double wire = load.resistance * load.far;
        double hidden = wire * HIDDEN.at(pole / (pole + swing));
        boolean isShort = wire < SHORT_WIRE * swing;
        double effective = load.total - load.far * hidden / (isShort ? swing : swing + hidden);
        Waveform wave = out.waveform;
        if (!isShort) {
            wave.setPi(resistance, load);
            effective = matchCharge(arc, row, fraction, load, resistance, effective, out);
        }
        arc.lookup(row, fraction, effective, out);
        double ramp = fit.ramp(swing(out, fit), resistance * effective);
        double slew;
        if (isShort) {
            // One pole with the same variance as the pi's two poles and zero.
            slew = fit.slew(ramp, Math.sqrt(pole * pole + 2 * resistance * load.far * wire));
        } else {
            wave.setRamp(ramp);
            slew = fit.slew(wave);
        }
        out.delay = lumpedDelay + weight * (out.delay - lumpedDelay);
        out.slew = lumpedSlew + weight * (slew - lumpedSlew);
        out.source = Source.of(weight * resistance, swing + weight * (ramp - swing));
    }

    /** 0 for a value up to a limit, and 1 from a little above it. */
    private static double fade(double value, double limit) {
        return value <= limit ? 0 : value >= (1 + FADE) * limit ? 1 : (value - limit) / (FADE * limit);
    }

    private static double swing(Response table, RampFit fit) {
        double swing = table.slew * fit.swingPerSlew;
        return swing > LEAST_SWING ? swing : LEAST_SWING;
    }

    /**
     * The capacitance that, over its own swing, draws the same charge from the ramp as the pi in {@code out.waveform}.
     * It lies between the near and the total capacitance. The secant method, with bisection when that leaves the bracket.
     */
    private double matchCharge(
            ArcTables arc, int row, double fraction, Load load, double resistance, double guess, Response out) {
        RampFit fit = fit(load);
        double low = load.near();
        double high = load.total;
        double effective = guess;
        double before = 0;
        double excessBefore = 0;
        for (int count = 0; count < MOST_STEPS; count++) {
            arc.lookup(row, fraction, effective, out);
            double window = swing(out, fit);
            double lag = Waveform.meanLagOfPole(window / (resistance * effective));
            double excess = lag / out.waveform.meanLag(window) - 1;
            low = excess < 0 ? effective : low;
            high = excess < 0 ? high : effective;
            // Charge is roughly in proportion to capacitance, which gives the first step.
            double next = count == 0
                    ? effective / (1 + excess)
                    : effective - excess * (effective - before) / (excess - excessBefore);
            if (!(next >= low && next <= high)) {
                next = (low + high) / 2;
            } else if (next == effective || (count > 0 && Math.abs(next - effective) <= LAST_STEP * next)) {
                return next;
            }
            before = effective;
            excessBefore = excess;
            effective = next;
        }
        return effective;
    }

    @Override
    public void wire(double driverSlew, int source, Load load, double elmore, double variance, Response out) {
        RampFit fit = fit(load);
        double swing = driverSlew * fit.swingPerSlew;
        double stepSlew = elmore * fit.stepSlew;
        if (source == Source.UNKNOWN) {
            out.delay = elmore * fit.stepDelay;
            out.slew = driverSlew + stepSlew;
        } else if (isShort(elmore, load, swing)) {
            out.delay = elmore;
            out.slew = Math.sqrt(driverSlew * driverSlew + stepSlew * stepSlew);
        } else {
            Waveform wave = out.waveform;
            double ramp = source == Source.STRAIGHT ? swing : Source.ramp(source);
            wave.setPi(Source.resistance(source), load);
            wave.setRamp(ramp);
            double start = wave.crossing(fit.middle);
            wave.addPole(elmore);
            wave.setRamp(ramp);
            out.delay = Math.max(0, wave.crossing(fit.middle) - start);
            out.slew = Math.max(driverSlew, fit.slew(wave));
        }
    }

    /** The rest of a long net puts a knee in the driver's waveform, which even a near sink's pole rounds off. */
    private static boolean isShort(double elmore, Load load, double swing) {
        double limit = SHORT_WIRE * swing;
        return elmore < (load.resistance * load.far < 4 * limit ? limit : limit / 4);
    }

    /** Tables are built when a library's thresholds are first met. */
    private RampFit fit(Load load) {
        RampFit fit = load.fit;
        if (fit == null || !fit.thresholds.equals(load.thresholds)) {
            fit = fits.computeIfAbsent(load.thresholds, RampFit::new);
            load.fit = fit;
        }
        return fit;
    }
}
