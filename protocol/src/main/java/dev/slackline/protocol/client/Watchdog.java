package dev.slackline.protocol.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells a slow answer from none. A load may take minutes, so silence alone is borne for long; a server that does not
 * answer over HTTP either is given only the time that a restart takes. One thread calls it.
 */
final class Watchdog {
    private static final Duration LONGEST_OUTAGE = Duration.ofSeconds(30);
    private static final long PROBE_EVERY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final Duration LONGEST_FIRST_WAIT = Duration.ofSeconds(15);

    private final ServerHttp http;
    private final Duration timeout;
    private long answeredAt = System.nanoTime();
    private long aliveAt = answeredAt;
    private long probedAt = answeredAt;
    private int repeats;
    private @Nullable CompletableFuture<Boolean> probe;

    Watchdog(ServerHttp http, Duration timeout) {
        this.http = http;
        this.timeout = timeout;
    }

    /** How long a server or a broker may be out of reach. */
    Duration outage() {
        return timeout.compareTo(LONGEST_OUTAGE) < 0 ? timeout : LONGEST_OUTAGE;
    }

    /** An answer or a job's progress came, or nothing is expected of the server. */
    void satisfied() {
        answeredAt = System.nanoTime();
        aliveAt = answeredAt;
        repeats = 0;
    }

    /** True once for each time that the silence doubles. Call it after {@link #check}. */
    boolean isTimeToSendAgain() {
        long firstWait = Math.min(LONGEST_FIRST_WAIT.toNanos(), timeout.toNanos() / 4);
        boolean due = (System.nanoTime() - answeredAt) >> repeats > firstWait;
        repeats += due ? 1 : 0;
        return due;
    }

    /** Throws once the server has been out of reach, or an answer has been due, for too long. */
    void check(boolean answerDue) {
        long now = System.nanoTime();
        if (probe != null && probe.isDone()) {
            aliveAt = probe.join() ? now : aliveAt;
            probe = null;
        }
        if (probe == null && now - Math.max(aliveAt, probedAt) > Math.min(PROBE_EVERY_NANOS, outage().toNanos() / 4)) {
            probe = http.probe();
            probedAt = now;
        }
        answeredAt = answerDue ? answeredAt : now;
        String caveat = answerDue ? " Requests without an answer may still be applied." : "";
        if (now - aliveAt > outage().toNanos()) {
            throw new ClientException(
                    "The server at " + http.server() + " has been out of reach for " + outage().toSeconds() + " s."
                            + caveat,
                    null);
        }
        if (now - answeredAt > timeout.toNanos()) {
            throw new ClientException(
                    "No answer from the server at " + http.server() + " in " + timeout.toSeconds() + " s." + caveat,
                    null);
        }
    }
}
