package dev.slackline.engines.timing.arrival;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Pull;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.wire.Wires;

/** Bounds how an arc pulls over its input's whole slew window. One is for one thread. */
public final class PullBounds {
    private final Graph graph;
    private final Wires wires;
    private final DelayModel model;
    private final BackAnnotation annotation;
    private final Load load = new Load();
    private final Response response = new Response();
    private final Pull point = new Pull();

    /** Counted from the input's arrival. */
    public final Pull fromInput = new Pull();

    /** Counted from when the output would switch by this input alone. */
    final Pull fromEnd = new Pull();

    public PullBounds(Graph graph, Wires wires, DelayModel model, BackAnnotation annotation) {
        this.graph = graph;
        this.wires = wires;
        this.model = model;
        this.annotation = annotation;
    }

    public void clear(int vertex, int lane) {
        wires.describe(vertex, lane, load);
        fromInput.clear(Lane.mode(lane));
        fromEnd.clear(Lane.mode(lane));
    }

    /** Widens the bounds by an arc between two input slews, which may come in either order. */
    public void add(int vertex, Edge edge, ArcTables arc, int lane, Profile profile, double slew, double otherSlew) {
        addAt(vertex, edge, arc, lane, profile, slew);
        if (slew != otherSlew) {
            addAt(vertex, edge, arc, lane, profile, otherSlew);
        }
        for (double bend : arc.slewAxis()) {
            if (bend > Math.min(slew, otherSlew) && bend < Math.max(slew, otherSlew)) {
                addAt(vertex, edge, arc, lane, profile, bend);
            }
        }
    }

    private void addAt(int vertex, Edge edge, ArcTables arc, int lane, Profile profile, double slew) {
        CellModel cell = graph.stage(vertex).cell();
        model.gate(arc, slew, load, response);
        point.read(
                profile,
                annotation.cellDelay(vertex, edge, arc.arc(), lane, response.delay),
                slew * cell.thresholds(edge.inputLane(lane)).swingPerSlew(),
                response.slew,
                cell.thresholds(lane).swingPerSlew());
        fromInput.widen(Lane.mode(lane), point, 0);
        fromEnd.widen(Lane.mode(lane), point, -point.end);
    }
}
