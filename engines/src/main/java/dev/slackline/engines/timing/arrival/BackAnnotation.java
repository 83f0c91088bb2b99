package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.ArcValues;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.GivenDelays;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;

/**
 * Puts the delays that SDF gave in place of calculated ones, and adds those of crossings between dies. All are underated,
 * unless a method takes the factor.
 */
public final class BackAnnotation {
    private final Graph graph;
    private final Netlist netlist;
    private final GivenDelays given;
    private final Dies dies;
    private final Drives drives;
    private boolean anyArc;
    private boolean anyWire;
    private boolean anyDie;

    BackAnnotation(Graph graph, Design design, Drives drives) {
        this.graph = graph;
        this.netlist = graph.netlist();
        given = design.givenDelays();
        dies = design.dies();
        this.drives = drives;
        given.byInstance.addListener(instance -> refresh());
        given.bySink.addListener(sink -> refresh());
        dies.addListeners(instance -> {}, this::refresh);
        refresh();
    }

    private void refresh() {
        anyArc = !given.byInstance.isEmpty();
        anyDie = dies.any();
        anyWire = anyDie || anyGivenWire();
    }

    boolean anyArc() {
        return anyArc;
    }

    boolean anyGivenWire() {
        return !given.bySink.isEmpty();
    }

    /** Whether any wire's delay may differ from the calculated one. */
    boolean anyWire() {
        return anyWire;
    }

    /** The delay of one of an edge's arcs. */
    public double cellDelay(int vertex, Edge edge, Arc arc, int lane, double calculated) {
        return anyArc ? ofArc(graph.pin(vertex), arc, Lane.edge(edge.inputLane(lane)), lane, calculated) : calculated;
    }

    /** The setup or hold time of a check at its data pin. */
    public double margin(int pin, CheckArc check, int lane, double calculated) {
        return anyArc ? ofArc(pin, check.arc(), check.clockEdge(), lane, calculated) : calculated;
    }

    private double ofArc(int pin, Arc arc, int fromEdge, int lane, double calculated) {
        ArcValues values = given.arcs(netlist.instance(pin));
        float value = values == null ? Float.NaN : values.get(arc, fromEdge, lane);
        return Float.isNaN(value) ? calculated : value;
    }

    /** As SDF counts it: from an input port, it includes the delay that the net's load adds to the outside driver's. */
    public double interconnect(int driver, int sink, int lane, double calculated) {
        float value = ofWire(driver, sink, lane);
        return (Float.isNaN(value) ? calculated + drive(driver, lane) : value) + dies.crossing(driver, sink);
    }

    /** The derated delay to a sink from one driver, or the worst from any. A port's arrival has its drive in it already. */
    double wireDelay(int from, int sink, int lane, double calculated, double derate) {
        int net = netlist.net(sink);
        double worst = Lane.absent(Lane.mode(lane));
        for (int driver = net == NONE ? NONE : netlist.firstDriver(net);
                driver != NONE;
                driver = netlist.next(driver)) {
            if (graph.hears(sink, driver) && (from == NONE || from == driver)) {
                float value = ofWire(driver, sink, lane);
                double delay = Float.isNaN(value)
                        ? Grid.time(calculated * derate)
                        : Grid.time(value * derate) - Grid.time(drive(driver, lane) * derate);
                // An arc may start at a driver, with no wire before it.
                if (anyDie && !netlist.isDriver(sink)) {
                    delay += Grid.time(dies.crossing(driver, sink) * derate);
                }
                worst = Lane.worse(Lane.mode(lane), worst, delay);
            }
        }
        return Double.isFinite(worst) ? worst : 0;
    }

    private float ofWire(int driver, int sink, int lane) {
        GivenDelays.Wire wire = given.wire(driver, sink);
        return wire == null ? Float.NaN : wire.get(lane);
    }

    private double drive(int driver, int lane) {
        return netlist.isPort(netlist.instance(driver)) ? drives.of(graph.vertex(driver), lane).delay : 0;
    }
}
