package dev.slackline.engines.power;

import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.arrival.Propagation;

import static dev.slackline.engines.library.Lane.RISE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;

/** The late slews that power was last worked out from. Most of what the timer visits changes only its arrival. */
final class PinSlews {
    private final Netlist netlist;
    private final Graph graph;
    private final Propagation propagation;
    private final Bundle arrivals = new Bundle();
    private float[] slews = new float[0];

    PinSlews(Timer timer) {
        netlist = timer.design().netlist();
        graph = timer.topology().graph();
        propagation = timer.propagation();
    }

    /** Returns whether they changed. A register sees an ideal clock's stated slew, as it does for timing. */
    boolean refresh(int pin) {
        slews = Columns.fit(slews, 2 * netlist.pinLimit());
        boolean clocks = !netlist.isDriver(pin) && graph.wiring(netlist.instance(pin)).isClockPin(netlist.slot(pin));
        if (clocks) {
            propagation.signals().atSink(pin, arrivals);
        }
        boolean changed = false;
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

    double of(int pin, int edge) {
        return slews[2 * pin + edge];
    }
}
