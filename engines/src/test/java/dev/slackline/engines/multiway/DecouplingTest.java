package dev.slackline.engines.multiway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.synthetic.SlotCase;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DecouplingTest {
    /** The value of a pair, or infinity if it has none. */
    private static double between(Links links, int a, int b) {
        return IntStream.range(links.starts[a], links.starts[a + 1])
                .filter(link -> links.others[link] == b)
                .mapToDouble(link -> links.values[link])
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private static final int[][] LINE = {{0, 1, 2}, {1, 0, 1}, {2, 1, 0}};
    private static final Links CHAIN =
            new Links.Builder(4).add(0, 1, 1).add(1, 2, 1).add(2, 3, 0).build(Math::min);

    private static Optional<int[]> solve(AssignmentProblem problem, Links limits) {
        return Decoupling.solve(problem, limits, 100, new SplittableRandom(1), round -> {});
    }

    private static AssignmentProblem inLine(long capacity, int[] homes, boolean... pinned) {
        return AssignmentProblem.ofDisturbance(
                new long[] {4, 3, 2, 1},
                new long[] {capacity, capacity, capacity},
                LINE,
                homes,
                Arrays.copyOf(pinned, 4));
    }

    @Test
    void closesThePapersLimits() {
        Links limits = new Links.Builder(4).add(1, 2, 10).add(2, 3, 14).build(Math::min);
        assertThat(between(Closure.of(limits, 100), 1, 3)).isEqualTo(24);
        assertThat(between(Closure.of(limits, 100), 0, 3)).isInfinite();
    }

    @Test
    void theClosureIsFloydAndWarshalls() {
        SplittableRandom random = new SplittableRandom(1);
        int count = 25;
        int farthest = 6;
        double[][] least = new double[count][count];
        Arrays.stream(least).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
        Links.Builder limits = new Links.Builder(count);
        for (int limit = 0; limit < 40; limit++) {
            int a = random.nextInt(count);
            int b = random.nextInt(count);
            int most = random.nextInt(4);
            limits.add(a, b, most);
            least[a][b] = Math.min(least[a][b], most);
            least[b][a] = least[a][b];
        }
        for (int via = 0; via < count; via++) {
            for (int at = 0; at < count * count; at++) {
                double[] row = least[at / count];
                row[at % count] = Math.min(row[at % count], row[via] + least[via][at % count]);
            }
        }
        Links closed = Closure.of(limits.build(Math::min), farthest);
        for (int a = 0; a < count; a++) {
            for (int b = 0; b < a; b++) {
                assertThat(Math.min(farthest, between(closed, a, b))).isEqualTo(Math.min(farthest, least[a][b]));
            }
        }
    }

    /** Only two assignments are feasible: this at a cost of 9, and its mirror image at 11. */
    @Test
    void findsTheCheaperOfTheWorkedExamplesTwoAnswers() {
        AssignmentProblem problem = inLine(5, new int[] {0, 2, 0, 0});
        int[] found = solve(problem, CHAIN).orElseThrow();
        assertThat(found).containsExactly(0, 1, 2, 2);
        assertThat(problem.cost(found)).isEqualTo(9);
        assertThat(problem.meanCost()).isEqualTo(2.5);
        assertThat(solve(inLine(5, new int[] {2, 1, 0, 0}), CHAIN).orElseThrow())
                .containsExactly(2, 1, 0, 0);
    }

    @Test
    void aPinnedModuleStays() {
        assertThat(solve(inLine(5, new int[] {0, 2, 0, 0}, false, false, true), CHAIN)
                        .orElseThrow())
                .containsExactly(2, 1, 0, 0);
    }

    @Test
    void namesWhatStandsInTheWay() {
        int[] homes = {0, 1, 2, 2};
        Links joined = new Links.Builder(4).add(0, 1, 0).build(Math::min);
        Links implied = new Links.Builder(4).add(0, 1, 1).add(1, 2, 0).build(Math::min);
        assertThat(Obstacle.find(inLine(3, homes), CHAIN))
                .contains(new Obstacle(Obstacle.Kind.TOTAL_SIZE, List.of(), 10, 9));
        assertThat(Obstacle.find(inLine(5, homes), joined))
                .contains(new Obstacle(Obstacle.Kind.SUPER_NODE, List.of(0, 1), 7, 5));
        assertThat(Obstacle.find(inLine(5, homes, true), joined))
                .contains(new Obstacle(Obstacle.Kind.PINNED_SIZE, List.of(0, 1), 7, 5));
        assertThat(Obstacle.find(inLine(5, homes, true, false, true), implied))
                .contains(new Obstacle(Obstacle.Kind.PINNED_APART, List.of(0, 2), 2, 1));
    }

    @Test
    void comesCloseToEnumerationAndNeverClaimsTheImpossible() {
        int feasible = 0;
        int impossible = 0;
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        for (int seed = 0; seed < 120; seed++) {
            SlotCase slots = SlotCase.random(7, 2, seed);
            OptionalLong optimum = slots.optimum();
            Optional<int[]> found = solve(slots.problem(), slots.links());
            found.ifPresent(assignment -> assertThat(slots.isLegal(assignment)).isTrue());
            if (optimum.isEmpty()) {
                impossible++;
            } else if (optimum.getAsLong() > 0) {
                feasible++;
                assertThat(Obstacle.find(slots.problem(), slots.links())).isEmpty();
                found.ifPresent(assignment -> ratios.accept((double) slots.cost(assignment) / optimum.getAsLong()));
            }
        }
        assertThat(Math.min(feasible, impossible)).isGreaterThan(20);
        assertThat((double) ratios.getCount()).isGreaterThanOrEqualTo(0.95 * feasible);
        assertThat(ratios.getAverage()).isBetween(1.0, 1.15);
    }

    @Test
    void solvesAPlantedCaseOfThePapersSize() {
        SlotCase slots = SlotCase.planted(600, 4, 1400, 1);
        assertThat(slots.isLegal(slots.problem().cheapest())).isFalse();
        int[] found = Decoupling.solve(slots.problem(), slots.links(), 4, new SplittableRandom(1), round -> {})
                .orElseThrow();
        assertThat(slots.isLegal(found)).isTrue();
        assertThat(slots.cost(found)).isLessThan(slots.plantedCost());
    }
}
