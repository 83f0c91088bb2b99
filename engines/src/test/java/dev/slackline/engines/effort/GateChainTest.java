package dev.slackline.engines.effort;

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

/** Capacitances are in those of the unit inverter, and delays in tau. */
class GateChainTest {
    static final Wire NO_WIRE = pi(0, 0, 0);

    /** A millimetre of the dissertation's intermediate layer, against its inverter of 8,800 ohm and 0.74 fF. */
    static final Wire MILLIMETRE = pi(1000 / 8800.0, 150 / 0.74, 0);

    static Gate gate(double logicalEffort, double parasitic) {
        return new Gate(new LinearFit(0, logicalEffort), 1, parasitic, 0, 1e-6, 1e6);
    }

    /** With half its capacitance at either end, and a side load at the near one. */
    static Wire pi(double resistance, double capacitance, double sideLoad) {
        return new Wire(resistance, capacitance + sideLoad, resistance * capacitance / 2);
    }

    static GateChain.Link randomLink(Random random) {
        double least = 0.2 + random.nextDouble() * (random.nextInt(8) == 0 ? 30 : 1);
        boolean twoStages = random.nextInt(5) == 0;
        Gate gate = new Gate(
                twoStages ? new LinearFit(1.5, 0.1 * random.nextInt(2)) : new LinearFit(0, 1 + random.nextDouble()),
                0.5 + random.nextDouble(),
                3 * random.nextDouble(),
                twoStages ? 0.3 * random.nextInt(2) : 0,
                least,
                least * (random.nextInt(4) == 0 ? 3 : 200));
        return new GateChain.Link(gate, pi(0.1 * random.nextDouble(), 20 * random.nextDouble(), 5 * random.nextInt(2)));
    }

    @Test
    void isLogicalEffortWithoutWires() {
        double[] efforts = {1, 4 / 3.0, 5 / 3.0, 4 / 3.0};
        List<Gate> gates =
                List.of(gate(1, 1).fixedAt(10), gate(efforts[1], 2), gate(efforts[2], 2), gate(efforts[3], 2));

        GateChain.Sizing best = new GateChain(
                        0,
                        gates.stream()
                                .map(gate -> new GateChain.Link(gate, NO_WIRE))
                                .toList(),
                        1000)
                .best();

        assertThat(best.delay())
                .isCloseTo(4 * StrictMath.pow(8000 / 27.0, 0.25) + 7, within(1e-9))
                .isCloseTo(23.595546, within(1e-6));
        assertThat(IntStream.range(0, 4)
                        .mapToDouble(at -> efforts[at] * best.sizes().getDouble(at))
                        .toArray())
                .containsExactly(new double[] {10, 41.489, 129.099, 321.371}, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"3, 42.23", "4, 36.58", "5, 32.71"})
    void settlesAtTheLongWireLimit(int thirds, double size) {
        List<GateChain.Link> links = Collections.nCopies(21, new GateChain.Link(gate(thirds / 3.0, 2), MILLIMETRE));

        assertThat(new GateChain(1, links, 100).best().sizes().getDouble(10)).isCloseTo(size, within(0.005));
    }

    /** Equation 5.38 says that the two are equal at a free gate. At a limit, the gate must press against it. */
    @Test
    void spendsAsLongOnEachFreeGatesInputAsOnItsOutput() {
        int[] seen = new int[3];
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            List<GateChain.Link> links = Stream.generate(() -> randomLink(random))
                    .limit(1 + seed % 12)
                    .toList();
            GateChain chain = new GateChain(random.nextDouble(), links, 200 * random.nextDouble());
            double[] sizes = chain.best().sizes().toDoubleArray();
            double upstream = chain.source();
            for (int at = 0; at < sizes.length; at++) {
                Gate gate = links.get(at).gate();
                double next = at + 1 == sizes.length
                        ? chain.load()
                        : links.get(at + 1).gate().capacitance().at(sizes[at + 1]);
                double input = (upstream * gate.capacitance().perSize() + gate.growth()) * sizes[at];
                double output = gate.resistance()
                        / sizes[at]
                        * (next + links.get(at).wire().capacitance());
                assertThat(sizes[at]).isBetween(gate.least(), gate.most());
                if (sizes[at] == gate.least()) {
                    assertThat(input).isGreaterThan(output);
                    seen[0]++;
                } else if (sizes[at] == gate.most()) {
                    assertThat(input).isLessThan(output);
                    seen[1]++;
                } else {
                    assertThat(input).isCloseTo(output, withinPercentage(1e-5));
                    seen[2]++;
                }
                upstream = gate.resistance() / sizes[at] + links.get(at).wire().resistance();
            }
        }
        assertThat(seen).doesNotContain(0);
    }

    @Test
    void chargesASideLoadToTheGateAndNotToTheWire() {
        GateChain chain = new GateChain(0, List.of(new GateChain.Link(gate(1, 1).fixedAt(2), pi(0.5, 4, 6))), 10);

        assertThat(chain.best().delay()).isEqualTo(1 + (4 + 6 + 10) / 2.0 + 0.5 * (2 + 10));
    }
}
