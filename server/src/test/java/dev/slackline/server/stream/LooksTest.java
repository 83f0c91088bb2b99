package dev.slackline.server.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.server.view.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LooksTest {
    private static final long MS = 1_000_000;
    private static final View VIEW = new View("s", false, null, false, false, null, null, null, null);

    private long now;
    private final Looks looks = new Looks(() -> now);

    /** Browsers that ask again at once, for a minute of a made-up clock. Returns the time spent on each. */
    private long[] simulate(int browsers, long lookTime, boolean streaming, boolean waitsForAnswers) {
        long[] spent = new long[browsers];
        for (int browser = 0; browser < browsers; browser++) {
            ask(spent, browser, lookTime);
        }
        while (now < 60_000 * MS) {
            if (looks.isDue(streaming)) {
                looks.serveOne(streaming, view -> {
                    now += lookTime;
                    return new byte[0];
                });
            } else {
                now += MS;
            }
            if (streaming || waitsForAnswers) {
                looks.used();
            }
        }
        return spent;
    }

    private void ask(long[] spent, int browser, long lookTime) {
        CompletableFuture<byte[]> frame = new CompletableFuture<>();
        looks.add(new Looks.Look(VIEW, frame));
        var unused = frame.thenRun(() -> {
            spent[browser] += lookTime;
            ask(spent, browser, lookTime);
        });
    }

    @ParameterizedTest
    @CsvSource({"1, 1, true", "1, 100, true", "30, 8, true", "3, 8, false"})
    void aSessionInUseGivesOnePartInTwentyAndSharesItEvenly(int browsers, long lookMs, boolean streaming) {
        long[] spent = simulate(browsers, lookMs * MS, streaming, !streaming);

        assertThat((double) Arrays.stream(spent).sum() / now).isCloseTo(0.05, within(0.002));
        assertThat(Arrays.stream(spent).max().orElseThrow()
                        - Arrays.stream(spent).min().orElseThrow())
                .isLessThanOrEqualTo(lookMs * MS);
    }

    @Test
    void anIdleSessionDoesNotRest() {
        assertThat(simulate(1, 50 * MS, false, false)[0]).isEqualTo(now);
    }

    @Test
    void aLookThatWasGivenUpIsNotDrawn() {
        List<View> drawn = new ArrayList<>();
        looks.add(new Looks.Look(VIEW, CompletableFuture.completedFuture(new byte[0])));
        looks.serveOne(false, view -> new byte[drawn.add(view) ? 1 : 0]);

        assertThat(drawn).isEmpty();
        assertThat(looks.isEmpty()).isTrue();
    }
}
