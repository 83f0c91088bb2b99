package dev.slackline.engines.timing.check;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.arrival.Merge;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Wiring;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Required times inside the graph, worked out backwards when asked for and kept until something after them changes.
 * Where a vertex's are known, so are those of all that it feeds; so forgetting stops at the first vertex that is not
 * known, and costs nothing while no one asks.
 *
 * <p>They are kept negated, so that a {@link Bundle}'s worse time is the tighter requirement, and without common path
 * credit: a tag's node is here the capturing clock's, and the credit is added when an arrival is held against it.
 */
public final class RequiredTimes {
    private final Graph graph;
    private final Netlist netlist;
    private final TagRules rules;
    private final Tags tags;
    private final Propagation propagation;
    private final Checks checks;
    private final boolean sharesCredit;
    private final IntArrayList stack = new IntArrayList();
    private final IntArrayList neighbours = new IntArrayList();
    private final Bundle arriving = new Bundle();
    private final Bundle hull = new Bundle();
    private final Bundle atSink = new Bundle();
    private @Nullable Bundle[] byVertex = new Bundle[0];
    private final BitSet known = new BitSet();
    private boolean anyKnown;

    /**
     * Takes whether an endpoint passes back the credit of its worst path to every path, as the TAU 2015 contest has it.
     * That is too kind to the other paths.
     */
    public RequiredTimes(Graph graph, TagRules rules, Propagation propagation, Checks checks, boolean sharesCredit) {
        this.sharesCredit = sharesCredit;
        this.graph = graph;
        this.netlist = graph.netlist();
        this.rules = rules;
        this.tags = rules.tags();
        this.propagation = propagation;
        this.checks = checks;
    }

    public void forgetAll() {
        known.clear();
        anyKnown = false;
    }

    /** Forgets a vertex's and all before it. */
    public void forgetFrom(int vertex) {
        if (anyKnown && known.get(vertex)) {
            stack.push(vertex);
            forgetStacked();
        }
    }

    /** Forgets all before a pin. */
    public void forgetBefore(int pin) {
        if (!anyKnown) {
            return;
        }
        if (netlist.isDriver(pin)) {
            stack.push(graph.vertex(pin));
        } else {
            graph.addDrivers(pin, stack);
        }
        forgetStacked();
    }

    /** A check also sets the required time of its clock pin. */
    void forgetAtEndpoint(int pin) {
        if (anyKnown && !netlist.isDriver(pin)) {
            for (CheckArc check : graph.wiring(netlist.instance(pin)).checks(netlist.slot(pin))) {
                forgetBefore(pin - netlist.slot(pin) + check.clockSlot());
            }
        }
        forgetBefore(pin);
    }

    private void forgetStacked() {
        while (!stack.isEmpty()) {
            int vertex = stack.popInt();
            if (known.get(vertex)) {
                known.clear(vertex);
                graph.addFanin(vertex, stack);
            }
        }
    }

    /** The required time at a pin for a tag, or an infinity that gives endless slack. Takes {@link #at}'s answer. */
    public double of(Bundle required, int tag, int lane) {
        int mode = Lane.mode(lane);
        double tightest = Lane.absent(mode);
        for (int index = 0; index < required.size(); index++) {
            if (tags.base(required.tag(index)) == tags.base(tag)) {
                double credit = rules.commonPaths().credit(tags.node(tag), tags.node(required.tag(index)));
                tightest = Lane.worse(mode, tightest, required.time(index, lane) + (mode == LATE ? -credit : credit));
            }
        }
        return -tightest;
    }

    /** Takes a tag's required times back over a delay, keeping apart those of different capturing registers. */
    private void carry(Bundle after, int afterTag, int afterLane, double delay, Bundle before, int tag, int lane) {
        for (int index = 0; index < after.size(); index++) {
            if (after.has(index, afterLane) && tags.base(after.tag(index)) == afterTag) {
                before.add(tags.withNode(tag, tags.node(after.tag(index))), lane, after.time(index, afterLane) + delay);
            }
        }
    }

    /** A pin's required times, for {@link #of}. Valid until the next call. */
    public Bundle at(int pin) {
        if (netlist.isDriver(pin)) {
            stack.push(graph.vertex(pin));
            computeStacked();
            return stored(graph.vertex(pin));
        }
        graph.addTargets(pin, stack);
        computeStacked();
        computeSink(pin);
        return atSink;
    }

    /** A vertex stays on the stack, as its complement, until all that it feeds are known. */
    private void computeStacked() {
        byVertex = Columns.fit(byVertex, graph.vertexLimit());
        anyKnown = true;
        while (!stack.isEmpty()) {
            int vertex = stack.popInt();
            if (vertex < 0) {
                computeVertex(~vertex);
                known.set(~vertex);
            } else if (!known.get(vertex)) {
                stack.push(~vertex);
                graph.addFanout(vertex, stack);
            }
        }
    }

    private Bundle stored(int vertex) {
        Bundle bundle = byVertex[vertex];
        if (bundle == null) {
            bundle = new Bundle();
            byVertex[vertex] = bundle;
        }
        return bundle;
    }

    private void computeVertex(int vertex) {
        Arrivals arrivals = propagation.arrivals();
        Bundle required = stored(vertex);
        required.clear();
        for (int sink = graph.firstSink(vertex);
                sink != NONE && arrivals.count(vertex) > 0;
                sink = netlist.next(sink)) {
            if (!graph.hears(sink, graph.pin(vertex))) {
                continue;
            }
            computeSink(sink);
            for (int index = 0; index < arrivals.count(vertex); index++) {
                int tag = tags.base(arrivals.tag(vertex, index));
                for (int lane = 0; lane < LANES; lane++) {
                    int after = graph.source(sink) >= 0 ? tag : rules.pass(tag, sink, Lane.edge(lane));
                    if (after != NONE) {
                        double delay = propagation.signals().wireDelay(tag, vertex, sink, lane)
                                + rules.latencyStep(tag, after, Lane.mode(lane));
                        carry(atSink, after, lane, delay, required, tag, lane);
                    }
                }
            }
        }
        if (graph.mayFeedOwnCell(vertex)) {
            computeSink(graph.pin(vertex));
            for (int index = 0; index < atSink.size(); index++) {
                for (int lane = 0; lane < LANES; lane++) {
                    required.add(atSink.tag(index), lane, atSink.time(index, lane));
                }
            }
        } else if (rules.hasRules(graph.pin(vertex))) {
            loadArrivals(graph.pin(vertex));
            addChecks(graph.pin(vertex), required);
        }
        rules.commonPaths().prune(required);
    }

    private void computeSink(int sink) {
        atSink.clear();
        loadArrivals(sink);
        neighbours.clear();
        graph.addTargets(sink, neighbours);
        for (int index = 0; index < neighbours.size(); index++) {
            addThroughCell(sink, neighbours.getInt(index));
        }
        addChecks(sink, atSink);
        Wiring wiring = graph.wiring(netlist.instance(sink));
        for (int slot = 0; wiring.clocksChecks(netlist.slot(sink)) && slot < wiring.sinkCount(); slot++) {
            checks.forEach(sink - netlist.slot(sink) + slot, check -> {
                if (check.clockPin == sink) {
                    double slack = check.isSetup() ? -check.slack() : check.slack();
                    atSink.add(tags.base(check.clockTag), check.clockLane, -(check.captureLatency + slack));
                }
            });
        }
    }

    private void loadArrivals(int pin) {
        propagation.signals().atPin(pin, arriving);
        hull.clear();
        for (int index = 0; index < arriving.size(); index++) {
            for (int lane = 0; lane < LANES; lane++) {
                hull.add(tags.base(arriving.tag(index)), lane, arriving.time(index, lane));
            }
        }
    }

    private void addChecks(int pin, Bundle required) {
        checks.forEach(pin, check -> {
            int base = tags.base(check.dataTag);
            double sign = check.isSetup() ? 1 : -1;
            // What a latch requires depends on what it lends, which its worst arrival decides.
            if (sharesCredit || check.kind == CheckArc.Kind.LATCH_SETUP) {
                required.add(base, check.lane, -(hull.time(hull.indexOf(base), check.lane) + sign * check.slack()));
            } else {
                required.add(
                        tags.withNode(base, check.captureNode), check.lane, sign * check.credit - check.required());
            }
        });
    }

    private void addThroughCell(int sink, int vertex) {
        Merge merge = propagation.merge();
        Edge[] edges = graph.stage(vertex).edges();
        Bundle after = stored(vertex);
        int output = graph.pin(vertex);
        boolean ruled = rules.hasRules(output);
        boolean clocked = propagation.signals().hasClock(hull);
        for (int edgeIndex = 0; edgeIndex < edges.length; edgeIndex++) {
            Edge edge = edges[edgeIndex];
            if (graph.firstInput(vertex) + edge.slot() != sink || edge.role() == Edge.Role.LATCH_DATA) {
                continue;
            }
            boolean launches = edge.role() == Edge.Role.LAUNCH;
            Bundle inputs = launches ? arriving : hull;
            for (int index = 0; index < inputs.size(); index++) {
                int tag = inputs.tag(index);
                for (int lane = 0; lane < LANES; lane++) {
                    int reaching = merge.tagAfter(tag, clocked, vertex, edge, lane);
                    int leaving = reaching == NONE || !ruled ? reaching : rules.pass(reaching, output, Lane.edge(lane));
                    if (leaving == NONE) {
                        continue;
                    }
                    double delay = merge.delay(reaching, vertex, edgeIndex, lane)
                            + rules.latencyStep(reaching, leaving, Lane.mode(lane));
                    if (launches) {
                        atSink.add(tags.base(tag), edge.inputLane(lane), delay - of(after, leaving, lane));
                    } else {
                        carry(after, leaving, lane, delay, atSink, tag, edge.inputLane(lane));
                    }
                }
            }
        }
    }
}
