package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.graph.Constants;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Topology;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;

/** Works out a vertex's arrivals from its inputs'. */
public final class Merge {
    private final Graph graph;
    private final Constants constants;
    private final TagRules rules;
    private final Tags tags;
    private final Arrivals arrivals;
    private final Delays delays;
    private final Signals signals;
    private final Borrows borrows;
    private final Bundle input = new Bundle();
    private final Bundle output = new Bundle();
    private int slowedVertex = NONE;
    private int slowedEdge;
    private double slowedBy;

    Merge(Topology topology, TagRules rules, Arrivals arrivals, Delays delays, Signals signals, Borrows borrows) {
        this.graph = topology.graph();
        this.constants = topology.constants();
        this.rules = rules;
        this.tags = rules.tags();
        this.arrivals = arrivals;
        this.delays = delays;
        this.signals = signals;
        this.borrows = borrows;
    }

    void slow(int vertex, int edge, double ps) {
        slowedVertex = vertex;
        slowedEdge = edge;
        slowedBy = ps;
    }

    int slowedVertex() {
        return slowedVertex;
    }

    /** For a gate with no rules. Returns what changed, or -1 if its inputs do not all have the one same tag. */
    int oneTag(int vertex, boolean limited) {
        int[] inputs = graph.stage(vertex).inputs();
        int firstInput = graph.firstInput(vertex);
        int edgeId = graph.firstEdge(vertex);
        int tag = NONE;
        double earlyRise = Double.POSITIVE_INFINITY;
        double earlyFall = Double.POSITIVE_INFINITY;
        double lateRise = Double.NEGATIVE_INFINITY;
        double lateFall = Double.NEGATIVE_INFINITY;
        for (int at = 0; at < inputs.length; at += LANES, edgeId++) {
            int source = graph.source(firstInput + (inputs[at] >> 2));
            int sourceTag = source < 0 ? source : arrivals.soleTag(source);
            if (sourceTag == NONE) {
                continue;
            }
            if (sourceTag < 0 || (sourceTag != tag && tag != NONE)) {
                return -1;
            }
            tag = sourceTag;
            int rise = inputs[at] & 1;
            int fall = inputs[at + 1] & 1;
            earlyRise = Math.min(earlyRise, arrivals.soleTime(source, rise) + delays.stageDelay(edgeId, 0));
            earlyFall = Math.min(earlyFall, arrivals.soleTime(source, fall) + delays.stageDelay(edgeId, 1));
            lateRise = Math.max(lateRise, arrivals.soleTime(source, rise + 2) + delays.stageDelay(edgeId, 2));
            lateFall = Math.max(lateFall, arrivals.soleTime(source, fall + 2) + delays.stageDelay(edgeId, 3));
        }
        if (arrivals.soleTag(vertex) == Arrivals.POOLED || vertex == slowedVertex) {
            return -1;
        }
        if (limited) {
            earlyRise = Math.max(earlyRise, delays.limit(0));
            earlyFall = Math.max(earlyFall, delays.limit(1));
            lateRise = Math.min(lateRise, delays.limit(2));
            lateFall = Math.min(lateFall, delays.limit(3));
        }
        boolean none = Math.min(earlyRise, earlyFall) == Double.POSITIVE_INFINITY
                && Math.max(lateRise, lateFall) == Double.NEGATIVE_INFINITY;
        return arrivals.storeSole(vertex, none ? NONE : tag, earlyRise, earlyFall, lateRise, lateFall);
    }

    /** For any vertex. Returns what changed. */
    int anyTags(int vertex, boolean hasRules, boolean limited) {
        int pin = graph.pin(vertex);
        Edge[] edges = graph.stage(vertex).edges();
        output.clear();
        for (int index = 0; index < edges.length; index++) {
            Edge edge = edges[index];
            int sink = graph.firstInput(vertex) + edge.slot();
            int source = graph.source(sink);
            if (edge.role() == Edge.Role.LATCH_DATA) {
                passLatch(vertex, index, sink);
            } else if (edge.role() == Edge.Role.GATE && source >= 0 && !arrivals.hasClock(source)) {
                passData(vertex, index, source);
            } else {
                signals.atPin(sink, input);
                pass(vertex, index, sink);
            }
        }
        if (!constants.isConstant(pin)) {
            signals.finish(pin, hasRules, true, output);
        }
        if (limited) {
            applyLimits();
        }
        for (int index = 0; vertex == slowedVertex && index < output.size(); index++) {
            for (int lane = slowedEdge; lane < LANES; lane += 2) {
                output.set(index, lane, output.time(index, lane) + slowedBy);
            }
        }
        rules.commonPaths().prune(output);
        return arrivals.store(vertex, output);
    }

    private void passData(int vertex, int edgeIndex, int source) {
        Edge edge = graph.stage(vertex).edges()[edgeIndex];
        int edgeId = graph.firstEdge(vertex) + edgeIndex;
        for (int index = 0, count = arrivals.count(source); index < count; index++) {
            int tag = arrivals.tag(source, index);
            for (int lane = 0; lane < LANES; lane++) {
                output.add(
                        tag,
                        lane,
                        arrivals.time(source, index, edge.inputLane(lane)) + delays.stageDelay(edgeId, lane));
            }
        }
    }

    private void pass(int vertex, int edgeIndex, int sink) {
        Edge edge = graph.stage(vertex).edges()[edgeIndex];
        boolean launches = edge.role() == Edge.Role.LAUNCH;
        boolean clocked = launches && signals.hasClock(input);
        for (int lane = 0; lane < LANES; lane++) {
            int inputLane = edge.inputLane(lane);
            for (int index = 0; index < input.size(); index++) {
                int tag = input.has(index, inputLane) ? tagAfter(input.tag(index), clocked, vertex, edge, lane) : NONE;
                if (tag == NONE) {
                    continue;
                }
                output.add(tag, lane, input.time(index, inputLane) + delay(tag, vertex, edgeIndex, lane));
                if (launches
                        && tags.kind(tag) == Tags.DATA
                        && rules.exceptions().anyIgnoringLatency()) {
                    startBare(Tags.BARE_DATA, tags.phase(tag), vertex, edgeIndex, sink, lane);
                }
            }
            if (launches && !clocked && rules.followsUnclocked()) {
                startBare(Tags.DATA, Clocks.UNCLOCKED, vertex, edgeIndex, sink, lane);
            }
        }
    }

    /** Starts data at a register with no time before its clock pin. */
    private void startBare(int kind, int phase, int vertex, int edgeIndex, int clockPin, int lane) {
        int clockEdge = Lane.edge(graph.stage(vertex).edges()[edgeIndex].inputLane(lane));
        int tag = rules.start(kind, phase, clockPin, clockEdge, graph.pin(vertex), Lane.edge(lane));
        output.add(tag, lane, delay(tag, vertex, edgeIndex, lane));
    }

    private void passLatch(int vertex, int edgeIndex, int dataPin) {
        Bundle borrowed = borrows.arrivals(dataPin);
        Edge edge = graph.stage(vertex).edges()[edgeIndex];
        for (int index = 0; borrowed != null && index < borrowed.size(); index++) {
            for (int lane = Lane.of(LATE, RISE); lane < LANES; lane++) {
                int tag = borrowed.tag(index);
                output.add(tag, lane, borrowed.time(index, edge.inputLane(lane)) + delay(tag, vertex, edgeIndex, lane));
            }
        }
    }

    /** The tag with which a signal reaches an edge's output, before that pin's rules; or {@link Netlist#NONE}. */
    public int tagAfter(int tag, boolean clocked, int vertex, Edge edge, int lane) {
        if (edge.role() != Edge.Role.LAUNCH) {
            return tag;
        }
        int clockPin = graph.firstInput(vertex) + edge.slot();
        return rules.launch(
                tag, clocked, clockPin, Lane.edge(edge.inputLane(lane)), graph.pin(vertex), Lane.edge(lane));
    }

    /** An edge's delay for the signal that reaches its output with this tag. */
    public double delay(int tag, int vertex, int edgeIndex, int lane) {
        // A divider is part of the clock network of the clock that it generates.
        boolean clock =
                tags.isClock(tag) || !rules.clocks().at(graph.pin(vertex)).isEmpty();
        double delay = delays.cellDelay(vertex, edgeIndex, lane, clock);
        return Double.isFinite(delay) && signals.isIdealClock(tag) ? 0 : delay;
    }

    private void applyLimits() {
        for (int index = 0; index < output.size(); index++) {
            for (int lane = 0; lane < LANES; lane++) {
                double limit = delays.limit(lane);
                if (tags.kind(output.tag(index)) == Tags.DATA || Double.isInfinite(limit)) {
                    output.set(
                            index, lane, Lane.worse(Lane.opposite(Lane.mode(lane)), output.time(index, lane), limit));
                }
            }
        }
        output.compact();
    }
}
