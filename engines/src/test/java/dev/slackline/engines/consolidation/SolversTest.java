package dev.slackline.engines.consolidation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The paper's steps on plain numbers, against worked examples and enumeration. */
class SolversTest {
    private final Random random = new Random(1);

    private double[][] costs(int rows, int columns) {
        return IntStream.range(0, rows)
                .mapToObj(row -> random.ints(columns, -20, 20).asDoubleStream().toArray())
                .toArray(double[][]::new);
    }

    /** The least cost of giving each unit, from this one on, a place with room. */
    private static double least(int[] units, int from, int[] rooms, double[][] costs) {
        double least = from == units.length ? 0 : Double.POSITIVE_INFINITY;
        for (int to = 0; from < units.length && to < rooms.length; to++) {
            if (rooms[to] > 0) {
                rooms[to]--;
                least = Math.min(least, costs[units[from]][to] + least(units, from + 1, rooms, costs));
                rooms[to]++;
            }
        }
        return least;
    }

    @Test
    void aMatchingEqualsEnumeration() {
        for (int round = 0; round < 60; round++) {
            double[][] costs = costs(1 + round % 5, 5);
            int[] chosen = Solvers.match(costs);
            assertThat(chosen).doesNotHaveDuplicates();
            assertThat(IntStream.range(0, costs.length)
                            .mapToDouble(row -> costs[row][chosen[row]])
                            .sum())
                    .isEqualTo(least(IntStream.range(0, costs.length).toArray(), 0, new int[] {1, 1, 1, 1, 1}, costs));
        }
    }

    @Test
    void aFlowEqualsEnumeration() {
        for (int round = 0; round < 150; round++) {
            int[] supplies = random.ints(3, 0, 3).toArray();
            int[] rooms = random.ints(3, 0, 4).toArray();
            double[][] costs = costs(3, 3);
            costs[random.nextInt(3)][random.nextInt(3)] = Double.POSITIVE_INFINITY;
            int[][] sent = Solvers.transport(supplies, rooms, costs);
            double cost = sent == null ? Double.POSITIVE_INFINITY : 0;
            for (int pair = 0; sent != null && pair < 9; pair++) {
                cost += sent[pair / 3][pair % 3] == 0 ? 0 : sent[pair / 3][pair % 3] * costs[pair / 3][pair % 3];
            }
            int[] units = IntStream.range(0, 3)
                    .flatMap(from -> IntStream.generate(() -> from).limit(supplies[from]))
                    .toArray();
            assertThat(cost).isEqualTo(least(units, 0, rooms, costs));
        }
    }

    private static int[] settled(int depth, int... counts) {
        List<ColumnCount.Transfer> plan;
        do {
            plan = ColumnCount.next(counts, depth, (a, b) -> Math.abs(a - b), tile -> true);
            for (ColumnCount.Transfer transfer : plan) {
                counts[transfer.from()] -= transfer.count();
                counts[transfer.to()] += transfer.count();
            }
        } while (!plan.isEmpty());
        return counts;
    }

    @Test
    void theWorkedExamplesHold() {
        assertThat(settled(64, 70, 100, 20)).containsExactly(64, 126, 0);
        assertThat(Evictions.growth(10, 3, 5)).isEqualTo(-20);
    }

    @Test
    void aWindowEndsWithTheFewestColumns() {
        for (int round = 0; round < 200; round++) {
            int[] counts = random.ints(9, 0, 30).toArray();
            int total = Arrays.stream(counts).sum();
            assertThat(Arrays.stream(settled(8, counts))
                            .map(count -> (count + 7) / 8)
                            .sum())
                    .isEqualTo((total + 7) / 8);
            assertThat(Arrays.stream(counts).sum()).isEqualTo(total);
        }
    }
}
