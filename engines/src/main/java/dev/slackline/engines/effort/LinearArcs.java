package dev.slackline.engines.effort;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.DrivingCell;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.families.ArcFit;
import dev.slackline.engines.families.ArcKey;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.report.TimedPath;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The late delay and slew of one output for one edge, as linear functions of its load and its input's slew. */
final class LinearArcs {
    /** A tangent is taken over this part of the value to either side, so that no single bend of a table decides it. */
    private static final double REACH = 0.25;

    /** In ps or fF, for a value near 0. */
    private static final double LEAST_REACH = 0.25;

    private final Timer timer;
    private final int driver;
    private final int vertex;
    private final int lane;
    private final double load;

    LinearArcs(Timer timer, TimedPath.Step output) {
        this.timer = timer;
        driver = output.pin();
        vertex = timer.topology().graph().vertex(driver);
        lane = Lane.of(LATE, output.edge());
        load = output.load();
    }

    /**
     * From an input on the path. The timer gives an output the slowest slew of all its arcs, so that the slew may come from
     * another input, and then does not follow the path's.
     *
     * @param family whose fits to use, for a gate that may change; with {@code null}, tangents to the cell's own tables
     */
    ArcFit from(TimedPath.Step input, @Nullable Family family, double size) {
        Graph graph = timer.topology().graph();
        Stage stage = graph.stage(vertex);
        ArcFit timing = ArcFit.NOTHING;
        ArcFit slewing = ArcFit.NOTHING;
        double longest = Double.NEGATIVE_INFINITY;
        double slowest = Double.NEGATIVE_INFINITY;
        for (Edge edge : stage.edges()) {
            int pin = graph.firstInput(vertex) + edge.slot();
            boolean onPath = startsAt(edge, input);
            double slew = onPath ? input.slew() : timer.propagation().slews().atPin(pin, edge.inputLane(lane));
            if (edge.arcs(lane).length == 0 || !(onPath || (edge.role() == Edge.Role.GATE && Double.isFinite(slew)))) {
                continue;
            }
            ArcFit fit = family == null
                    ? tangent(edge.arcs(lane), slew, size)
                    : family.fit(ArcKey.of(stage, edge, Lane.edge(lane)));
            Response now = lookup(edge.arcs(lane), slew, load);
            if (onPath && now.delay > longest) {
                longest = now.delay;
                timing = fit;
            }
            if (now.slew > slowest || (onPath && now.slew == slowest)) {
                slowest = now.slew;
                slewing = onPath ? fit : new ArcFit(0, 0, 0, fit.slew(size, 0, slew), fit.slewResistance(), 0);
            }
        }
        double derate = timer.derating().cell(driver, false, lane);
        return new ArcFit(
                derate * timing.intrinsic(),
                derate * timing.resistance(),
                derate * timing.perSlew(),
                slewing.slewFixed(),
                slewing.slewResistance(),
                slewing.slewPerSlew());
    }

    private boolean startsAt(Edge edge, TimedPath.Step input) {
        return timer.topology().graph().firstInput(vertex) + edge.slot() == input.pin()
                && edge.inputLane(lane) == Lane.of(LATE, input.edge());
    }

    /**
     * The ps that each unit of size adds to the delay from an input, which a family's fit leaves out: the slope of what the
     * fit misses in its cells' tables, at the present load and slew.
     */
    double growth(TimedPath.Step input, Family family, Cell present) {
        Stage stage = timer.topology().graph().stage(vertex);
        double moment = 0;
        double spread = 0;
        for (Edge edge : stage.edges()) {
            ArcKey key = ArcKey.of(stage, edge, Lane.edge(lane));
            for (Cell cell : startsAt(edge, input) ? family.cells() : List.<Cell>of()) {
                double step = family.size(cell) - family.size(present);
                double more = missed(family, cell, key, input.slew()) - missed(family, present, key, input.slew());
                if (!Double.isNaN(more)) {
                    moment += step * more;
                    spread += step * step;
                }
            }
        }
        return moment > 0 ? timer.derating().cell(driver, false, lane) * moment / spread : 0;
    }

    /** NaN if the cell lacks the arc. */
    private double missed(Family family, Cell cell, ArcKey key, double slew) {
        ArcTables[] arcs = family.tables(cell).get(key);
        return arcs == null
                ? Double.NaN
                : lookup(arcs, slew, load).delay - family.fit(key).delay(family.size(cell), load, slew);
    }

    /** Where a path starts at a driver, its arrival there holds the delay of the present load. Only a change counts. */
    ArcFit atStart(double slew) {
        ArcFit drive = drive();
        double resistance = WirePaths.derate(timer, lane) * drive.resistance();
        return new ArcFit(
                -resistance * load, resistance, 0, slew - drive.slewResistance() * load, drive.slewResistance(), 0);
    }

    private ArcFit drive() {
        Constraints constraints = timer.constraints();
        for (DrivingCell driving : constraints.drivingCells.getOr(driver, List.of())) {
            Cell cell = timer.design().findCell(driving.cell());
            int slot = cell == null ? NONE : cell.driverSlot(driving.pin());
            if ((driving.lanes() >> lane & 1) == 0 || cell == null || slot < 0) {
                continue;
            }
            Optional<Edge> first = Arrays.stream(timer.topology()
                            .model(cell)
                            .whole()
                            .stages()[slot - cell.sinkCount()]
                            .edges())
                    .filter(edge -> edge.arcs(lane).length > 0)
                    .filter(edge -> driving.fromPin() == null
                            || cell.pin(edge.slot()).name().equals(driving.fromPin()))
                    .min(Comparator.comparingInt(Edge::slot));
            if (first.isPresent()) {
                boolean rises = Lane.edge(first.get().inputLane(lane)) == RISE;
                return tangent(first.get().arcs(lane), rises ? driving.inputRiseSlew() : driving.inputFallSlew(), 1);
            }
        }
        double resistance =
                constraints.driveResistance.getOr(driver, LaneValues.UNSET).getOr(lane, 0);
        boolean stated = !Double.isNaN(
                constraints.inputTransition.getOr(driver, LaneValues.UNSET).get(lane));
        return new ArcFit(0, resistance, 0, 0, stated ? 0 : resistance, 0);
    }

    /** Exact at the present load and slew. Unlike a family's fit, it may have a negative constant. */
    private ArcFit tangent(ArcTables[] arcs, double slew, double size) {
        double loadStep = Math.max(LEAST_REACH, REACH * load);
        double slewStep = Math.max(LEAST_REACH, REACH * slew);
        Response perLoad = slope(lookup(arcs, slew, load - loadStep), lookup(arcs, slew, load + loadStep), loadStep);
        Response perSlew = slope(lookup(arcs, slew - slewStep, load), lookup(arcs, slew + slewStep, load), slewStep);
        Response now = lookup(arcs, slew, load);
        return new ArcFit(
                now.delay - perLoad.delay * load - perSlew.delay * slew,
                perLoad.delay * size,
                perSlew.delay,
                now.slew - perLoad.slew * load - perSlew.slew * slew,
                perLoad.slew * size,
                perSlew.slew);
    }

    /** Never negative, which would cost a chain its convexity. */
    private static Response slope(Response below, Response above, double step) {
        Response slope = new Response();
        slope.delay = Math.max(0, (above.delay - below.delay) / (2 * step));
        slope.slew = Math.max(0, (above.slew - below.slew) / (2 * step));
        return slope;
    }

    private static Response lookup(ArcTables[] arcs, double slew, double load) {
        Response response = new Response();
        ArcTables.worst(arcs, slew, load, response);
        return response;
    }
}
