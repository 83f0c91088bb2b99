package dev.slackline.engines.refinement;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.wire.Wires;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An arc's least and greatest delay and slew over its input's slew window. Tables are not monotonic. */
final class SlewSweep {
    /** By mode. The delays are the cell's, with SDF's in their place where it has any. */
    final double[] delays = new double[2];

    final double[] slews = new double[2];
    /** The window of the input that is being priced. A wire makes it costly to work out. */
    double fastInput;

    double slowInput;

    private final Timer timer;
    private final Wires wires;
    private final DelayModel model;
    private final Load[] loads = {new Load(), new Load()};
    private final Response response = new Response();
    private int vertex;
    private int outputEdge;
    private boolean loadsAgree;
    /** The arc whose sweep for early timing holds for late timing too. */
    private @Nullable ArcTables sweptForBoth;

    SlewSweep(Timer timer) {
        this.timer = timer;
        wires = timer.wires();
        model = timer.options().delayModel();
    }

    void setOutput(int vertex, int outputEdge) {
        this.vertex = vertex;
        this.outputEdge = outputEdge;
        wires.describe(vertex, Lane.of(EARLY, outputEdge), loads[EARLY]);
        wires.describe(vertex, Lane.of(LATE, outputEdge), loads[LATE]);
        loadsAgree = loads[EARLY].isSameAs(loads[LATE]);
    }

    void setInput(Edge edge) {
        int inputEdge = Lane.edge(edge.inputLane(outputEdge));
        fastInput = timer.propagation().delays().inputSlew(vertex, edge, Lane.of(EARLY, inputEdge));
        slowInput = timer.propagation().delays().inputSlew(vertex, edge, Lane.of(LATE, inputEdge));
        sweptForBoth = null;
    }

    /** Sets that mode's bounds. Mostly one library and one load serve both modes, and then one sweep does. */
    @SuppressWarnings("ReferenceEquality") // Modes that share a library share its tables.
    void bound(Edge edge, ArcTables arc, int mode) {
        if (mode == EARLY || arc != sweptForBoth) {
            sweep(arc, loads[mode]);
        }
        sweptForBoth = mode == EARLY && loadsAgree ? arc : null;
        delays[mode] = timer.propagation()
                .annotation()
                .cellDelay(vertex, edge, arc.arc(), Lane.of(mode, outputEdge), delays[mode]);
    }

    private void sweep(ArcTables arc, Load load) {
        model.gate(arc, fastInput, load, response);
        Arrays.fill(delays, response.delay);
        Arrays.fill(slews, response.slew);
        if (fastInput == slowInput) {
            return;
        }
        widen(arc, slowInput, load);
        for (double bend : arc.slewAxis()) {
            if (bend > Math.min(fastInput, slowInput) && bend < Math.max(fastInput, slowInput)) {
                widen(arc, bend, load);
            }
        }
    }

    private void widen(ArcTables arc, double inputSlew, Load load) {
        model.gate(arc, inputSlew, load, response);
        for (int mode = EARLY; mode <= LATE; mode++) {
            delays[mode] = Lane.worse(mode, delays[mode], response.delay);
            slews[mode] = Lane.worse(mode, slews[mode], response.slew);
        }
    }
}
