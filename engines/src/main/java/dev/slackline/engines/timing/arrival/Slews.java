package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.delay.Sources;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.wire.Wires;

/** The slew at every pin and the delay of every wire. A sink's follow from its driver's slew, and are not stored. */
public final class Slews {
    private final Graph graph;
    private final Wires wires;
    private final DelayModel model;
    private final Derating derating;
    private final BackAnnotation annotation;
    private final Workspace own = new Workspace();
    private float[] slews = new float[0];
    /** The waveform behind each slew, where there are wires. */
    private final Sources waveforms = new Sources();

    Slews(Graph graph, Wires wires, DelayModel model, Derating derating, BackAnnotation annotation) {
        this.graph = graph;
        this.wires = wires;
        this.model = model;
        this.derating = derating;
        this.annotation = annotation;
    }

    void fit() {
        slews = Columns.fit(slews, LANES * graph.vertexLimit());
    }

    void fitWaveforms() {
        waveforms.fit(LANES * graph.vertexLimit());
    }

    public double atVertex(int vertex, int lane) {
        return slews[LANES * vertex + lane];
    }

    /** Returns the lane's bit if it changed. */
    int set(int vertex, int lane, float slew) {
        int changed = slews[LANES * vertex + lane] == slew ? 0 : 1 << lane;
        slews[LANES * vertex + lane] = slew;
        return changed;
    }

    /** Returns the lane's bit if it changed. */
    int setWaveform(int vertex, int lane, int source) {
        return waveforms.set(LANES * vertex + lane, source) ? 1 << lane : 0;
    }

    public double atPin(int pin, int lane) {
        return graph.netlist().isDriver(pin) ? atVertex(graph.vertex(pin), lane) : atSink(pin, lane);
    }

    public double atSink(int sink, int lane) {
        int source = graph.source(sink);
        return source >= 0 && !wires.anyWire() ? atVertex(source, lane) : acrossWire(sink, lane, own).slew;
    }

    /** Derated for data, from the worst of the sink's drivers. */
    public double wireDelay(int sink, int lane) {
        return wireDelay(NONE, sink, lane, false);
    }

    double wireDelay(int driver, int sink, int lane, boolean clock) {
        return derated(driver, sink, lane, clock, calculatedDelay(sink, lane));
    }

    /** A wire's calculated delay, or what SDF has in its place, as a clock or data meets it. */
    double derated(int driver, int sink, int lane, boolean clock, double calculated) {
        return annotation.anyWire()
                ? annotation.wireDelay(driver, sink, lane, calculated, derating.net(clock, lane))
                : Grid.time(calculated * derating.net(clock, lane));
    }

    /** Underated, and whatever SDF says. */
    public double calculatedDelay(int sink, int lane) {
        return wires.elmore(sink, lane) == 0 ? 0 : acrossWire(sink, lane, own).delay;
    }

    /** False while no wire can have a delay. */
    public boolean anyWireDelay() {
        return wires.anyWire() || annotation.anyWire();
    }

    Response acrossWire(int sink, int lane, Workspace workspace) {
        int source = graph.source(sink);
        return source == Graph.COMPLEX ? fromWorstDriver(sink, lane, workspace) : from(source, sink, lane, workspace);
    }

    private Response from(int source, int sink, int lane, Workspace workspace) {
        Response response = workspace.wire;
        response.delay = 0;
        response.slew = source == NONE ? 0 : atVertex(source, lane);
        double elmore = wires.elmore(sink, lane);
        if (elmore > 0 && source != NONE) {
            wires.describe(source, lane, workspace.wireLoad);
            int waveform = waveforms.get(LANES * source + lane);
            model.wire(response.slew, waveform, workspace.wireLoad, elmore, wires.variance(sink, lane), response);
            response.slew = Grid.slew(response.slew);
        }
        return response;
    }

    /** Takes the worst of each over the drivers, whose order depends on the edit history. */
    private Response fromWorstDriver(int sink, int lane, Workspace workspace) {
        Netlist netlist = graph.netlist();
        int net = netlist.net(sink);
        int mode = Lane.mode(lane);
        double delay = Lane.absent(mode);
        double slew = delay;
        for (int driver = net == NONE ? NONE : netlist.firstDriver(net);
                driver != NONE;
                driver = netlist.next(driver)) {
            if (graph.hears(sink, driver)) {
                Response across = from(graph.vertex(driver), sink, lane, workspace);
                delay = Lane.worse(mode, delay, across.delay);
                slew = Lane.worse(mode, slew, across.slew);
            }
        }
        workspace.wire.delay = Double.isFinite(delay) ? delay : 0;
        workspace.wire.slew = Double.isFinite(slew) ? slew : 0;
        return workspace.wire;
    }
}
