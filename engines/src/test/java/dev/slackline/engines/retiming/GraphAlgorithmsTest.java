package dev.slackline.engines.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.retiming.RetimingGraph.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GraphAlgorithmsTest {
    private static final int REACH = 2;

    /** Vertex 0 is the inputs and vertex 1 the outputs. An edge is its two ends and its registers. */
    private record Sample(List<Integer> delays, List<List<Integer>> edges) {
        RetimingGraph graph() {
            RetimingGraph graph = new RetimingGraph(
                    delays.size(),
                    edges.stream()
                            .map(edge -> new Wire(
                                    edge.get(0),
                                    edge.get(1),
                                    edge.get(0),
                                    edge.get(2),
                                    delays.get(edge.get(1)),
                                    delays.get(edge.get(1))))
                            .toList());
            graph.confine(0, 0, 0);
            graph.confine(1, 0, 0);
            return graph;
        }

        static int registers(List<Integer> edge, int[] lags) {
            return edge.get(2) + lags[edge.get(1)] - lags[edge.get(0)];
        }

        /** By relaxing every edge once for each vertex. */
        int period(int[] lags) {
            int[] arrivals = delays.stream().mapToInt(Integer::intValue).toArray();
            for (int pass = 0; pass < delays.size(); pass++) {
                for (List<Integer> edge : edges) {
                    if (registers(edge, lags) == 0) {
                        int to = edge.get(1);
                        arrivals[to] = Math.max(arrivals[to], arrivals[edge.get(0)] + delays.get(to));
                    }
                }
            }
            return Arrays.stream(arrivals).max().orElseThrow();
        }

        int cost(int[] lags, int[] ofRegister, int[] ofLag) {
            int[] deepest = new int[delays.size()];
            edges.forEach(edge -> deepest[edge.get(0)] = Math.max(deepest[edge.get(0)], registers(edge, lags)));
            return IntStream.range(0, deepest.length)
                    .map(vertex -> deepest[vertex] * ofRegister[vertex] + lags[vertex] * ofLag[vertex])
                    .sum();
        }

        /** Every legal retiming with lags from {@code least} to {@link #REACH}. */
        List<int[]> retimings(int least) {
            List<int[]> partial = List.of(new int[delays.size()]);
            for (int vertex = 2; vertex < delays.size(); vertex++) {
                int last = vertex;
                List<int[]> longer = new ArrayList<>();
                for (int[] lags : partial) {
                    for (int lag = least; lag <= REACH; lag++) {
                        int[] next = lags.clone();
                        next[vertex] = lag;
                        if (edges.stream()
                                .allMatch(edge ->
                                        Math.max(edge.get(0), edge.get(1)) > last || registers(edge, next) >= 0)) {
                            longer.add(next);
                        }
                    }
                }
                partial = longer;
            }
            return partial;
        }
    }

    private static Sample random(Random random) {
        int size = 3 + random.nextInt(8);
        List<Integer> delays = new ArrayList<>(List.of(0, 0));
        List<List<Integer>> edges = new ArrayList<>();
        for (int gate = 2; gate < size; gate++) {
            delays.add(1 + random.nextInt(9));
            edges.add(List.of(gate == 2 ? 0 : gate - 1, gate, random.nextInt(3) == 0 ? 1 + random.nextInt(2) : 0));
            int other = random.nextInt(size);
            if (other != 1 && random.nextBoolean()) {
                edges.add(List.of(other, gate, (other >= gate ? 1 : 0) + random.nextInt(2)));
            }
        }
        edges.add(List.of(size - 1, 1, random.nextInt(3)));
        return new Sample(delays, edges);
    }

    private static RetimingGraph confined(Sample sample, int least) {
        RetimingGraph graph = sample.graph();
        IntStream.range(0, graph.size()).forEach(vertex -> graph.confine(vertex, least, REACH));
        return graph;
    }

    @Test
    void theCorrelatorGoesFrom24To13() {
        // Comparators 2 to 5 and adders 6 to 8. The paper's host passes its input straight on.
        Sample correlator = new Sample(
                List.of(0, 0, 3, 3, 3, 3, 7, 7, 7),
                List.of(
                        List.of(0, 2, 1),
                        List.of(2, 3, 1),
                        List.of(3, 4, 1),
                        List.of(4, 5, 1),
                        List.of(5, 6, 0),
                        List.of(4, 6, 0),
                        List.of(3, 7, 0),
                        List.of(2, 8, 0),
                        List.of(6, 7, 0),
                        List.of(7, 8, 0),
                        List.of(8, 1, 0),
                        List.of(1, 0, 0)));
        RetimingGraph graph = correlator.graph();
        assertThat(LongestPaths.of(graph).period()).isEqualTo(24);
        assertThat(correlator.period(LeastPeriod.of(graph, () -> {}))).isEqualTo(13);
        assertThat(LeastPeriod.meeting(graph, 12.99, () -> {})).isEmpty();
    }

    @Test
    void theLeastPeriodIsThatOfBruteForce() {
        int gains = 0;
        for (int seed = 0; seed < 200; seed++) {
            Sample sample = random(new Random(seed));
            int least = seed % 3 == 0 ? 0 : -REACH;
            List<int[]> all = sample.retimings(least);
            int[] lags = LeastPeriod.of(confined(sample, least), () -> {});
            int best = all.stream().mapToInt(sample::period).min().orElseThrow();
            assertThat(all).as("seed %d", seed).contains(lags);
            assertThat(sample.period(lags)).as("seed %d", seed).isEqualTo(best);
            assertThat(sample.period(LeastPeriod.of(sample.graph(), () -> {}))).isLessThanOrEqualTo(best);
            gains += best < sample.period(new int[lags.length]) ? 1 : 0;
        }
        assertThat(gains).isGreaterThan(100);
    }

    @Test
    void theLeastCostAtEachPeriodIsThatOfBruteForce() {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            Sample sample = random(random);
            int size = sample.delays().size();
            // The dearest is 8, so that no price is rounded.
            int[] ofRegister = random.ints(size, 1, 9).toArray();
            ofRegister[0] = 8;
            int[] ofLag =
                    seed % 2 == 0 ? new int[size] : random.ints(size, -3, 4).toArray();
            LeastCost.Prices prices = new LeastCost.Prices(signal -> ofRegister[signal], vertex -> ofLag[vertex]);
            List<int[]> all = sample.retimings(-REACH);
            TreeMap<Integer, Integer> cheapest = new TreeMap<>();
            all.forEach(lags -> cheapest.merge(sample.period(lags), sample.cost(lags, ofRegister, ofLag), Math::min));
            RetimingGraph graph = confined(sample, -REACH);
            assertThat(LeastCost.meeting(graph, cheapest.firstKey() - 0.5, prices, () -> {}))
                    .isEmpty();
            for (int period : cheapest.keySet()) {
                int[] lags = LeastCost.meeting(graph, period, prices, () -> {}).orElseThrow();
                assertThat(all.stream().anyMatch(legal -> Arrays.equals(legal, lags)))
                        .isTrue();
                assertThat(sample.period(lags)).isLessThanOrEqualTo(period);
                assertThat(sample.cost(lags, ofRegister, ofLag))
                        .as("seed %d at %d", seed, period)
                        .isEqualTo(
                                Collections.min(cheapest.headMap(period, true).values()));
            }
        }
    }

    @Test
    void nothingMovesForNoGain() {
        Sample chain = new Sample(
                List.of(0, 0, 1, 1, 1),
                List.of(List.of(0, 2, 0), List.of(2, 3, 1), List.of(3, 4, 0), List.of(4, 1, 0)));
        assertThat(LeastCost.meeting(chain.graph(), 9, LeastCost.Prices.COUNT, () -> {})
                        .orElseThrow())
                .containsOnly(0);
    }

    @Test
    void aPeriodIsMetEvenWhereARegisterIsSlowerThanWhatItCutsOff() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            RetimingGraph plain = random(random).graph();
            RetimingGraph graph = new RetimingGraph(
                    plain.size(),
                    plain.wires().stream()
                            .map(wire -> new Wire(
                                    wire.from(),
                                    wire.to(),
                                    wire.signal(),
                                    wire.registers(),
                                    wire.direct(),
                                    wire.direct() + random.nextInt(20)))
                            .toList());
            graph.confine(0, 0, 0);
            graph.confine(1, 0, 0);
            graph.emphasise(2, 1.5);
            double period = LongestPaths.of(graph).period();
            int[] lags = LeastCost.meeting(graph, period, LeastCost.Prices.COUNT, () -> {})
                    .orElseThrow();
            assertThat(graph.wires()).allMatch(wire -> wire.registersUnder(lags) >= 0);
            assertThat(new LongestPaths(graph, lags).period()).isLessThanOrEqualTo(period);
        }
    }

    @Test
    void aLongChainIsCutEvenly() {
        int gates = 3000;
        List<Integer> delays = new ArrayList<>(List.of(0, 0));
        List<List<Integer>> edges = new ArrayList<>();
        for (int gate = 2; gate < gates + 2; gate++) {
            delays.add(1);
            edges.add(List.of(gate == 2 ? 0 : gate - 1, gate, 0));
        }
        edges.add(List.of(gates + 1, 1, 9));
        RetimingGraph graph = new Sample(delays, edges).graph();
        assertThat(new LongestPaths(graph, LeastPeriod.of(graph, () -> {})).period())
                .isEqualTo(300);
    }
}
