package dev.slackline.loadtest.operating;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.operating.Exposure;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingPoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** What a cell is simulated under. Its inputs are straight edges between the rails of {@code driver}. */
record Conditions(double slew, double load, OperatingPoint point, OperatingPoint driver) {
    /** Within a table's slews and loads. */
    static Conditions draw(Cell cell, Table axes, Random random) {
        double volts = cell.traits().origin().supply();
        OperatingPoint point = new OperatingPoint(
                volts * random.nextDouble(0.8, 1.2),
                volts * random.nextDouble(0, 0.03),
                random.nextDouble(-40, 125),
                random.nextDouble(-50, 50),
                random.nextDouble(-50, 50),
                random.nextDouble(0.95, 1.05));
        Map<String, Double> rails = Map.of(
                "vdd", point.vdd() + volts * random.nextDouble(-0.03, 0.03), "vss", volts * random.nextDouble(0, 0.03));
        double[] loads = axes.ys();
        return new Conditions(
                drawSlew(axes, random),
                Math.exp(random.nextDouble(Math.log(2 * loads[0]), Math.log(loads[loads.length - 1]))),
                point,
                OperatingPoint.of(rails::get));
    }

    static double drawSlew(Table axes, Random random) {
        double[] slews = axes.xs();
        return Math.exp(random.nextDouble(Math.log(slews[0]), Math.log(slews[slews.length - 1])));
    }

    /** In the order of a table's values. */
    static List<Conditions> grid(Table axes, OperatingPoint point) {
        List<Conditions> grid = new ArrayList<>();
        for (double slew : axes.xs()) {
            for (double load : axes.ys()) {
                grid.add(new Conditions(slew, load, point, point));
            }
        }
        return grid;
    }

    /** The same, as the timer sees it. */
    Exposure exposure(Cell cell, Currents currents) {
        return new Exposure(point, Collections.nCopies(cell.sinkCount(), driver), Deviation.ZERO, currents);
    }
}
