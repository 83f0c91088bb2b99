package dev.slackline.engines.pyramids;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.wire.WireRc;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The linear coefficients that Pyramids works with, read from the library's tables. */
public final class Sensitivities {
    private Sensitivities() {}

    /** The ps that a further µm of a net costs: the driver's share, and the slope of the wire's own r L (c L / 2 + C). */
    public static double delayPerUm(Timer timer, int net, double length) {
        Netlist netlist = timer.design().netlist();
        WireRc rc = timer.options().wireRc();
        double resistance = 0;
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            resistance = Math.max(resistance, driveResistance(timer, driver, 0));
        }
        double pins = 0;
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            pins += timer.wires().pinCapacitance(sink, Lane.of(LATE, RISE));
        }
        return resistance * rc.ffPerUm() + rc.kohmPerUm() * (rc.ffPerUm() * length + pins);
    }

    /**
     * The ps that a driver loses for each further fF, at its present slews and load, on its most sensitive arc.
     *
     * @param slewCost how much of the slower slew to count as delay
     */
    public static double driveResistance(Timer timer, int driver, double slewCost) {
        int vertex = timer.topology().graph().vertex(driver);
        double resistance = 0;
        for (int lane = Lane.of(LATE, RISE); lane < LANES; lane++) {
            resistance = Math.max(resistance, timer.propagation().delays().portResistance(vertex, lane));
        }
        for (Edge edge : timer.topology().graph().stage(vertex).edges()) {
            for (int lane = Lane.of(LATE, RISE); lane < LANES; lane++) {
                double slew = timer.propagation().delays().inputSlew(vertex, edge, edge.inputLane(lane));
                for (ArcTables arc : edge.arcs(lane)) {
                    resistance =
                            Math.max(resistance, slope(arc, slew, timer.wires().load(vertex, lane), slewCost));
                }
            }
        }
        return resistance;
    }

    private static double slope(ArcTables arc, double slew, double load, double slewCost) {
        Response near = new Response();
        Response far = new Response();
        arc.lookup(slew, load, near);
        arc.lookup(slew, load + 1, far);
        return far.delay - near.delay + slewCost * (far.slew - near.slew);
    }

    /**
     * The ps for each µm of a wire that is optimally buffered with the library's best repeater, or NaN if it has none:
     * c Rb + r Cb + sqrt(2 Rb Cb r c).
     */
    static double bufferedWireDelay(Library library, Predicate<Cell> mayUse, WireRc rc) {
        double best = Double.POSITIVE_INFINITY;
        for (Cell cell : library.cells().values()) {
            if (cell.slotCount() != 2 || cell.sinkCount() != 1 || cell.arcs().size() != 1 || !mayUse.test(cell)) {
                continue;
            }
            Arc arc = cell.arcs().get(0);
            double cb = (cell.pin(0).riseCapacitance() + cell.pin(0).fallCapacitance()) / 2;
            double rb = (meanSlope(arc.rise()) + meanSlope(arc.fall())) / 2;
            double r = rc.kohmPerUm();
            double c = rc.ffPerUm();
            if (rb > 0) {
                best = Math.min(best, c * rb + r * cb + Math.sqrt(2 * rb * cb * r * c));
            }
        }
        return Double.isFinite(best) ? best : Double.NaN;
    }

    /** Over all the table's loads, at its middle slew. */
    private static double meanSlope(@Nullable Table table) {
        if (table == null) {
            return Double.NaN;
        }
        int middle = (table.xs().length - 1) / 2;
        int last = table.ys().length - 1;
        return (table.value(middle, last) - table.value(middle, 0)) / (table.ys()[last] - table.ys()[0]);
    }
}
