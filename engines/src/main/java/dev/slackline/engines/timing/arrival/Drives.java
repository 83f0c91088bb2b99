package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.DrivingCell;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.delay.Source;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.wire.Wires;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What drives an input port from outside: a stated slew, a resistance or a library cell. */
final class Drives {
    private final Graph graph;
    private final Constraints constraints;
    private final Wires wires;
    private final DelayModel model;
    private final Function<String, @Nullable CellModel> cells;
    private final Load load = new Load();
    private final Load noLoad = new Load();
    private final Response result = new Response();

    private final Response unloaded = new Response();

    Drives(
            Graph graph,
            Constraints constraints,
            Wires wires,
            DelayModel model,
            Function<String, @Nullable CellModel> cells) {
        this.graph = graph;
        this.constraints = constraints;
        this.wires = wires;
        this.model = model;
        this.cells = cells;
    }

    /** The port's slew, and the delay that its load adds to its input delay. Valid until the next call. */
    Response of(int vertex, int lane) {
        int pin = graph.pin(vertex);
        wires.describe(vertex, lane, load);
        List<DrivingCell> drivers = constraints.drivingCells.getOr(pin, List.of());
        for (int index = 0; index < drivers.size(); index++) {
            if ((drivers.get(index).lanes() >> lane & 1) != 0 && driveWithCell(drivers.get(index), lane)) {
                return result;
            }
        }
        double resistance =
                constraints.driveResistance.getOr(pin, LaneValues.UNSET).getOr(lane, 0);
        result.source = Source.UNKNOWN;
        result.delay = Grid.time(resistance * load.total);
        result.slew = constraints.inputTransition.getOr(pin, LaneValues.UNSET).getOr(lane, result.delay);
        return result;
    }

    private boolean driveWithCell(DrivingCell driver, int lane) {
        CellModel cell = cells.apply(driver.cell());
        int slot = cell == null ? -1 : cell.cell().driverSlot(driver.pin());
        if (cell == null || slot < 0) {
            return false;
        }
        List<Arc> arcs = cell.cell(Lane.mode(lane)).arcs();
        Edge chosen = null;
        ArcTables arc = null;
        for (Edge edge : cell.whole().stages()[slot - cell.cell().sinkCount()].edges()) {
            for (ArcTables tables : edge.arcs(lane)) {
                boolean named = driver.fromPin() == null || tables.arc().from().equals(driver.fromPin());
                if (named && (chosen == null || arc == null || precedes(edge, tables, chosen, arc, arcs))) {
                    chosen = edge;
                    arc = tables;
                }
            }
        }
        if (chosen == null || arc == null) {
            return false;
        }
        double slew = Lane.edge(chosen.inputLane(lane)) == RISE ? driver.inputRiseSlew() : driver.inputFallSlew();
        load.thresholds = cell.thresholds(lane);
        model.gate(arc, slew, load, result);
        model.gate(arc, slew, noLoad, unloaded);
        // The cell's own delay is outside the design, and part of the input delay.
        result.delay = Grid.time(result.delay - unloaded.delay);
        return true;
    }

    /** One arc drives, as in OpenSTA: from the cell's first input, and of those the library's last. */
    private static boolean precedes(Edge edge, ArcTables arc, Edge rivalEdge, ArcTables rival, List<Arc> inOrder) {
        return edge.slot() != rivalEdge.slot()
                ? edge.slot() < rivalEdge.slot()
                : inOrder.indexOf(arc.arc()) >= inOrder.indexOf(rival.arc());
    }
}
