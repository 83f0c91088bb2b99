package dev.slackline.engines.effort;

import static dev.slackline.engines.effort.GateChainTest.MILLIMETRE;
import static dev.slackline.engines.effort.GateChainTest.NO_WIRE;
import static dev.slackline.engines.effort.GateChainTest.gate;
import static dev.slackline.engines.effort.GateChainTest.randomLink;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slackline.engines.families.LinearFit;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the units of {@link GateChainTest}. */
class ForkTest {
    private static final double NAND = 4 / 3.0;
    private static final double NOR = 5 / 3.0;
    private static final GateChain UNIT_INVERTER =
            new GateChain(0, List.of(new GateChain.Link(gate(1, 0).fixedAt(1), NO_WIRE)), 0);

    private static Fork.Branch wired(double effort, int stages) {
        return new Fork.Branch(
                new GateChain(0, Collections.nCopies(stages, new GateChain.Link(gate(effort, 2), MILLIMETRE)), 100), 0);
    }

    private static Fork.Branch inverter(double least, double most, double required) {
        Gate gate = new Gate(new LinearFit(0, 1), 1, 0, 0, least, most);
        return new Fork.Branch(new GateChain(0, List.of(new GateChain.Link(gate, NO_WIRE)), 64), required);
    }

    private static double[] capacitances(Fork.Split split) {
        return split.shares().stream().mapToDouble(Fork.Share::capacitance).toArray();
    }

    private static void assertBalanced(Fork.Split split, double delay, double first) {
        assertThat(capacitances(split)).containsExactly(new double[] {first, 10 - first}, within(1e-6));
        assertThat(split.shares())
                .allSatisfy(share -> assertThat(share.sizing().delay()).isCloseTo(delay, within(1e-6)));
    }

    @Test
    void balancesEightNorsAgainstEightNands() {
        Fork.Split split = new Fork(UNIT_INVERTER, List.of(wired(NOR, 8), wired(NAND, 8))).balance(10);

        assertBalanced(split, 287.360553, 6.000390);
        assertThat(split.shares()
                        .get(0)
                        .sizing()
                        .sizes()
                        .doubleStream()
                        .map(size -> NOR * size)
                        .toArray())
                .containsExactly(
                        new double[] {6.000, 32.871, 51.036, 54.130, 54.488, 54.574, 55.024, 59.206}, within(1e-3));
    }

    @Test
    void balancesSixNandsAgainstEight() {
        assertBalanced(
                new Fork(UNIT_INVERTER, List.of(wired(NAND, 6), wired(NAND, 8))).balance(10), 255.283676, 3.175275);
    }

    @Test
    void findsABudgetOutsideTheStartingBracket() {
        Fork fork = new Fork(UNIT_INVERTER, Collections.nCopies(2, inverter(1e-6, 1e6, 0)));

        assertThat(fork.balance(16).slack()).isCloseTo(-24, within(1e-9));
        assertThat(fork.best().budget()).isCloseTo(Math.sqrt(128), within(1e-4));
        assertThat(fork.best().slack()).isCloseTo(-2 * Math.sqrt(128), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"1e-3, 1e-3", "0.9, 1.1", "999, 1000", "3, 3", "1e9, 1e9"})
    void searchesItsWayToALeastPointOrALimit(double least, double start) {
        for (double target : new double[] {least, 1, 50}) {
            assertThat(FivePointSearch.least(at -> at / target + target / at, start, start, 0.01, 1000))
                    .isCloseTo(Math.max(0.01, Math.min(1000, target)), withinPercentage(0.01));
        }
    }

    @Test
    void balancesSlackAndNotDelay() {
        Fork.Split split = new Fork(UNIT_INVERTER, List.of(inverter(1, 99, 30), inverter(1, 99, 54))).balance(10);

        assertThat(capacitances(split)).containsExactly(new double[] {8, 2}, within(1e-8));
        assertThat(split.slack()).isCloseTo(30 - 10 - 8, within(1e-8));
    }

    @Test
    void clampsToTheLimitsAndSharesTheRest() {
        Fork fork = new Fork(
                UNIT_INVERTER, List.of(inverter(1, 2, 0), inverter(1, 9, 0), inverter(1, 9, 0), inverter(3, 9, 500)));

        assertThat(capacitances(fork.balance(13))).containsExactly(new double[] {2, 4, 4, 3}, within(1e-8));
        assertThat(capacitances(fork.balance(1))).containsExactly(1, 1, 1, 3);
        assertThat(capacitances(fork.balance(1000))).containsExactly(2, 9, 9, 9);
        assertThat(capacitances(fork.best())).containsExactly(new double[] {2, 2, 2, 3}, within(1e-6));
    }

    @Test
    void takesABranchWithNoGate() {
        Fork.Branch register = new Fork.Branch(new GateChain(0.5, List.of(), 2), 0);

        Fork.Split best = new Fork(UNIT_INVERTER, List.of(register, inverter(0.1, 99, 31))).best();

        assertThat(capacitances(best)).containsExactly(new double[] {2, 2}, within(1e-6));
        assertThat(best.slack()).isCloseTo(-5, within(1e-6));
    }

    @Test
    void reachesTheOptimumOfRandomForks() {
        int balanced = 0;
        for (int seed = 0; seed < 42; seed++) {
            Random random = new Random(seed);
            GateChain trunk = new GateChain(1, links(random), 3 * random.nextDouble());
            List<Fork.Branch> branches = Stream.generate(() -> new Fork.Branch(
                            new GateChain(0.2 * random.nextDouble(), links(random), 200 * random.nextDouble()),
                            -10 * random.nextDouble()))
                    .limit(2 + seed % 7)
                    .toList();

            Fork.Split best = new Fork(trunk, branches).best();

            ForkOptimum optimum = new ForkOptimum(trunk, branches);
            assertThat(optimum.lateness(best)).as("seed %d", seed).isCloseTo(-best.slack(), within(1e-9));
            double bound = optimum.lowerBound();
            assertThat(-best.slack()).as("seed %d", seed).isBetween(bound - 1e-6, 1.001 * bound);
            double[] free = IntStream.range(0, branches.size())
                    .filter(at -> isFree(branches.get(at).chain(), best.shares().get(at)))
                    .mapToDouble(at -> best.shares().get(at).slack())
                    .toArray();
            for (int at = 1; at < free.length; at++, balanced++) {
                assertThat(free[at]).as("seed %d", seed).isCloseTo(free[0], within(1e-6));
            }
        }
        assertThat(balanced).isGreaterThan(40);
    }

    private static List<GateChain.Link> links(Random random) {
        return Stream.generate(() -> randomLink(random))
                .limit(1 + random.nextInt(3))
                .toList();
    }

    private static boolean isFree(GateChain chain, Fork.Share share) {
        double size = share.sizing().sizes().getDouble(0);
        return size > chain.links().get(0).gate().least()
                && size < chain.best().sizes().getDouble(0);
    }
}
