package dev.slackline.engines.power;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.wire.Wires;
import java.util.BitSet;

/** The late slews and loads that power was last worked out from. Most of what the timer visits changes only its arrival. */
final class SeenPins {
    private final Netlist netlist;
    private final Graph graph;
    private final Propagation propagation;
    private final Bundle arrivals = new Bundle();
    private final Wires wires;
    private final BitSet clocked = new BitSet();
    private float[] slews = new float[0];
    private float[] loads = new float[0];

    SeenPins(Timer timer) {
        netlist = timer.design().netlist();
        graph = timer.topology().graph();
        propagation = timer.propagation();
        wires = timer.wires();
    }

    /** Returns whether anything changed. A register sees an ideal clock's stated slew, as it does for timing. */
    boolean refresh(int pin) {
        slews = Columns.fit(slews, 2 * netlist.pinLimit());
        boolean drives = netlist.isDriver(pin);
        boolean clocks = !drives && graph.wiring(netlist.instance(pin)).isClockPin(netlist.slot(pin));
        if (clocks) {
            propagation.signals().atSink(pin, arrivals);
        }
        boolean changed = drives && refreshVertex(graph.vertex(pin));
        for (int edge = RISE; edge <= FALL; edge++) {
            int lane = Lane.of(LATE, edge);
            double timed = clocks
                    ? propagation.signals().clockSlew(pin, lane, arrivals)
                    : propagation.slews().atPin(pin, lane);
            float slew = Double.isFinite(timed) ? (float) timed : 0;
            changed |= slews[2 * pin + edge] != slew;
            slews[2 * pin + edge] = slew;
        }
        return changed;
    }

    private boolean refreshVertex(int vertex) {
        loads = Columns.fit(loads, 2 * graph.vertexLimit());
        boolean hasClock = propagation.arrivals().hasClock(vertex);
        boolean changed = clocked.get(vertex) != hasClock;
        clocked.set(vertex, hasClock);
        for (int edge = RISE; edge <= FALL; edge++) {
            float load = (float) wires.load(vertex, Lane.of(LATE, edge));
            changed |= loads[2 * vertex + edge] != load;
            loads[2 * vertex + edge] = load;
        }
        return changed;
    }

    boolean hasClock(int driver) {
        return clocked.get(graph.vertex(driver));
    }

    double load(int driver, int edge) {
        return loads[2 * graph.vertex(driver) + edge];
    }

    double slew(int pin, int edge) {
        return slews[2 * pin + edge];
    }
}
