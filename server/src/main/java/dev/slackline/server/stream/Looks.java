package dev.slackline.server.stream;

import dev.slackline.server.view.View;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * The browsers that wait to look at one session. While it has requests to answer, looks get one part in twenty of its time,
 * however many browsers there are and whatever they ask. Thread-safe. Times are in ns, from any origin.
 */
final class Looks {
    private static final int REST_FACTOR = 19;

    /** So that one slow look, such as the first, does not blind the page for minutes. */
    private static final long LONGEST_REST = TimeUnit.SECONDS.toNanos(10);

    /** A client that waits for each answer leaves the session idle between them, and is slowed all the same. */
    private static final long IN_USE_FOR = TimeUnit.MILLISECONDS.toNanos(500);

    /** The frame is JSON. One that is done already has been given up. */
    record Look(View view, CompletableFuture<byte[]> frame) {}

    private final LongSupplier clock;
    private final Queue<Look> waiting = new ConcurrentLinkedQueue<>();
    private volatile long restedAt;
    private volatile long idleAt;

    Looks(LongSupplier clock) {
        this.clock = clock;
        restedAt = clock.getAsLong();
        idleAt = restedAt;
    }

    void add(Look look) {
        waiting.removeIf(other -> other.frame().isDone());
        waiting.add(look);
    }

    /** Tells it that the session has just answered requests. */
    void used() {
        idleAt = clock.getAsLong() + IN_USE_FOR;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    boolean isInUse() {
        return clock.getAsLong() - idleAt < 0;
    }

    boolean isDue(boolean requestsWait) {
        return !waiting.isEmpty() && (clock.getAsLong() - restedAt >= 0 || !(requestsWait || isInUse()));
    }

    /** On the session's thread. */
    void serveOne(boolean requestsWait, Function<View, byte[]> draw) {
        Look look = waiting.poll();
        if (look != null && !look.frame().isDone()) {
            boolean idle = !requestsWait && !isInUse();
            long start = clock.getAsLong();
            byte[] frame = draw.apply(look.view());
            long end = clock.getAsLong();
            restedAt = end + (idle ? 0 : Math.min(LONGEST_REST, REST_FACTOR * (end - start)));
            look.frame().complete(frame);
        }
    }

    /** For frames that cost the session nothing. */
    void serveAll(Function<View, byte[]> draw) {
        for (Look look = waiting.poll(); look != null; look = waiting.poll()) {
            look.frame().complete(draw.apply(look.view()));
        }
    }
}
