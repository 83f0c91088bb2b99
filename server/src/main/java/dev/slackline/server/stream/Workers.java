package dev.slackline.server.stream;

import dev.slackline.server.cluster.Cluster;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The threads that may block. An outcome comes back on the event loop of the verticle that asked. */
final class Workers implements Scheduler {
    /** How many sessions can be in a long turn at once. */
    private static final int SESSION_THREADS = 64;

    /** How many can be in a job at once. */
    private static final int JOB_THREADS = 64;

    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final WorkerExecutor turns;
    private final WorkerExecutor jobs;
    private final WorkerExecutor restores;
    private final WorkerExecutor commits;
    private final WorkerExecutor kafka;
    private final Turnstile turnstile = new Turnstile(CORES, Duration.ofMillis(20));
    private final Turnstile restoring = new Turnstile(CORES, Duration.ofSeconds(2));

    Workers(Vertx vertx) {
        turns = pool(vertx, "turn", Math.max(SESSION_THREADS, 2 * CORES));
        jobs = pool(vertx, "job", Math.max(JOB_THREADS, CORES));
        restores = pool(vertx, "restore", 4 * CORES);
        commits = pool(vertx, "commit", 2 * Cluster.PARTITIONS);
        kafka = pool(vertx, "kafka", 2 * Cluster.PARTITIONS);
    }

    @Override
    public <T> void run(Kind kind, Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise) {
        Future<T> outcome = switch (kind) {
            case TURN -> turns.executeBlocking(() -> turnstile.pass(work), false);
            case JOB -> jobs.executeBlocking(work, false);
            case RESTORE -> restores.executeBlocking(() -> restoring.pass(work), false);
            case COMMIT -> commits.executeBlocking(() -> afterWaitingTurns(work), false);
            case KAFKA -> kafka.executeBlocking(work, false);
        };
        // A fault in the sequel leaves the books half kept, which is as bad as a fault in the work.
        outcome.map(result -> {
                    then.accept(result);
                    return true;
                })
                .onFailure(otherwise::accept);
    }

    /** A transaction costs as much as dozens of requests. The busier the cores, the fewer and larger they become. */
    private <T> T afterWaitingTurns(Callable<T> commit) throws Exception {
        turnstile.pass(() -> true);
        return commit.call();
    }

    /** A load takes as long as it takes: Vert.x should not report it as a blocked thread. */
    private static WorkerExecutor pool(Vertx vertx, String name, int threads) {
        return vertx.createSharedWorkerExecutor("slackline-" + name, threads, 365, TimeUnit.DAYS);
    }
}
