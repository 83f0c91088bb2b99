package dev.slackline.server.stream;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Lets work start in order of arrival, no more at once than there are cores. Dozens of threads that compute would starve
 * Kafka's and the JIT compiler's. Work that runs long stops counting, so it holds up nothing. Thread-safe.
 */
final class Turnstile {
    private final int width;
    private final long countsForNanos;
    private final ReentrantLock line = new ReentrantLock(true);

    /** When each piece that is running began, oldest first. */
    private final Deque<AtomicLong> running = new ArrayDeque<>();

    Turnstile(int width, Duration countsFor) {
        this.width = width;
        countsForNanos = countsFor.toNanos();
    }

    <T> T pass(Callable<T> work) throws Exception {
        AtomicLong start = enter();
        try {
            return work.call();
        } finally {
            leave(start);
        }
    }

    private AtomicLong enter() throws InterruptedException {
        line.lockInterruptibly();
        try {
            return awaitRoom();
        } finally {
            line.unlock();
        }
    }

    private synchronized AtomicLong awaitRoom() throws InterruptedException {
        while (running.size() >= width) {
            long left = running.element().get() + countsForNanos - System.nanoTime();
            if (left > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } else {
                running.remove();
            }
        }
        AtomicLong start = new AtomicLong(System.nanoTime());
        running.add(start);
        return start;
    }

    private synchronized void leave(AtomicLong start) {
        running.remove(start);
        notifyAll();
    }
}
