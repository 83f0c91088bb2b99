package dev.slackline.server.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TurnstileTest {
    @Test
    void noMoreRunAtOnceThanItIsWide() {
        Turnstile turnstile = new Turnstile(2, Duration.ofDays(1));
        AtomicInteger running = new AtomicInteger();
        Callable<Integer> work = () -> {
            int seen = running.incrementAndGet();
            Thread.sleep(2);
            running.decrementAndGet();
            return seen;
        };

        List<CompletableFuture<Integer>> all =
                IntStream.range(0, 40).mapToObj(each -> start(turnstile, work)).toList();

        assertThat(all).map(CompletableFuture::join).allMatch(seen -> seen <= 2);
    }

    @Test
    void workThatRunsLongHoldsUpNothing() throws Exception {
        Turnstile turnstile = new Turnstile(1, Duration.ofMillis(5));
        CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Integer> second = new CompletableFuture<>();
        CompletableFuture<Integer> first = start(turnstile, () -> {
            started.countDown();
            return second.get();
        });
        started.await();

        turnstile.pass(() -> second.complete(7));

        assertThat(first.get()).isEqualTo(7);
    }

    private static CompletableFuture<Integer> start(Turnstile turnstile, Callable<Integer> work) {
        CompletableFuture<Integer> outcome = new CompletableFuture<>();
        new Thread(() -> {
                    try {
                        outcome.complete(turnstile.pass(work));
                    } catch (Exception e) {
                        outcome.completeExceptionally(e);
                    }
                })
                .start();
        return outcome;
    }
}
