package dev.slackline.engines.operating;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.aging.Wear;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.graph.Variation;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that an instance's delays depend on beside its cell, slews and loads.
 *
 * @param drivers by input slot, the rails of that input's driver; empty if they are all the instance's own
 * @param trial added to the instance's conditions, and its supply to its drivers' too
 * @param wear null for a fresh instance
 */
public record Exposure(
        OperatingPoint point,
        List<OperatingPoint> drivers,
        Deviation trial,
        Currents currents,
        @Nullable Wear wear) implements Variation {
    /** The least supply above the higher threshold, as a share of the library's supply. */
    private static final double LEAST_OVERDRIVE = 0.25;

    public Exposure(OperatingPoint point, List<OperatingPoint> drivers, Deviation trial, Currents currents) {
        this(point, drivers, trial, currents, null);
    }

    @Override
    public ArcTables tables(Cell cell, ArcTables nominal, int inputEdge, int outputEdge) {
        Cell.Origin library = cell.traits().origin();
        Arc arc = nominal.arc();
        int slot = cell.sinkSlot(arc.from());
        Deviation own = deviation(library);
        Deviation driver = slot < 0 || drivers.isEmpty()
                ? own
                : drivers.get(slot).from(library).plus(trial);
        if (wear == null && own.isZero() && driver.vdd() == 0 && driver.vss() == 0) {
            return nominal;
        }
        // A rising input turns on what makes a stage's output fall.
        int firstEdge = inputEdge == RISE ? FALL : RISE;
        Deviation atInput = wear == null ? own : own.plusVtp(wear.whileLow(cell.slot(arc.from())));
        double series = wear == null || firstEdge == FALL ? 0 : wear.seriesShift(cell, arc);
        PullNetwork on = new PullNetwork(currents.of(cell, arc, firstEdge), firstEdge, library, atInput, series);
        PullNetwork off = new PullNetwork(currents.of(cell, arc, inputEdge), inputEdge, library, atInput);
        double start = inputEdge == RISE ? driver.vss() - own.vss() : own.vdd() - driver.vdd();
        Ramp input = new Ramp(
                start,
                start + Math.max(0.05 * library.supply(), library.supply() + driver.supply()),
                (inputEdge == RISE ? cell.traits().rise() : cell.traits().fall()).swingPerSlew());
        if (cell.isOneStage(arc)) {
            return nominal.warped(new OneStage(on, off, input));
        }
        // The pMOS that makes the output rise, or that makes the last stage's input rise.
        int output = cell.driverSlot(arc.to());
        Deviation inside =
                wear == null ? own : own.plusVtp(outputEdge == RISE ? wear.whileHigh(output) : wear.whileLow(output));
        PullNetwork second = new PullNetwork(currents.of(cell, arc, inputEdge), inputEdge, library, inside);
        PullNetwork last = new PullNetwork(currents.of(cell, arc, outputEdge), outputEdge, library, inside);
        return nominal.warped(new SeveralStages(on, off, second, last, input));
    }

    @Override
    public double pace(Cell cell) {
        Cell.Origin library = cell.traits().origin();
        Deviation by = deviation(library).plusVtp(wear == null ? 0 : wear.inside(cell));
        if (by.isZero()) {
            return 1;
        }
        PullNetwork down = typical(library, FALL, by);
        return SeveralStages.pace(down, typical(library, RISE, by), down.supply);
    }

    @Override
    public double supplyRatio(Cell cell) {
        Cell.Origin library = cell.traits().origin();
        return 1 + deviation(library).supply() / library.supply();
    }

    /** The V across a cell of that library. */
    public double supply(Cell.Origin library) {
        return library.supply() + deviation(library).supply();
    }

    /** The model rests on transistors that are well on, which takes this many V. */
    double leastSupply(Cell.Origin library) {
        Deviation by = deviation(library);
        double overdrive = LEAST_OVERDRIVE * library.supply();
        return Math.max(
                typical(library, RISE, by).supplyLeaving(overdrive),
                typical(library, FALL, by).supplyLeaving(overdrive));
    }

    private PullNetwork typical(Cell.Origin library, int edge, Deviation by) {
        return new PullNetwork(currents.typical(library, edge), edge, library, by);
    }

    private Deviation deviation(Cell.Origin library) {
        return point.from(library).plus(trial);
    }
}
