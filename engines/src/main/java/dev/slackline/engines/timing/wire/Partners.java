package dev.slackline.engines.timing.wire;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Wiring;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;

/** For each gate output that is wired to others, a live arc of each of those. Three-state outputs take turns, and have none. */
final class Partners {
    private final Graph graph;
    private final Netlist netlist;
    private final Int2ObjectOpenHashMap<ArcTables[][]> byPin = new Int2ObjectOpenHashMap<>();

    Partners(Graph graph) {
        this.graph = graph;
        netlist = graph.netlist();
    }

    boolean has(int vertex) {
        return !byPin.isEmpty() && byPin.containsKey(graph.pin(vertex));
    }

    ArcTables[] of(int vertex, int lane) {
        return has(vertex) ? byPin.get(graph.pin(vertex))[lane] : Load.NO_PARTNERS;
    }

    void forget(int driver) {
        if (!byPin.isEmpty()) {
            byPin.remove(driver);
        }
    }

    void update(int net) {
        int count = 0;
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            forget(driver);
            count++;
        }
        if (count > 1) {
            link(net);
        }
    }

    private void link(int net) {
        IntArrayList drivers = new IntArrayList();
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            CellPin pin = netlist.cellPin(driver);
            if (!netlist.isPort(netlist.instance(driver))
                    && pin.direction() == Direction.OUTPUT
                    && pin.threeState() == null) {
                drivers.add(driver);
            }
        }
        for (int driver : drivers.toIntArray()) {
            ArcTables[][] byLane = new ArcTables[LANES][];
            Arrays.setAll(
                    byLane,
                    lane -> drivers.intStream()
                            .filter(other -> other != driver)
                            .mapToObj(other -> firstArc(other, lane))
                            .flatMap(Optional::stream)
                            .toArray(ArcTables[]::new));
            byPin.put(driver, byLane);
        }
    }

    private Optional<ArcTables> firstArc(int driver, int lane) {
        Wiring wiring = graph.wiring(netlist.instance(driver));
        return Arrays.stream(wiring.stages()[netlist.slot(driver) - wiring.sinkCount()].edges())
                .flatMap(edge -> Arrays.stream(edge.arcs(lane)))
                .findFirst();
    }
}
