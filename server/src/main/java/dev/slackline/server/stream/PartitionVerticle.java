package dev.slackline.server.stream;

import dev.slackline.server.view.View;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Gives a {@link Partition} its thread and its clock. Any thread may call it once it is deployed. */
final class PartitionVerticle extends VerticleBase {
    /** Also the least time between a job's progress events. */
    private static final int TICK_MS = 250;

    private static final int DRAIN_SECONDS = 5;

    private final Partition partition;

    PartitionVerticle(Partition partition) {
        this.partition = partition;
    }

    @Override
    public Future<?> start() {
        partition.start(System.nanoTime());
        vertx.setPeriodic(TICK_MS, timer -> guarded(() -> partition.tick(System.nanoTime())));
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        partition.halt();
        return Future.succeededFuture();
    }

    void offer(List<ConsumerRecord<byte[], byte[]>> records) {
        partition.backlog.add(records.size(), Backlog.weight(records));
        context.runOnContext(ignored -> guarded(() -> partition.enqueue(records)));
    }

    CompletableFuture<byte[]> look(View view) {
        Looks.Look look = new Looks.Look(view, new CompletableFuture<>());
        context.runOnContext(ignored -> guarded(() -> partition.look(look)));
        return look.frame();
    }

    /** A turn that takes longer than the time allowed is left for the next owner to take again. */
    Future<Void> drain() {
        Promise<Void> drained = Promise.promise();
        context.runOnContext(ignored -> {
            vertx.setTimer(TimeUnit.SECONDS.toMillis(DRAIN_SECONDS), timer -> drained.tryComplete());
            partition.drain(drained::tryComplete);
        });
        return drained.future();
    }

    /** Vert.x would only log a fault, and go on with books that may have lost a record. */
    private void guarded(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            partition.fail(e);
        }
    }
}
