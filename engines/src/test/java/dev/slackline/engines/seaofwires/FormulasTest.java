package dev.slackline.engines.seaofwires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.library.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's equations and fits, against worked examples, data made from known constants, and brute force. */
class FormulasTest {
    private static final double[] SLEWS = {2, 6, 18, 50, 120, 300};
    private static final double[] LOADS = {1, 2, 4, 8, 16, 32};

    private static Table table(DoubleBinaryOperator value) {
        return new Table(
                SLEWS,
                LOADS,
                IntStream.range(0, 36)
                        .mapToDouble(at -> value.applyAsDouble(SLEWS[at / 6], LOADS[at % 6]))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"0.839,0.77,0.25,20,24.981", "0.206,0.66,0.33,20,13.181", "0.839,0.77,0.25,4.9,10"})
    void aSlowInputAddsThePapersCorrection(double kt, double a, double b, double slew, double delay) {
        assertThat(new SlewTerm(kt, a, b, 5, 0).corrected(10, slew)).isCloseTo(delay, within(5e-4));
    }

    @Test
    void thePapersCorrectionJumpsAndTheContinuousOneDoesNot() {
        assertThat(new SlewTerm(0.839, 0.77, 0.25, 5, 0).corrected(1, 5)).isCloseTo(3.90, within(5e-3));
        assertThat(new SlewTerm(0.839, 0.77, 0.25, 5, 5).corrected(1, 5)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"4,1,2.5", "1,1,1", "0,1,1", "4,0,3"})
    void aGateDropsTheLoadThatTheNextOneCounts(int loads, int countedTwice, double delay) {
        assertThat(StaticDelay.gate(1, 3, loads, countedTwice)).isEqualTo(delay);
    }

    @Test
    void theStaticDelayIsTheGateAndBothWires() {
        StaticDelay delay = new StaticDelay(2.5, new WireTerm(0.5, 1, 3), new WireTerm(0.25, 2, 4));
        assertThat(delay.at(2, 4)).isEqualTo(2.5 + 1 + 3);
        assertThat(delay.at(3, 2)).isEqualTo(2.5 + 2.5 + 0.5);
    }

    @Test
    void theWireFitTakesOverHalfWayUpToItsLine() {
        // Less the last slope, 1, these are 0, 1, 3, 4 and 4.
        assertThat(WireTerm.fit(new double[] {0, 1, 2, 4, 8}, new double[] {0, 2, 5, 8, 12}))
                .isEqualTo(new WireTerm(1, 4, 1.5));
    }

    @Test
    void theWiresLineTouchesTheSamplesFromAbove() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double[] lengths = new double[2 + random.nextInt(7)];
            double[] added = new double[lengths.length];
            for (int index = 1; index < lengths.length; index++) {
                lengths[index] = lengths[index - 1] + 0.1 + 5 * random.nextDouble();
                added[index] = added[index - 1] + 6 * random.nextDouble() - 1;
            }
            WireTerm term = WireTerm.fit(lengths, added);
            assertThat(IntStream.range(0, lengths.length)
                            .mapToDouble(index -> term.offset() + term.slope() * lengths[index] - added[index])
                            .min()
                            .orElseThrow())
                    .isCloseTo(0, within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.839,0.77,0.25", "0.206,0.66,0.33", "-0.05,1.21,-0.4"})
    void bothFitsRecoverTheConstants(double kt, double a, double b) {
        List<SlewFit.Sample> samples = new ArrayList<>();
        for (int slew = 5; slew <= 165; slew += 20) {
            for (int delay = 1; delay <= 17; delay++) {
                double measured = delay + kt * Math.pow(slew, a) * Math.pow(delay, b);
                samples.add(new SlewFit.Sample(slew, delay, measured, delay));
            }
        }
        for (SlewFit fit : List.of(SlewFit.byLeastSpread(samples), SlewFit.byLeastSquares(samples))) {
            assertThat(new double[] {fit.kt(), fit.a(), fit.b(), fit.misfit()})
                    .containsExactly(new double[] {kt, a, b, 0}, within(1e-6));
        }
    }

    @Test
    void theSpreadIsAShareOfTheMean() {
        // No exponents can tell these apart, and their constants are 1 and 3.
        SlewFit fit = SlewFit.byLeastSpread(List.of(new SlewFit.Sample(1, 1, 2, 1), new SlewFit.Sample(1, 1, 4, 1)));
        assertThat(List.of(fit.kt(), fit.misfit())).containsExactly(2.0, 0.5);
    }

    @Test
    void theSearchDoesAsWellAsAScanOfTheGrid() {
        Random random = new Random(2);
        for (int trial = 0; trial < 4; trial++) {
            double share = 0.3 * random.nextDouble();
            List<SlewFit.Sample> samples = new TableFit(
                            table((slew, load) -> Math.hypot(5 + 3 * load, share * slew) + Math.sqrt(slew * load)))
                    .samples();
            double least = Double.POSITIVE_INFINITY;
            for (int a = 10; a <= 150; a += 4) {
                for (int b = -150; b <= 150; b += 4) {
                    least = Math.min(least, misfit(samples, a / 100.0, b / 100.0));
                }
            }
            SlewFit fit = SlewFit.byLeastSquares(samples);
            assertThat(misfit(samples, fit.a(), fit.b()))
                    .isCloseTo(fit.misfit(), within(1e-9))
                    .isLessThan(1.01 * least);
        }
    }

    /** The distance from the wanted vector to the line through the shape's. */
    private static double misfit(List<SlewFit.Sample> samples, double a, double b) {
        double along = 0;
        double shapes = 0;
        double all = 0;
        for (SlewFit.Sample sample : samples) {
            double shape = Math.pow(sample.slew(), a) * Math.pow(sample.staticDelay(), b) / sample.scale();
            double wanted = (sample.measured() - sample.staticDelay()) / sample.scale();
            along += shape * wanted;
            shapes += shape * shape;
            all += wanted * wanted;
        }
        return Math.sqrt((all - along * along / shapes) / samples.size());
    }

    @Test
    void theTimersTablesHoldTheFormulas() {
        Table library = table((slew, load) -> 7 + 3 * load + 0.4 * Math.pow(slew - 2, 0.8) * Math.sqrt(7 + 3 * load));
        Table statics = SeaOfWires.STATIC.table(library);
        Table dynamics = SeaOfWires.DYNAMIC.table(library);
        for (double load : LOADS) {
            for (double slew : SLEWS) {
                assertThat(statics.lookup(slew, load)).isCloseTo(7 + 3 * load, within(1e-9));
                assertThat(dynamics.lookup(slew, load)).isCloseTo(library.lookup(slew, load), within(1e-9));
            }
            assertThat(dynamics.lookup(0.5, load)).isCloseTo(7 + 3 * load, within(1e-9));
        }
    }

    @Test
    void oddTablesGiveFiniteValues() {
        assertThat(SeaOfWires.DYNAMIC
                        .table(new Table(new double[] {0}, new double[] {0}, new double[] {4}))
                        .lookup(50, 9))
                .isEqualTo(4);
        Table negative = SeaOfWires.DYNAMIC.table(table((slew, load) -> load - 4 - 0.1 * (slew - 2)));
        assertThat(negative.lookup(2, 1)).isEqualTo(-3);
        assertThat(negative.lookup(300, 1)).isCloseTo(-32.8, within(1e-6));
    }
}
