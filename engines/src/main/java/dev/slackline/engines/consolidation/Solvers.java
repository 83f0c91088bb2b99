package dev.slackline.engines.consolidation;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.flow.mincost.CapacityScalingMinimumCostFlow;
import org.jgrapht.alg.flow.mincost.MinimumCostFlowProblem;
import org.jgrapht.alg.matching.KuhnMunkresMinimalWeightBipartitePerfectMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.jspecify.annotations.Nullable;

/** The two problems that JGraphT solves, on plain numbers. */
final class Solvers {
    /** Costs become whole numbers up to this, because both solvers compare sums for equality. */
    private static final double GRAIN = 100_000;

    private Solvers() {}

    /** How much each source sends to each receiver at the least cost, or {@code null} if not all can be sent. An infinite cost bars a pair. */
    static int @Nullable [][] transport(int[] supplies, int[] rooms, double[][] costs) {
        int sources = supplies.length;
        int sink = sources + rooms.length;
        int total = Arrays.stream(supplies).sum();
        double[][] whole = whole(costs);
        Graph<Integer, DefaultWeightedEdge> graph = new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
        IntStream.rangeClosed(0, sink).forEach(graph::addVertex);
        for (int to = sources; to < sink; to++) {
            graph.setEdgeWeight(graph.addEdge(to, sink), 0);
        }
        for (int from = 0; from < sources; from++) {
            // A way out that costs more than any rerouting, so that there is always a flow.
            graph.setEdgeWeight(graph.addEdge(from, sink), GRAIN * (sources + 1));
            for (int to = 0; to < rooms.length; to++) {
                if (Double.isFinite(costs[from][to])) {
                    graph.setEdgeWeight(graph.addEdge(from, sources + to), whole[from][to]);
                }
            }
        }
        Map<DefaultWeightedEdge, Double> flows = new CapacityScalingMinimumCostFlow<Integer, DefaultWeightedEdge>()
                .getMinimumCostFlow(new MinimumCostFlowProblem.MinimumCostFlowProblemImpl<>(
                        graph,
                        node -> node < sources ? supplies[node] : node == sink ? -total : 0,
                        edge -> graph.getEdgeSource(edge) < sources
                                ? total
                                : rooms[graph.getEdgeSource(edge) - sources]))
                .getFlowMap();
        int[][] sent = new int[sources][rooms.length];
        flows.forEach((edge, flow) -> {
            if (graph.getEdgeTarget(edge) != sink) {
                sent[graph.getEdgeSource(edge)][graph.getEdgeTarget(edge) - sources] = (int) Math.round(flow);
            }
        });
        return Arrays.stream(sent).flatMapToInt(Arrays::stream).sum() == total ? sent : null;
    }

    /** Each row's own column, at the least cost. There are at least as many columns as rows. */
    static int[] match(double[][] costs) {
        int size = costs[0].length;
        double[][] whole = whole(costs);
        Graph<Integer, DefaultWeightedEdge> graph = new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
        IntStream.range(0, 2 * size).forEach(graph::addVertex);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                graph.setEdgeWeight(graph.addEdge(row, size + column), row < costs.length ? whole[row][column] : 0);
            }
        }
        TreeSet<Integer> nodes = new TreeSet<>(graph.vertexSet());
        int[] columns = new int[size];
        new KuhnMunkresMinimalWeightBipartitePerfectMatching<>(graph, nodes.headSet(size), nodes.tailSet(size))
                .getMatching()
                .forEach(edge -> columns[graph.getEdgeSource(edge)] = graph.getEdgeTarget(edge) - size);
        return Arrays.copyOf(columns, costs.length);
    }

    /** Every solution takes equally many costs, so a shift of them all changes none. */
    private static double[][] whole(double[][] costs) {
        double[] finite = Arrays.stream(costs)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double least = finite.length == 0 ? 0 : finite[0];
        double range = finite.length == 0 ? 0 : finite[finite.length - 1] - least;
        return Arrays.stream(costs)
                .map(row -> Arrays.stream(row)
                        .map(cost -> range == 0 ? 0 : Math.rint((cost - least) / range * GRAIN))
                        .toArray())
                .toArray(double[][]::new);
    }
}
