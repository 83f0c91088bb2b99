package dev.slackline.engines.screening;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankingTest {
    @Test
    void correlationIsSpearmans() {
        // The ranks differ by 1, 1, 0, 1 and 1: 1 - 6 * 4 / (5 * 24).
        assertThat(Ranking.correlation(new double[] {1, 2, 3, 4, 50}, new double[] {0, -9, 3, 8, 7}))
                .isCloseTo(0.8, within(1e-12));
        // Ranks 1, 2, 3 against 1.5, 1.5, 3.
        assertThat(Ranking.correlation(new double[] {1, 2, 3}, new double[] {5, 5, 6}))
                .isCloseTo(Math.sqrt(3) / 2, within(1e-12));
        assertThat(Ranking.correlation(new double[] {1}, new double[] {2})).isNaN();
    }

    @Test
    void theWorstTenthCountsTiesAsKept() {
        double[] exact = IntStream.range(0, 20).asDoubleStream().toArray();
        double[] coarse = exact.clone();
        coarse[7] = -1;
        assertThat(Ranking.worstTenthKept(exact, coarse)).isEqualTo(0.5);
        exact[7] = 1;
        assertThat(Ranking.worstTenthKept(exact, coarse)).isEqualTo(1);
    }
}
