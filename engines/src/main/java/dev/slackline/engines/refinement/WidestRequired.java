package dev.slackline.engines.refinement;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Delays;
import dev.slackline.engines.timing.arrival.Signals;
import dev.slackline.engines.timing.arrival.Slews;
import dev.slackline.engines.timing.check.Requirement;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;

/**
 * Required times in the widest sense. An edge that comes after the late one misses setup by every path that can still
 * carry it, and one that comes before the early one misses hold by every such path. So the late one is taken back over
 * least delays and the early one over greatest delays, and a fan-out keeps its loosest.
 *
 * <p>Times are counted from time 0, as a pin's arrivals are. They are worked out when asked for, and kept, so an
 * instance serves only until the design changes.
 */
public final class WidestRequired {
    private final Timer timer;
    private final Graph graph;
    private final Netlist netlist;
    private final Slews slews;
    private final Int2ObjectOpenHashMap<double[]> byPin = new Int2ObjectOpenHashMap<>();
    private final IntArrayList stack = new IntArrayList();
    private final IntArrayList targets = new IntArrayList();
    private final Bundle atClockPin = new Bundle();

    /** Takes a timer that is up to date. */
    public WidestRequired(Timer timer) {
        this.timer = timer;
        graph = timer.topology().graph();
        netlist = graph.netlist();
        slews = timer.propagation().slews();
    }

    /** {@link Lane#absent} where no path has such a check, and the other infinity where one path's has no bound. */
    public double at(int pin, int lane) {
        // A pin stays on the stack, as its complement, until all that it feeds are known.
        stack.push(pin);
        while (!stack.isEmpty()) {
            int next = stack.popInt();
            if (next < 0) {
                byPin.put(~next, compute(~next));
            } else if (!byPin.containsKey(next)) {
                stack.push(~next);
                forEachSink(next, stack::push);
                forEachGate(next, vertex -> stack.push(graph.pin(vertex)));
            }
        }
        return byPin.get(pin)[lane];
    }

    private void forEachSink(int pin, IntConsumer sinks) {
        int sink = netlist.isDriver(pin) ? graph.firstSink(graph.vertex(pin)) : NONE;
        for (; sink != NONE; sink = netlist.next(sink)) {
            if (graph.hears(sink, pin)) {
                sinks.accept(sink);
            }
        }
    }

    private void forEachGate(int pin, IntConsumer vertices) {
        targets.clear();
        if (!netlist.isDriver(pin) || graph.mayFeedOwnCell(graph.vertex(pin))) {
            graph.addTargets(pin, targets);
        }
        targets.forEach(vertices);
    }

    private double[] compute(int pin) {
        double[] required = new double[LANES];
        Arrays.setAll(required, lane -> Lane.absent(Lane.mode(lane)));
        timer.checks().forEach(pin, check -> loosen(required, check.lane, loosest(pin, check)));
        forEachSink(pin, sink -> {
            for (int lane = 0; lane < LANES; lane++) {
                double wire = kindest(lane, each -> slews.anyWireDelay() ? slews.wireDelay(sink, each) : 0);
                loosen(required, lane, byPin.get(sink)[lane] - wire);
            }
        });
        forEachGate(pin, vertex -> addThroughGate(pin, vertex, required));
        return required;
    }

    private void addThroughGate(int pin, int vertex, double[] required) {
        Delays delays = timer.propagation().delays();
        Edge[] edges = graph.stage(vertex).edges();
        double[] after = byPin.get(graph.pin(vertex));
        for (int index = 0; index < edges.length; index++) {
            Edge edge = edges[index];
            int edgeIndex = index;
            boolean passes = edge.role() == Edge.Role.GATE && graph.firstInput(vertex) + edge.slot() == pin;
            for (int lane = 0; passes && lane < LANES; lane++) {
                double delay = kindest(lane, each -> delays.cellDelay(vertex, edgeIndex, each, false));
                if (Double.isFinite(delay)) {
                    loosen(required, edge.inputLane(lane), after[lane] - delay);
                }
            }
        }
    }

    /** Of an edge's early and late delays, the least for a late lane and the greatest for an early one. */
    private static double kindest(int lane, IntToDoubleFunction delays) {
        double early = delays.applyAsDouble(Lane.of(EARLY, Lane.edge(lane)));
        double late = delays.applyAsDouble(Lane.of(LATE, Lane.edge(lane)));
        if (!Double.isFinite(early) || !Double.isFinite(late)) {
            return Double.isFinite(early) ? early : late;
        }
        return Lane.worse(Lane.opposite(Lane.mode(lane)), early, late);
    }

    /** The loosest requirement lies the same way as the worst arrival. */
    private static void loosen(double[] required, int lane, double time) {
        required[lane] = Lane.worse(Lane.mode(lane), required[lane], time);
    }

    /** The timer's requirement is for the worst path. Another may have more credit, or a kinder slew. */
    private double loosest(int pin, Requirement check) {
        Tags tags = timer.rules().tags();
        if (check.kind == CheckArc.Kind.LATCH_SETUP || tags.kind(check.dataTag) == Tags.BARE_DATA) {
            // What a latch lends, and the latency that a delay limit ignores, depend on the path.
            return -Lane.absent(Lane.mode(check.lane));
        }
        double mostCredit = timer.rules().commonPaths().credit(check.captureNode, check.captureNode);
        double relief = Math.max(0, mostCredit - check.credit) + marginRelief(pin, check.lane);
        return timer.rules().clocks().time(tags.phase(check.dataTag))
                + check.required()
                + (check.isSetup() ? relief : -relief);
    }

    /** How far a library's margin can fall, over the pin's slew window, from the one that the timer used. */
    private double marginRelief(int pin, int lane) {
        if (netlist.isDriver(pin)) {
            return 0;
        }
        Signals signals = timer.propagation().signals();
        double used = slews.atSink(pin, lane);
        double far = slews.atSink(pin, Lane.of(Lane.opposite(Lane.mode(lane)), Lane.edge(lane)));
        double relief = 0;
        for (CheckArc arc : graph.wiring(netlist.instance(pin)).checks(netlist.slot(pin))) {
            Table table = arc.table(Lane.edge(lane));
            if (table == null || arc.mode() != Lane.mode(lane)) {
                continue;
            }
            int clockPin = netlist.firstPin(netlist.instance(pin)) + arc.clockSlot();
            signals.atPin(clockPin, atClockPin);
            double clockSlew =
                    signals.clockSlew(clockPin, Lane.of(Lane.opposite(arc.mode()), arc.clockEdge()), atClockPin);
            DoubleUnaryOperator margin = slew -> Grid.time(timer.derating().check(pin, lane)
                    * timer.propagation().annotation().margin(pin, arc, lane, table.lookup(clockSlew, slew)));
            double least = margin.applyAsDouble(far);
            for (double bend : table.ys()) {
                if (bend > Math.min(used, far) && bend < Math.max(used, far)) {
                    least = Math.min(least, margin.applyAsDouble(bend));
                }
            }
            relief = Math.max(relief, margin.applyAsDouble(used) - least);
        }
        return relief;
    }
}
