package dev.slackline.loadtest.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.loadtest.report.Report;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeapTrendTest {
    private static final int READINGS_IN_A_LIFE = 12;

    private static String judge(int readings, IntToDoubleFunction megabytes) {
        Report report = new Report("");
        HeapTrend.report(
                report,
                IntStream.range(0, readings)
                        .mapToObj(at -> new HeapTrend.Reading(at / READINGS_IN_A_LIFE, megabytes.applyAsDouble(at)))
                        .toList());
        return report.text();
    }

    @Test
    void warmUpAndASpikeAreNoLeak() {
        assertThat(judge(60, at -> at < 2 ? 40 : at == 58 ? 900 : 100)).endsWith(": met\n");
    }

    @Test
    void growthAcrossRestartsIsOne() {
        assertThat(judge(60, at -> 100 + at))
                .contains("151.5 MB late, 119.5 MB early")
                .endsWith("NOT MET\n");
    }

    @Test
    void soIsGrowthThatEachRestartTakesAway() {
        assertThat(judge(60, at -> 100 + 5 * (at % READINGS_IN_A_LIFE))).endsWith("NOT MET\n");
    }

    @Test
    void aFewReadingsProveNothing() {
        assertThat(judge(5, at -> 100)).contains("NOT JUDGED");
    }
}
