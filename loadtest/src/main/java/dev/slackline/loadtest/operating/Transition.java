package dev.slackline.loadtest.operating;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.variation.OperatingPoint;
import java.util.Arrays;
import java.util.List;

/** One edge of an output through one arc, which ngspice can time. */
interface Transition {
    Cell cell();

    Arc arc();

    int inputEdge();

    int edge();

    MeasuredEdge simulate(Simulator simulator, Conditions conditions);

    default List<MeasuredEdge> simulateAll(Simulator simulator, List<Conditions> all) {
        return all.parallelStream().map(each -> simulate(simulator, each)).toList();
    }

    /** The library's, without the far ends, which are beyond what a design lets a gate see. */
    default Table axes() {
        Table whole = requireNonNull(arc().table(edge()));
        double[] slews = Arrays.copyOfRange(whole.xs(), 1, whole.xs().length - 1);
        double[] loads = Arrays.copyOf(whole.ys(), whole.ys().length - 1);
        return new Table(slews, loads, new double[slews.length * loads.length]);
    }

    /** The library's delay after a step, which says how long to simulate. */
    default double roughDelay(double load) {
        return Math.max(1, requireNonNull(arc().table(edge())).lookup(0, load));
    }

    default ArcTables simulatedTables(Simulator simulator, OperatingPoint point) {
        Table axes = axes();
        List<MeasuredEdge> timings = simulateAll(simulator, Conditions.grid(axes, point));
        return new ArcTables(
                arc(),
                new Table(
                        axes.xs(),
                        axes.ys(),
                        timings.stream().mapToDouble(MeasuredEdge::delay).toArray()),
                new Table(
                        axes.xs(),
                        axes.ys(),
                        timings.stream().mapToDouble(MeasuredEdge::slew).toArray()));
    }
}
