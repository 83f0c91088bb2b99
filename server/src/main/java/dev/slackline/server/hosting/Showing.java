package dev.slackline.server.hosting;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.metrics.SessionBoard;
import dev.slackline.server.view.Activity;
import dev.slackline.server.view.Frame;
import dev.slackline.server.view.Picture;
import dev.slackline.server.view.View;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the dashboard for one session. */
final class Showing {
    private static final Logger LOG = LoggerFactory.getLogger(Showing.class);

    /** How long one look may colour the die. An edit that comes meanwhile waits. */
    private static final long SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** The same while no one uses the session. It stops sooner if a request comes. */
    private static final long IDLE_SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Metrics metrics;
    private volatile Activity activity = new Activity();

    Showing(Metrics metrics) {
        this.metrics = metrics;
    }

    void answered(@Nullable Request request, ConsumerRecord<byte[], byte[]> record, Event event) {
        activity.note(request, record.value() == null ? 0 : record.value().length, event);
    }

    void startOver() {
        activity = new Activity();
    }

    /** For any thread, while a job has the design. */
    byte[] duringJob(View view, RunningJob job) {
        return activity.frame(Frame.State.JOB, view, job.lastStep(), null).toJson();
    }

    /** For the session's thread. */
    byte[] look(View view, @Nullable OpenSession open, BooleanSupplier idle) {
        if (open == null) {
            return Frame.blank(Frame.State.CLOSED);
        }
        Resident resident = open.resident();
        if (resident == null) {
            boolean asleep = open.condition() == SessionBoard.Condition.ASLEEP;
            return activity.frame(asleep ? Frame.State.ASLEEP : Frame.State.UNAVAILABLE, view, null, null)
                    .toJson();
        }
        long start = System.nanoTime();
        try {
            Picture picture =
                    activity.stamp().equals(view.seen()) ? null : resident.session.draw(view, sweepTime(idle));
            return activity.frame(Frame.State.LIVE, view, null, picture).toJson();
        } catch (RuntimeException | AssertionError | VirtualMachineError | LinkageError e) {
            // What the timer keeps for queries may be half made.
            LOG.error("Cannot show session {}", view.session(), e);
            open.unload();
            return Frame.blank(Frame.State.ASLEEP);
        } finally {
            metrics.looked(System.nanoTime() - start);
        }
    }

    /** Counts from when it is first asked. */
    private static BooleanSupplier sweepTime(BooleanSupplier idle) {
        return new BooleanSupplier() {
            private boolean started;
            private long start;

            @Override
            public boolean getAsBoolean() {
                start = started ? start : System.nanoTime();
                started = true;
                return System.nanoTime() - start < (idle.getAsBoolean() ? IDLE_SWEEP_NANOS : SWEEP_NANOS);
            }
        };
    }
}
