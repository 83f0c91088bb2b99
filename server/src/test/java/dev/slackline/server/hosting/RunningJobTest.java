package dev.slackline.server.hosting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.wire.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class RunningJobTest {
    private static final long SECOND = 1_000_000_000;

    private final RunningJob job = new RunningJob();

    private Monitor start(Duration limit) {
        return job.monitor(
                new ConsumerRecord<>(Topics.EDITS, 0, 0, "s".getBytes(UTF_8), new byte[0]), "s", "j", limit, List::of);
    }

    @Test
    void onlyTheLatestStepIsReportedAndThenAgainAsAHeartbeat() throws IOException {
        Monitor monitor = start(Duration.ofHours(1));
        assertThat(job.takeProgress(0)).isEmpty();

        IntStream.range(0, 100).forEach(done -> monitor.proceed("rows", done, 100));

        assertThat(EventReader.read(job.takeProgress(0).get(0).value(), null))
                .isEqualTo(new Event.Progress("s", "j", "rows", 99, 100));
        assertThat(job.takeProgress(SECOND)).isEmpty();
        assertThat(job.takeProgress(3 * SECOND)).hasSize(1);
    }

    @Test
    void aJobPastItsLimitIsStopped() {
        Monitor monitor = start(Duration.ofSeconds(-1));

        assertThatThrownBy(() -> monitor.proceed("rows", 0, 1))
                .isInstanceOfSatisfying(
                        InputException.class,
                        refusal -> assertThat(refusal.code()).isEqualTo("time_limit"))
                .hasMessageContaining("job_seconds");
    }
}
