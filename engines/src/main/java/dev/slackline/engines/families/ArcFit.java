package dev.slackline.engines.families;

/**
 * One arc of a family, for one output edge. In ps, with the load in fF; no coefficient is negative.
 *
 * <pre>
 * delay = intrinsic + resistance * load / size + perSlew * input slew
 * slew  = slewFixed + slewResistance * load / size + slewPerSlew * input slew
 * </pre>
 */
public record ArcFit(
        double intrinsic,
        double resistance,
        double perSlew,
        double slewFixed,
        double slewResistance,
        double slewPerSlew) {
    public static final ArcFit NOTHING = new ArcFit(0, 0, 0, 0, 0, 0);

    public double delay(double size, double load, double inputSlew) {
        return intrinsic + resistance * load / size + perSlew * inputSlew;
    }

    public double slew(double size, double load, double inputSlew) {
        return slewFixed + slewResistance * load / size + slewPerSlew * inputSlew;
    }
}
