package dev.slackline.engines.embed;

import dev.slackline.engines.power.Breakdown;
import dev.slackline.engines.power.Power;
import java.util.List;

/** A design's power at one moment, in µW. */
public final class PowerReport {
    private final Breakdown total;
    private final double period;
    private final String source;
    private final List<String> cellsWithoutData;

    PowerReport(Power power) {
        total = power.total();
        period = power.period();
        source = power.activity().recording().source();
        cellsWithoutData = power.cellsWithoutData();
    }

    /** What charges the wires and pins that cells drive. */
    public double switching() {
        return total.switching();
    }

    /** What cells spend inside as their pins switch. */
    public double internal() {
        return total.internal();
    }

    /** What cells draw at rest. */
    public double leakage() {
        return total.leakage();
    }

    /** The three together. */
    public double total() {
        return total.sum();
    }

    /** The fJ of one cycle of the fastest clock. */
    public double energy() {
        return total() * period / 1000;
    }

    /** Where the activity comes from: {@code vcd}, {@code saif}, {@code saif+vcd} or {@code simulation}. */
    public String activitySource() {
        return source;
    }

    /** The cells in use whose supply, leakage or internal energy the library does not give. That counts as 0. */
    public List<String> cellsWithoutData() {
        return cellsWithoutData;
    }
}
