package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The paths through a victim's edge, as a graph. A <em>node</em> is one edge of one vertex. Nodes are in topological
 * order, and arcs in the order of the nodes that they lead to.
 */
final class PathGraph {
    /** An endpoint, and the node that drives it. */
    record End(int pin, int node) {}

    /** By node, {@code 2 * vertex + edge}. */
    final int[] keys;
    /** By node, its first arc; and one more for the end. */
    final int[] firstArcs;
    /** By arc: the node that it comes from, and which of the stage's edges it is. */
    final int[] tails;

    final int[] edgeIndices;
    /** By name. */
    final List<End> ends = new ArrayList<>();
    /** The nodes at which a path can start. */
    final BitSet starts = new BitSet();

    final int victim;

    private final Graph graph;
    private final Netlist netlist;
    private final IntArrayList drivers = new IntArrayList();

    /** Takes the keys that may be nodes, which must include the victim's. */
    PathGraph(Timer timer, Fault fault, IntPredicate allowed) {
        graph = timer.topology().graph();
        netlist = graph.netlist();
        int victimKey = 2 * graph.vertex(fault.victim()) + fault.edge();
        IntList before = cone(graph.vertex(fault.victim()), graph::addFanin);
        IntList after = cone(graph.vertex(fault.victim()), graph::addFanout);
        IntComparator byLevel = (a, b) -> Integer.compare(
                timer.topology().levels().level(a), timer.topology().levels().level(b));
        before.sort(byLevel);
        after.sort(byLevel);
        IntArrayList all = IntArrayList.toList(keysOf(before).filter(allowed));
        victim = all.size();
        all.add(victimKey);
        keysOf(after).filter(allowed).forEach(all::add);
        keys = all.toIntArray();
        Int2IntOpenHashMap nodes =
                new Int2IntOpenHashMap(keys, IntStream.range(0, keys.length).toArray());
        nodes.defaultReturnValue(NONE);
        firstArcs = new int[keys.length + 1];
        IntArrayList from = new IntArrayList();
        IntArrayList indices = new IntArrayList();
        for (int node = 0; node < keys.length; node++) {
            addArcs(node, nodes, from, indices);
            firstArcs[node + 1] = from.size();
            addEnds(timer.slacks(), node);
        }
        tails = from.toIntArray();
        edgeIndices = indices.toIntArray();
        ends.sort(Comparator.<End, String>comparing(end -> netlist.pinName(end.pin()))
                .thenComparingInt(end -> edge(end.node())));
    }

    /** The vertices that a walk from one reaches, without that one. */
    static IntList cone(int root, Neighbours step) {
        IdSet reached = new IdSet();
        IntArrayList next = new IntArrayList();
        IntList cone = new IntArrayList();
        reached.add(root);
        for (int index = 0; index < reached.size(); index++) {
            step.add(reached.get(index), next);
            while (!next.isEmpty()) {
                if (reached.add(next.topInt())) {
                    cone.add(next.topInt());
                }
                next.popInt();
            }
        }
        return cone;
    }

    /** Appends a vertex's neighbours on one side. */
    @FunctionalInterface
    interface Neighbours {
        void add(int vertex, IntArrayList out);
    }

    private static IntStream keysOf(IntList vertices) {
        return vertices.intStream().flatMap(vertex -> IntStream.of(2 * vertex + RISE, 2 * vertex + FALL));
    }

    private void addArcs(int node, Int2IntOpenHashMap nodes, IntArrayList from, IntArrayList indices) {
        Edge[] edges = graph.stage(vertex(node)).edges();
        boolean starting = edges.length == 0;
        for (int index = 0; index < edges.length; index++) {
            starting |= edges[index].role() != Edge.Role.GATE;
            drivers.clear();
            int input = graph.firstInput(vertex(node)) + edges[index].slot();
            if (edges[index].role() == Edge.Role.GATE && graph.source(input) >= 0) {
                drivers.add(graph.source(input));
            } else if (edges[index].role() == Edge.Role.GATE) {
                graph.addDrivers(input, drivers);
            }
            for (int driver : drivers) {
                int tail = nodes.get(2 * driver + Lane.edge(edges[index].inputLane(edge(node))));
                // After the victim, a path must have come through it.
                if (tail != NONE && tail < node && (node <= victim || tail >= victim)) {
                    from.add(tail);
                    indices.add(index);
                }
            }
        }
        // An input delay can also start a path at a pin inside the design.
        starts.set(node, node <= victim && (starting || hasRules(node)));
    }

    private boolean hasRules(int node) {
        for (Edge edge : graph.stage(vertex(node)).edges()) {
            if (graph.source(graph.firstInput(vertex(node)) + edge.slot()) == Graph.COMPLEX) {
                return true;
            }
        }
        return false;
    }

    private void addEnds(Slacks slacks, int node) {
        for (int sink = node < victim ? NONE : graph.firstSink(vertex(node)); sink != NONE; sink = netlist.next(sink)) {
            if (!Double.isNaN(slacks.of(sink, LATE))) {
                ends.add(new End(sink, node));
            }
        }
    }

    int size() {
        return keys.length;
    }

    int vertex(int node) {
        return keys[node] >> 1;
    }

    int edge(int node) {
        return keys[node] & 1;
    }

    int pin(int node) {
        return graph.pin(vertex(node));
    }
}
