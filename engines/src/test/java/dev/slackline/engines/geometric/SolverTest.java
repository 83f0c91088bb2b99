package dev.slackline.engines.geometric;

import static dev.slackline.engines.geometric.Program.FIXED;
import static dev.slackline.engines.geometric.Program.SOURCE;
import static dev.slackline.engines.geometric.RandomPrograms.ones;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slackline.engines.diagnostic.Progress;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
    private static Solver solver(Program program, double length) {
        return new Solver(
                program, program.graph(Pruning.PAPER), length, new Solver.Accuracy(1e-7, 4, 400), Progress.NOBODY);
    }

    /** Sarwar's branch: a mm of wire after each gate, and a load of 100. Sizes are input capacitances in C0, and delays in tau. */
    private static void addBranch(Program program, int stages, double effort) {
        double resistance = 1000 / 8800.0;
        double wire = 150 / 0.74;
        int before = SOURCE;
        for (int stage = 0; stage < stages; stage++) {
            int size = program.add(new Program.Variable(0.01, 1000, stage == 0 ? 1 : 0));
            double load = stage == stages - 1 ? 100 : 0;
            int node = program.add(RandomPrograms.withNoSlew(size, wire + load));
            program.add(new Program.Arc(
                    before, node, 2 + resistance * (wire / 2 + load), effort, 0, stage == 0 ? 0 : resistance));
            if (stage > 0) {
                program.add(new Program.Load(before, size, 1));
            }
            before = node;
        }
        program.add(Program.Arc.end(before, 0));
    }

    @ParameterizedTest
    @CsvSource({"8, 5, 287.360553, 6.000390", "6, 4, 255.283676, 3.175275"})
    void reachesThePublishedDelayOfTwoBalancedBranches(int stages, double thirds, double delay, double firstShare) {
        Program program = new Program();
        addBranch(program, stages, thirds / 3);
        addBranch(program, 8, 4 / 3.0);

        Solver.Solution solution = solver(program, 300).leastDelay(ones(program), 10);

        assertThat(solution.delay()).isCloseTo(delay, withinPercentage(1e-4));
        assertThat(solution.sizes()[0]).isCloseTo(firstShare, within(1e-4));
    }

    /** The middle of three inverters, for which the delay is s + 4 / s. */
    private static Program threeInverters() {
        Program program = new Program();
        int size = program.add(new Program.Variable(0.25, 8, 1));
        program.add(RandomPrograms.withNoSlew(FIXED, 0));
        program.add(RandomPrograms.withNoSlew(size, 4));
        program.add(new Program.Load(0, size, 1));
        program.add(new Program.Arc(SOURCE, 0, 0, 1, 0, 0));
        program.add(new Program.Arc(0, 1, 0, 1, 0, 0));
        program.add(Program.Arc.end(1, 0));
        return program;
    }

    @Test
    void takesTheSmallerRootAndSaysWhenThereIsNone() {
        Solver solver = solver(threeInverters(), 4);
        assertThat(solver.leastDelay(new double[] {7}).sizes()[0]).isCloseTo(2, within(1e-4));

        Solver.Solution atFive = solver.leastCost(new double[] {7}, 5);
        assertThat(atFive.sizes()[0]).isCloseTo(1, within(1e-5));
        assertThat(atFive.price()).isCloseTo(1 / 3.0, within(1e-3));

        assertThat(solver.leastCost(new double[] {1}, 3.9).delay()).isCloseTo(4, within(1e-6));
        Solver.Solution loose = solver.leastCost(new double[] {1}, 20);
        assertThat(loose.sizes()[0]).isCloseTo(0.25, within(1e-9));
        assertThat(loose.price()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void gradientsEqualCentralDifferences(int seed) {
        Random random = new Random(seed);
        Program program = RandomPrograms.of(random, 25);
        Evaluator evaluator =
                new Evaluator(program, seed % 2 == 0 ? program.graph(Pruning.NO_PASS) : program.graph(Pruning.PAPER));
        double[] sizes = random.doubles(program.variables.size(), 1, 6).toArray();
        evaluator.smoothDelay(sizes, 3);
        double[] exact = evaluator.gradient.clone();

        for (int variable = 0; variable < sizes.length; variable++) {
            double[] up = sizes.clone();
            double[] down = sizes.clone();
            up[variable] *= Math.exp(1e-5);
            down[variable] *= Math.exp(-1e-5);
            double slope = (evaluator.smoothDelay(up, 3) - evaluator.smoothDelay(down, 3)) / 2e-5;
            assertThat(exact[variable]).isCloseTo(slope, within(1e-6 * Math.max(0.01, Math.abs(slope))));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void noPointOfAGridIsBetter(int seed) {
        Program program = RandomPrograms.of(new Random(seed), 3);
        Evaluator evaluator = new Evaluator(program, program.graph(Pruning.NO_PASS));
        Solver solver = solver(program, 40);
        double fastest = solver.leastDelay(ones(program)).delay();
        Solver.Solution solved = solver.leastCost(ones(program), 1.1 * fastest);

        double leastDelay = Double.POSITIVE_INFINITY;
        double leastCost = leastDelay;
        int steps = 50;
        for (int point = 0; point < steps * steps * steps; point++) {
            double[] sizes = IntStream.of(point % steps, point / steps % steps, point / steps / steps)
                    .mapToDouble(step -> Math.pow(12, step / (steps - 1.0)))
                    .toArray();
            evaluator.smoothDelay(sizes, 1);
            leastDelay = Math.min(leastDelay, evaluator.delay());
            leastCost = evaluator.delay() <= 1.1 * fastest ? Math.min(leastCost, program.cost(sizes)) : leastCost;
        }
        assertThat(fastest).isBetween(0.995 * leastDelay, leastDelay + 1e-5);
        assertThat(solved.delay()).isLessThan(1.1 * fastest + 1e-4);
        assertThat(solved.cost()).isBetween(0.95 * leastCost, leastCost + 1e-4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void bothWaysOfAskingAnyStartAndThePriceAgree(int seed) {
        Random random = new Random(seed);
        Program program = RandomPrograms.of(random, 16);
        Solver solver = solver(program, 100);
        double delay = 1.08 * solver.leastDelay(ones(program)).delay();
        Solver.Solution cheapest = solver.leastCost(ones(program), delay);

        assertThat(solver.leastDelay(ones(program), cheapest.cost()).delay()).isCloseTo(delay, withinPercentage(0.01));
        for (int start = 0; start < 5; start++) {
            assertThat(solver.leastCost(
                                    random.doubles(program.variables.size(), 1, 12)
                                            .toArray(),
                                    delay)
                            .cost())
                    .isCloseTo(cheapest.cost(), withinPercentage(0.01));
        }
        double saved = solver.leastCost(cheapest.sizes(), delay - 0.2).cost()
                - solver.leastCost(cheapest.sizes(), delay + 0.2).cost();
        assertThat(cheapest.price()).isCloseTo(saved / 0.4, withinPercentage(2));
    }

    /** Six stages of delay 2 that vary by a tenth: the paper's bound for 95% of the chips. */
    @ParameterizedTest
    @CsvSource({"0, 12.8058", "1, 13.9738"})
    void monteCarloAgreesWithTheGaussianBoundOnOnePath(double correlation, double bound) {
        PrunedGraph chain = Pruning.of(
                6, new int[] {SOURCE, 0, 1, 2, 3, 4, 5}, new int[] {0, 1, 2, 3, 4, 5, Program.SINK}, Pruning.NO_PASS);
        double[] delays = {2, 2, 2, 2, 2, 2, 0};

        double[] chips = new DelayVariation(0.1, correlation)
                .sample(
                        chain,
                        delays,
                        delays,
                        new int[] {0, 1, 2, 3, 4, 5, 0},
                        100_000,
                        new SplittableRandom(1),
                        chip -> {});

        assertThat(Arrays.stream(chips).filter(delay -> delay <= bound).count() / 1e5)
                .isCloseTo(0.95, within(0.003));
    }
}
