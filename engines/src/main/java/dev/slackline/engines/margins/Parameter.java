package dev.slackline.engines.margins;

import dev.slackline.engines.variation.Deviation;

/** What slack has a sensitivity to. A higher ground everywhere is a lower supply, so it is none of them. */
public enum Parameter {
    VDD("mV", new Deviation(1e-3, 0, 0, 0, 0, 0), 5),
    TEMPERATURE("°C", new Deviation(0, 0, 1, 0, 0, 0), 5),
    VTN("mV", new Deviation(0, 0, 0, 1e-3, 0, 0), 5),
    VTP("mV", new Deviation(0, 0, 0, 0, 1e-3, 0), 5),
    LENGTH("%", new Deviation(0, 0, 0, 0, 0, 0.01), 1);

    private final String unit;

    @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
    private final Deviation one;

    /** In units: well above the timer's grids, and short of any bend. */
    final double step;

    Parameter(String unit, Deviation one, double step) {
        this.unit = unit;
        this.one = one;
        this.step = step;
    }

    public String unit() {
        return unit;
    }

    /** Takes so many units. */
    Deviation by(double units) {
        return one.times(units);
    }
}
