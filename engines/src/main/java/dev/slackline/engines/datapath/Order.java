package dev.slackline.engines.datapath;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntCollection;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/** The order that the logic gives the groups of one direction. Groups on a cycle, and those that no path joins, keep the order of their positions. */
public final class Order {
    /** A vertex is the groups on one cycle, or one that is on none. */
    private final Graph<Graph<Integer, DefaultEdge>, DefaultEdge> condensed;

    /** The supergroups: parts that no edge joins. */
    private final List<Set<Graph<Integer, DefaultEdge>>> parts;

    private final int count;

    /** Takes, for each group, the groups that it feeds. */
    Order(List<? extends IntCollection> fed) {
        count = fed.size();
        Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
        IntStream.range(0, count).forEach(graph::addVertex);
        IntStream.range(0, count)
                .forEach(from -> fed.get(from).intStream().sorted().forEach(to -> graph.addEdge(from, to)));
        condensed = new KosarajuStrongConnectivityInspector<>(graph).getCondensation();
        parts = new ConnectivityInspector<>(condensed).connectedSets();
    }

    /** Deals the groups' positions out again, so that they rise along the logic; or fall, if that is nearer to how a supergroup lies. */
    double[] deal(double[] positions) {
        double[] dealt = new double[count];
        for (Set<Graph<Integer, DefaultEdge>> part : parts) {
            int[] rising = sequence(part, positions, 1);
            int[] falling = IntArrays.reverse(sequence(part, positions, -1));
            double[] sorted = Arrays.stream(rising)
                    .mapToDouble(group -> positions[group])
                    .sorted()
                    .toArray();
            ToDoubleFunction<int[]> travel = order -> IntStream.range(0, order.length)
                    .mapToDouble(at -> Math.abs(sorted[at] - positions[order[at]]))
                    .sum();
            int[] order = travel.applyAsDouble(rising) <= travel.applyAsDouble(falling) ? rising : falling;
            IntStream.range(0, order.length).forEach(at -> dealt[order[at]] = sorted[at]);
        }
        return dealt;
    }

    private int[] sequence(Set<Graph<Integer, DefaultEdge>> part, double[] positions, int sign) {
        Comparator<Integer> byPosition = Comparator.<Integer>comparingDouble(group -> sign * positions[group])
                .thenComparing(group -> group);
        IdentityHashMap<Graph<Integer, DefaultEdge>, Integer> firsts = new IdentityHashMap<>();
        part.forEach(cycle -> firsts.put(cycle, Collections.min(cycle.vertexSet(), byPosition)));
        IntList order = new IntArrayList();
        new TopologicalOrderIterator<>(
                        new AsSubgraph<>(condensed, part),
                        Comparator.comparing(cycle -> requireNonNull(firsts.get(cycle)), byPosition))
                .forEachRemaining(cycle ->
                        cycle.vertexSet().stream().sorted(byPosition).forEach(group -> order.add(group.intValue())));
        return order.toIntArray();
    }
}
