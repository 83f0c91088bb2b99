package dev.slackline.loadtest.traffic;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Work that recurs beside the traffic, each kind on a thread of its own. Closing throws what any of it threw. */
final class Schedule implements AutoCloseable {
    @FunctionalInterface
    interface Task {
        /** Takes the seconds since the schedule began. */
        void run(double now) throws IOException, InterruptedException;
    }

    private final long start = System.nanoTime();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final List<Thread> threads = new ArrayList<>();
    private volatile @Nullable Exception failure;

    /** Runs a task at each multiple of {@code period} seconds below {@code end}, bar those that it is still busy at. */
    void every(int period, int end, Task task) {
        Thread thread = new Thread(() -> {
            try {
                for (long due = period;
                        due < end && !stopped.await((long) ((due - now()) * 1e9), TimeUnit.NANOSECONDS);
                        due = Math.max(due, (long) now() / period * period) + period) {
                    task.run(now());
                }
            } catch (IOException | InterruptedException | RuntimeException e) {
                failure = e;
            }
        });
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    /** Waits for the tasks that are under way, and returns the seconds at which it was called. */
    double stop() throws InterruptedException {
        double end = now();
        stopped.countDown();
        for (Thread thread : threads) {
            thread.join();
        }
        return end;
    }

    private double now() {
        return (System.nanoTime() - start) / 1e9;
    }

    @Override
    public void close() throws IOException {
        stopped.countDown();
        Exception failed = failure;
        if (failed != null) {
            throw failed instanceof IOException io ? io : new IOException(failed);
        }
    }
}
