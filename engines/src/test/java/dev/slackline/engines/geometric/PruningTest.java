package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.SINK;
import static dev.slackline.engines.geometric.Program.SOURCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PruningTest {
    /** Takes arcs as pairs of nodes, with 0 for the source and 99 for the sink. Every gate has a size. */
    private static Program program(int... pairs) {
        Random random = new Random(1);
        Program program = new Program();
        for (int node = 0; node < 24; node++) {
            program.add(RandomPrograms.withNoSlew(program.add(new Program.Variable(1, 8, 1)), 3 + random.nextInt(9)));
        }
        for (int at = 0; at < pairs.length; at += 2) {
            int from = pairs[at] == 0 ? SOURCE : pairs[at];
            program.add(
                    pairs[at + 1] == 99
                            ? Program.Arc.end(from, 0)
                            : new Program.Arc(from, pairs[at + 1], random.nextInt(5), 1, 0, 0));
            if (from != SOURCE && pairs[at + 1] != 99) {
                program.add(new Program.Load(from, pairs[at + 1], 1));
            }
        }
        return program;
    }

    private static final Program PAPERS = program(
            0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 1, 7, 2, 7, 3, 7, 4, 8, 5, 8, 6, 8, 7, 10, 8, 10, 8, 11, 10, 12, 10, 13,
            11, 13, 11, 14, 12, 15, 13, 15, 13, 16, 14, 17, 15, 99, 16, 99, 17, 99);

    @Test
    void thePapersExampleKeepsTwoNodesAndThirteenEdges() {
        assertThat(PAPERS.graph(Pruning.NO_PASS).nodes()).hasSize(16);
        assertThat(PAPERS.graph(Pruning.NO_PASS).edgeCount()).isEqualTo(26);
        assertThat(PAPERS.graph(IntList.of(2)).nodes()).containsExactly(8, 10, 13);

        Map<String, Integer> edges = new TreeMap<>();
        PAPERS.graph(Pruning.PAPER).forEachEdge((from, to, arcs) -> edges.merge(from + ">" + to, 1, Integer::sum));
        assertThat(edges)
                .isEqualTo(Map.of(SOURCE + ">8", 3, SOURCE + ">10", 3, "8>10", 1, "10>" + SINK, 3, "8>" + SINK, 3));
    }

    @Test
    void c17KeepsNoNodeAndGainsAreHalfThePapersTable() {
        PrunedGraph c17 = program(
                        0, 1, 0, 2, 0, 3, 0, 6, 0, 7, 1, 10, 3, 10, 3, 11, 6, 11, 2, 16, 11, 16, 11, 19, 7, 19, 10, 22,
                        16, 22, 16, 23, 19, 23, 22, 99, 23, 99)
                .graph(Pruning.PAPER);

        assertThat(c17.nodes()).isEmpty();
        assertThat(c17.edgeCount()).isEqualTo(11);
        assertThat(Stream.of(19, 22, 23, 24, 33, 34, 44).map(pair -> 2 * Pruning.gain(pair / 10, pair % 10)))
                .containsExactly(4L, 2L, 0L, -2L, -4L, -8L, -14L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void glpsolFindsTheSameOptimumInBoth(int seed) throws Exception {
        Program program = seed == 0 ? PAPERS : RandomPrograms.of(new Random(seed), 40);
        double[] sizes = program.variables.stream().mapToDouble(variable -> 2).toArray();
        List<String> names =
                program.variables.stream().map(variable -> "odd\nEnd name").toList();
        double cost = program.cost(sizes);

        double whole = Glpsol.optimum(LpWriter.write(program, program.graph(Pruning.NO_PASS), sizes, cost, names));
        assertThat(Glpsol.optimum(LpWriter.write(program, program.graph(Pruning.PAPER), sizes, cost, names)))
                .isCloseTo(whole, within(1e-6));

        Evaluator evaluator = new Evaluator(program, program.graph(Pruning.NO_PASS));
        evaluator.smoothDelay(sizes, 1);
        assertThat(whole).isLessThan(evaluator.delay());
        String pinned = LpWriter.write(program, program.graph(Pruning.PAPER), sizes, cost + 1, names)
                .replaceAll("(?m)^ 1 <= (w\\d+) <= 4$", " $1 = 2");
        assertThat(Glpsol.optimum(pinned)).as("the tangents touch").isCloseTo(evaluator.delay(), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void everyPathIsKeptOnce(int seed) {
        Random random = new Random(seed);
        Program program = RandomPrograms.of(random, 22);
        double[] delays = random.doubles(program.arcs.size(), -1, 5).toArray();
        List<Double> paths = new ArrayList<>();
        walk(program, delays, SOURCE, 0, paths);
        PrunedGraph pruned = program.graph(Pruning.PAPER);

        assertThat(pruned.longest(delays)).isCloseTo(Collections.max(paths), within(1e-9));
        assertThat(pruned.smoothLongest(delays, 4, new double[delays.length]))
                .isCloseTo(
                        4
                                * Math.log(paths.stream()
                                        .mapToDouble(length -> Math.exp(length / 4))
                                        .sum()),
                        within(1e-9));
        assertThat(pruned.nodes().length + pruned.edgeCount())
                .isLessThan(program.graph(Pruning.NO_PASS).nodes().length
                        + program.graph(Pruning.NO_PASS).edgeCount());
    }

    private static void walk(Program program, double[] delays, int node, double length, List<Double> paths) {
        if (node == SINK) {
            paths.add(length);
        }
        for (int arc = 0; arc < delays.length; arc++) {
            if (program.arcs.get(arc).from() == node) {
                walk(program, delays, program.arcs.get(arc).to(), length + delays[arc], paths);
            }
        }
    }

    @Test
    void aLongChainOfMergesAndForksStaysSmall() {
        int nodes = 100_000;
        for (boolean merges : new boolean[] {true, false}) {
            int[] from = new int[2 * nodes + 1];
            int[] to = new int[from.length];
            for (int node = 0; node <= nodes; node++) {
                from[node] = node - 1;
                to[node] = node == nodes ? SINK : node;
            }
            for (int node = 0; node < nodes; node++) {
                from[nodes + 1 + node] = merges ? SOURCE : node;
                to[nodes + 1 + node] = merges ? node : SINK;
            }
            double[] delays = new double[from.length];
            Arrays.fill(delays, 1);
            assertThat(Pruning.of(nodes, from, to, Pruning.PAPER).longest(delays))
                    .isEqualTo(nodes + 1);
        }
    }
}
