package dev.slackline.server.stream;

import dev.slackline.server.cluster.Cluster;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The threads that may block. An outcome comes back on the event loop of the verticle that asked. */
final class Workers implements Scheduler {
    /** How many sessions can compute at once. */
    private static final int SESSION_THREADS = 64;

    /** A load takes as long as it takes: Vert.x should not report it as a blocked thread. */
    private static final int PATIENCE_DAYS = 365;

    private final WorkerExecutor sessions;
    private final WorkerExecutor kafka;

    Workers(Vertx vertx) {
        sessions = vertx.createSharedWorkerExecutor("slackline-session", SESSION_THREADS, PATIENCE_DAYS, TimeUnit.DAYS);
        kafka = vertx.createSharedWorkerExecutor(
                "slackline-kafka", 3 * Cluster.PARTITIONS, PATIENCE_DAYS, TimeUnit.DAYS);
    }

    @Override
    public <T> void compute(Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise) {
        run(sessions, work, then, otherwise);
    }

    @Override
    public <T> void io(Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise) {
        run(kafka, work, then, otherwise);
    }

    /** A fault in {@code then} leaves the books half kept, which is as bad as a fault in the work. */
    private static <T> void run(
            WorkerExecutor executor, Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise) {
        executor.executeBlocking(work, false)
                .map(result -> {
                    then.accept(result);
                    return true;
                })
                .onFailure(otherwise::accept);
    }
}
