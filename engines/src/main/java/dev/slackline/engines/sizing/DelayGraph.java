package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.families.ArcKey;
import dev.slackline.engines.geometric.Program;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.arrival.Delays;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Levels;
import dev.slackline.engines.timing.report.PinTiming;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A timer's late data paths in flat arrays, in an order that owes nothing to ids. A <em>node</em> is one edge at a driver.
 * It holds no arrival times, since a pin may have several. Instead each arc has a <em>gap</em>, by which it is less
 * critical than its node's worst arc, and each end has its slack. So any change of delays can be followed to the endpoints.
 *
 * <p>It stays good while only cells and positions change. Call {@link #read} after that.
 */
final class DelayGraph {
    static final int START = Program.SOURCE;

    final Timer timer;
    final Netlist netlist;

    /** Driver pins, each after those that feed it. A node is twice the index, plus the edge. */
    final int[] drivers;

    /** By node, with one more at the end: its first arc. */
    final int[] firstArcs;

    // By arc. An input port has one, with no key.
    final int[] froms;
    final @Nullable ArcKey[] keys;
    final double[] gaps;
    final double[] delays;
    final double[] inputSlews;
    final ArcTables[][] tables;

    // By node.
    final double[] loads;
    final double[] slews;

    // By end, which is one edge at an endpoint.
    final int[] endPins;
    final int[] endNodes;

    /** Infinite where that edge is not checked. */
    final double[] endSlacks;

    private static final ArcTables[] NO_TABLES = {};

    private final Graph graph;
    private final int[] indices;
    private final IntArrayList sources = new IntArrayList();

    DelayGraph(Timer timer) {
        this.timer = timer;
        timer.update();
        netlist = timer.design().netlist();
        graph = timer.topology().graph();
        drivers = inOrder();
        indices = new int[graph.vertexLimit()];
        Arrays.fill(indices, NONE);
        for (int index = 0; index < drivers.length; index++) {
            indices[graph.vertex(drivers[index])] = index;
        }
        IntArrayList tails = new IntArrayList();
        List<@Nullable ArcKey> arcKeys = new ArrayList<>();
        firstArcs = new int[2 * drivers.length + 1];
        for (int node = 0; node < 2 * drivers.length; node++) {
            listArcs(node, tails, arcKeys);
            firstArcs[node + 1] = tails.size();
        }
        froms = tails.toIntArray();
        keys = arcKeys.toArray(ArcKey[]::new);
        gaps = new double[froms.length];
        delays = new double[froms.length];
        inputSlews = new double[froms.length];
        tables = new ArcTables[froms.length][];
        loads = new double[nodeCount()];
        slews = new double[nodeCount()];
        IntArrayList pins = new IntArrayList();
        IntArrayList nodes = new IntArrayList();
        for (int pin : netlist.byName().pins(timer.slacks().pins())) {
            for (int edge = RISE; edge <= FALL; edge++) {
                if (nodeOf(pin, edge) != START && !Double.isNaN(timer.slacks().of(pin, LATE))) {
                    pins.add(pin);
                    nodes.add(nodeOf(pin, edge));
                }
            }
        }
        endPins = pins.toIntArray();
        endNodes = nodes.toIntArray();
        endSlacks = new double[endPins.length];
        read();
    }

    int nodeCount() {
        return 2 * drivers.length;
    }

    int instance(int node) {
        return netlist.instance(drivers[node / 2]);
    }

    /** By depth and then by name. Levels will not do, since their gaps follow the edit history. */
    private int[] inOrder() {
        int[] vertices =
                IntStream.range(0, graph.vertexLimit()).filter(graph::hasVertex).toArray();
        Levels levels = timer.topology().levels();
        IntArrays.mergeSort(vertices, (a, b) -> Integer.compare(levels.level(a), levels.level(b)));
        int[] depths = new int[graph.vertexLimit()];
        for (int vertex : vertices) {
            sources.clear();
            graph.addFanin(vertex, sources);
            sources.forEach(source -> depths[vertex] = Math.max(depths[vertex], depths[source] + 1));
        }
        int[] pins = netlist.byName()
                .pins(Arrays.stream(vertices)
                        .filter(vertex -> !timer.propagation().arrivals().hasClock(vertex))
                        .map(graph::pin)
                        .toArray());
        IntArrays.mergeSort(pins, (a, b) -> Integer.compare(depths[graph.vertex(a)], depths[graph.vertex(b)]));
        return pins;
    }

    /** The node that a pin shows, or {@link #START} for a clock or an undriven pin. Of several drivers, the last in order. */
    int nodeOf(int pin, int edge) {
        if (netlist.isDriver(pin)) {
            return indices[graph.vertex(pin)] == NONE ? START : 2 * indices[graph.vertex(pin)] + edge;
        }
        sources.clear();
        graph.addDrivers(pin, sources);
        int index = NONE;
        for (int at = 0; at < sources.size(); at++) {
            index = Math.max(index, indices[sources.getInt(at)]);
        }
        return index == NONE ? START : 2 * index + edge;
    }

    private void listArcs(int node, IntList tails, List<@Nullable ArcKey> arcKeys) {
        int vertex = graph.vertex(drivers[node / 2]);
        int lane = Lane.of(LATE, node % 2);
        if (netlist.isPort(instance(node))) {
            tails.add(START);
            arcKeys.add(null);
            return;
        }
        for (Edge edge : graph.stage(vertex).edges()) {
            if (edge.role() != Edge.Role.LATCH_DATA && edge.arcs(lane).length > 0) {
                int from = nodeOf(graph.firstInput(vertex) + edge.slot(), Lane.edge(edge.inputLane(lane)));
                tails.add(edge.role() == Edge.Role.GATE && from < node ? from : START);
                arcKeys.add(ArcKey.of(graph.stage(vertex), edge, node % 2));
            }
        }
    }

    void read() {
        timer.update();
        for (int node = 0; node < nodeCount(); node++) {
            int vertex = graph.vertex(drivers[node / 2]);
            int lane = Lane.of(LATE, node % 2);
            loads[node] = timer.wires().load(vertex, lane);
            slews[node] = Math.max(0, timer.propagation().slews().atVertex(vertex, lane));
            readArcs(node, vertex, lane);
        }
        for (int end = 0; end < endPins.length; end++) {
            endSlacks[end] = Double.POSITIVE_INFINITY;
        }
        for (int end = 0; end < endPins.length; end++) {
            int index = end;
            int lane = Lane.of(LATE, endNodes[end] % 2);
            timer.checks().forEach(endPins[end], check -> {
                if (check.lane == lane) {
                    endSlacks[index] = Math.min(endSlacks[index], check.slack());
                }
            });
        }
    }

    private void readArcs(int node, int vertex, int lane) {
        Delays known = timer.propagation().delays();
        Edge[] edges = graph.stage(vertex).edges();
        boolean plain = hasOneKind(node, vertex);
        double latest = Double.NEGATIVE_INFINITY;
        for (int arc = firstArcs[node]; arc < firstArcs[node + 1]; arc++) {
            int index = indexOf(edges, keys[arc], arc - firstArcs[node]);
            double lateness = keys[arc] == null ? arrival(vertex, lane) : Double.NEGATIVE_INFINITY;
            tables[arc] = index == NONE ? NO_TABLES : edges[index].arcs(lane);
            if (tables[arc].length > 0) {
                Edge edge = edges[index];
                inputSlews[arc] = Math.max(0, known.inputSlew(vertex, edge, edge.inputLane(lane)));
                double delay = known.cellDelay(vertex, index, lane, false);
                delays[arc] = Double.isFinite(delay) ? delay : 0;
                lateness = Double.isFinite(delay) ? lateness(arc, vertex, index, lane, plain) : lateness;
            }
            gaps[arc] = lateness;
            latest = Math.max(latest, lateness);
        }
        for (int arc = firstArcs[node]; arc < firstArcs[node + 1]; arc++) {
            gaps[arc] = Double.isFinite(gaps[arc]) ? latest - gaps[arc] : Double.POSITIVE_INFINITY;
        }
    }

    private static int indexOf(Edge[] edges, @Nullable ArcKey key, int guess) {
        for (int tried = 0; key != null && tried < edges.length; tried++) {
            int index = (guess + tried) % edges.length;
            if (edges[index].slot() == key.input()
                    && edges[index].cause() == key.cause()
                    && edges[index].role() == key.role()) {
                return index;
            }
        }
        return NONE;
    }

    /** Where all arrivals are of one clock and exception they tell which is critical. Otherwise it takes required times. */
    private double lateness(int arc, int vertex, int index, int lane, boolean plain) {
        Edge edge = graph.stage(vertex).edges()[index];
        int input = graph.firstInput(vertex) + edge.slot();
        if (froms[arc] == START) {
            // Any timed gate edge beside it is taken to be later.
            boolean starts =
                    Double.isFinite(arrival(vertex, lane)) && (netlist.isDriver(input) || graph.source(input) != NONE);
            return starts ? -Float.MAX_VALUE : Double.NEGATIVE_INFINITY;
        }
        if (!plain) {
            return -PinTiming.of(timer, input).slack().getOr(edge.inputLane(lane), Double.POSITIVE_INFINITY);
        }
        double delay = graph.source(input) >= 0
                ? timer.propagation().delays().stageDelay(graph.firstEdge(vertex) + index, lane)
                : delays[arc];
        return arrival(graph.vertex(drivers[froms[arc] / 2]), edge.inputLane(lane)) + delay;
    }

    private double arrival(int vertex, int lane) {
        Arrivals arrivals = timer.propagation().arrivals();
        double latest = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < arrivals.count(vertex); index++) {
            latest = Math.max(latest, arrivals.time(vertex, index, lane));
        }
        return latest;
    }

    private boolean hasOneKind(int node, int vertex) {
        Arrivals arrivals = timer.propagation().arrivals();
        int base = arrivals.count(vertex) == 0 ? NONE : timer.rules().tags().base(arrivals.tag(vertex, 0));
        boolean plain = hasOnly(vertex, base);
        for (int arc = firstArcs[node]; arc < firstArcs[node + 1] && plain; arc++) {
            plain = froms[arc] == START || hasOnly(graph.vertex(drivers[froms[arc] / 2]), base);
        }
        return plain;
    }

    private boolean hasOnly(int vertex, int base) {
        Arrivals arrivals = timer.propagation().arrivals();
        for (int index = 0; index < arrivals.count(vertex); index++) {
            if (timer.rules().tags().base(arrivals.tag(vertex, index)) != base) {
                return false;
            }
        }
        return true;
    }

    /** The ps that each fF on an input port adds outside the design. */
    double portResistance(int node) {
        return timer.propagation().delays().portResistance(graph.vertex(drivers[node / 2]), Lane.of(LATE, node % 2));
    }

    /** Fills in, by node, the least that any end after it has to spare. Takes what each end has. */
    void passBack(double[] endMargins, double[] margins) {
        Arrays.fill(margins, Double.POSITIVE_INFINITY);
        for (int end = 0; end < endNodes.length; end++) {
            margins[endNodes[end]] = Math.min(margins[endNodes[end]], endMargins[end]);
        }
        for (int node = nodeCount() - 1; node >= 0; node--) {
            for (int arc = firstArcs[node]; arc < firstArcs[node + 1]; arc++) {
                if (froms[arc] != START) {
                    margins[froms[arc]] = Math.min(margins[froms[arc]], margins[node] + gaps[arc]);
                }
            }
        }
    }
}
