package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Thresholds;

/**
 * What one library's thresholds make of a ramp behind one pole, solved once and tabulated. A <em>swing</em> is a slew
 * stretched to the whole supply: the duration of a straight edge with that slew.
 */
final class RampFit {
    /** An exponential never reaches the supply, so levels keep this far from it, and from each other. */
    private static final double MARGIN = 0.01;

    final Thresholds thresholds;
    final double swingPerSlew;
    /** The level that delays are measured at. */
    final double middle;
    /** The delay of a step through a pole, in time constants. */
    final double stepDelay;
    /** Likewise its slew. */
    final double stepSlew;
    /** The largest time constant, as a fraction of the swing, that any ramp can be fitted behind. */
    final double slowestPole;

    private final double lower;
    private final double upper;
    private final double slewPerSpan;
    /** By the pole's share of ramp plus pole, and as a fraction of that sum. */
    private final Curve slews;
    /** By time constant, both as fractions of the swing. */
    private final Curve ramps;

    RampFit(Thresholds thresholds) {
        this.thresholds = thresholds;
        swingPerSlew = thresholds.swingPerSlew();
        lower = within(thresholds.slewLower(), MARGIN, 1 - 2 * MARGIN);
        upper = within(thresholds.slewUpper(), lower + MARGIN, 1 - MARGIN);
        middle = within(thresholds.output(), 2 * MARGIN, 1 - MARGIN);
        slewPerSpan = 1 / ((upper - lower) * swingPerSlew);
        stepDelay = -StrictMath.log(1 - middle);
        stepSlew = StrictMath.log((1 - lower) / (1 - upper)) * slewPerSpan;
        double early = lower <= middle - MARGIN ? lower : middle / 2;
        slowestPole = (middle - early) / StrictMath.log((1 - early) / (1 - middle));

        Waveform wave = new Waveform();
        slews = new Curve(1, share -> slew(shared(wave, share)));
        Curve swings =
                new Curve(1, share -> (shared(wave, share).crossing(middle) - wave.crossing(early)) / (middle - early));
        Curve poles = new Curve(1, share -> share / swings.at(share));
        ramps = new Curve(slowestPole, pole -> {
            // Every ramp below a certain length gives the slowest pole: stay just short of that plateau.
            double share = poles.inverse(Math.min(pole, slowestPole * (1 - 1e-3)));
            return (1 - share) / swings.at(share);
        });
    }

    private static Waveform shared(Waveform wave, double share) {
        wave.setPole(share);
        wave.setRamp(1 - share);
        return wave;
    }

    static double within(double value, double least, double most) {
        return value < least ? least : value > most ? most : value;
    }

    /** The ramp that, behind this pole, goes from the lower threshold to the middle as fast as a straight edge does. */
    double ramp(double swing, double timeConstant) {
        return swing * ramps.at(timeConstant / swing);
    }

    double slew(double ramp, double timeConstant) {
        double sum = ramp + timeConstant;
        return sum * slews.at(timeConstant / sum);
    }

    double slew(Waveform wave) {
        return (wave.crossing(upper) - wave.crossing(lower)) * slewPerSpan;
    }
}
