package dev.slackline.engines.operating;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.Drive;

/** The transistors that make one edge of a stage, under their library's conditions and under others. Voltages are from their source's rail. */
final class PullNetwork {
    /** A transistor that is fully on counts for this much of one that is saturated. */
    private static final double SERIES_SHARE = 0.8;

    final double nominalSupply;
    final double supply;
    final double nominalThreshold;
    final double threshold;
    private final Drive drive;

    /** The charge to move, over the current at an equal overdrive, both against the nominal. */
    private final double burden;

    PullNetwork(Drive drive, int edge, Cell.Origin library, Deviation by) {
        this(drive, edge, library, by, 0);
    }

    /**
     * With the correction of Bian and others for transistors in series, which grows the delay in proportion to their shifts. They
     * are on already, so they add resistance and do not move the point at which the stage starts to switch.
     *
     * @param seriesShift the V by which the others' shifts raise the stack's mean threshold
     */
    PullNetwork(Drive drive, int edge, Cell.Origin library, Deviation by, double seriesShift) {
        this.drive = drive;
        nominalSupply = library.supply();
        supply = Math.max(0.05 * nominalSupply, nominalSupply + by.supply());
        nominalThreshold = drive.threshold();
        threshold = drive.threshold(by, edge);
        double series = SERIES_SHARE * drive.alpha() * seriesShift / Math.max(0.1 * supply, supply - threshold);
        burden = supply / nominalSupply / drive.gain(by, library) * (1 + series);
    }

    /** How many times as long a load takes, with the gate at one voltage in the library and at another here. */
    double slowdown(double nominalGate, double gate) {
        double ratio = drive.overdrive(nominalGate - nominalThreshold) / drive.overdrive(gate - threshold);
        return burden * StrictMath.pow(ratio, drive.alpha());
    }

    /** The same inside a chain of stages, where a gate goes from half way to its end while the output moves. */
    double slowdownInChain(double lastGate) {
        double nominal =
                drive.current(nominalSupply - nominalThreshold) + drive.current(nominalSupply / 2 - nominalThreshold);
        return burden * nominal / (drive.current(lastGate - threshold) + drive.current(supply / 2 - threshold));
    }

    /** The supply that is so many V above the threshold, which itself rises as the supply falls. */
    double supplyLeaving(double overdrive) {
        return (threshold + overdrive + drive.lowering() * supply) / (1 + drive.lowering());
    }

    double shift() {
        return threshold - nominalThreshold;
    }

    double alpha() {
        return drive.alpha();
    }

    /** The gate's voltage at which this network and the opposite one draw the same current. */
    double switchingPoint(PullNetwork opposite) {
        return (supply + threshold - opposite.threshold) / 2;
    }

    double nominalSwitchingPoint(PullNetwork opposite) {
        return (nominalSupply + nominalThreshold - opposite.nominalThreshold) / 2;
    }
}
