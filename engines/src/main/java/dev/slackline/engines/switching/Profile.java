package dev.slackline.engines.switching;

import java.util.List;

/**
 * How one input of a cell draws the output to one edge, beside others that do so in parallel. The first three are
 * counted back from when the output would switch by this input alone.
 *
 * @param half when the input has done half of the work
 * @param start when it begins
 * @param tail if the output switches before this, the input is too late even to sharpen its edge
 * @param boost over the output's swing, the share by which the input sharpens the edge when it does half of the work
 */
public record Profile(Ratios half, Ratios start, Ratios tail, Ratios boost) {
    private static final Profile ONE_STAGE = new Profile(
            new Ratios(-0.1, 0.02, 0.3),
            new Ratios(0.05, 0.15, 0.35),
            new Ratios(0.4, 0.25, 0.4),
            new Ratios(-0.35, -0.1, 0.8));

    /** The load's share of the delay is that of the output inverter, which no second input helps. */
    private static final Profile TWO_STAGES = new Profile(
            new Ratios(0.3, 0.01, -0.15),
            new Ratios(0.6, 0.1, -0.2),
            new Ratios(1, 0, 0.4),
            new Ratios(0.15, 0, -0.05));

    /** For a cell that has not been characterised: rounded fits of 45 nm NANDs and NORs, or of an AND. */
    public static Profile estimate(boolean inverts) {
        return inverts ? ONE_STAGE : TWO_STAGES;
    }

    public List<Ratios> parts() {
        return List.of(half, start, tail, boost);
    }
}
