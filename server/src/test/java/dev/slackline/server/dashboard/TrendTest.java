package dev.slackline.server.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import org.junit.jupiter.api.Test;

class TrendTest {
    private static SessionStatus at(long revision, double slack) {
        return new SessionStatus("s", revision, new Summary(slack, 2 * slack, 1), new Summary(null, 0, 0));
    }

    @Test
    void aDayOfEditsStaysSmallAndCoveredFromEndToEnd() {
        Trend trend = new Trend();
        int samples = 24 * 3600 * 2 / 10;
        for (int sample = 0; sample <= samples; sample++) {
            trend.add(at(50_000L * sample, -sample), 5000L * sample);
        }

        Trend.Columns columns = trend.columns();
        assertThat(columns.time())
                .hasSize(Trend.MOST_POINTS)
                .isSorted()
                .startsWith(0.0)
                .endsWith(86_395.0, 86_400.0);
        for (int index = 1; index < columns.time().size(); index++) {
            assertThat(columns.time().get(index) - columns.time().get(index - 1))
                    .isLessThan(864);
            assertThat(columns.setup().get(index)).isEqualTo(-columns.time().get(index) / 5);
        }
        assertThat(trend.row().rate()).isEqualTo(10_000);
        assertThat(columns.hold()).allMatch(slack -> slack.isNaN());
    }

    @Test
    void aSessionAtRestAddsNoPointAndOneOpenedAnewForgetsItsNamesake() {
        Trend trend = new Trend();
        for (int second = 0; second < 10; second++) {
            trend.add(at(Math.min(second, 2), -7), 1000L * second);
        }
        assertThat(trend.columns().time()).containsExactly(0.0, 1.0, 2.0);
        assertThat(trend.row().rate()).isZero();

        trend.add(at(0, -9), 10_000);
        assertThat(trend.columns().setup()).containsExactly(-9.0);
        assertThat(trend.row().rate()).isZero();
    }
}
