package dev.slackline.server.files;

import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.WorkerExecutor;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the files that no session needs deleted, now and then. Each server sees to the partitions that it owns. */
public final class SweepVerticle extends VerticleBase {
    private static final Logger LOG = LoggerFactory.getLogger(SweepVerticle.class);

    private final FileStore files;
    private final Supplier<Set<Integer>> owned;
    private final Duration period;

    public SweepVerticle(FileStore files, Supplier<Set<Integer>> owned, Duration period) {
        this.files = files;
        this.owned = owned;
        this.period = period;
    }

    @Override
    public Future<?> start() {
        sweepLater(vertx.createSharedWorkerExecutor("slackline-sweep", 1, 1, TimeUnit.DAYS));
        return Future.succeededFuture();
    }

    private void sweepLater(WorkerExecutor worker) {
        vertx.setTimer(
                period.toMillis(),
                timer -> worker.executeBlocking(() -> {
                            files.sweep(owned.get());
                            return true;
                        })
                        .onFailure(failure -> LOG.warn("Unused files are kept for now", failure))
                        .onComplete(done -> sweepLater(worker)));
    }
}
