package dev.slackline.server.hosting;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.server.session.Reporter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One turn at a request that runs a job. The job's thread leaves its news here, and the partition's thread collects it, so
 * that neither waits for the other.
 */
public final class RunningJob {
    /** A job that stands at one step says so this often, which tells clients that their requests are not lost. */
    private static final long HEARTBEAT_NANOS = TimeUnit.SECONDS.toNanos(2);

    private record News(ConsumerRecord<byte[], byte[]> request, Event.Progress progress, long deadline) {}

    private final AtomicBoolean snapshotWanted = new AtomicBoolean();
    private final AtomicReference<@Nullable List<ProducerRecord<byte[], byte[]>>> snapshot = new AtomicReference<>();
    private volatile @Nullable News news;
    private volatile boolean abandoned;

    // The partition's thread alone uses these.
    private final EventWriter writer = new EventWriter();
    private Event.@Nullable Progress reported;
    private long reportedAt;

    /** Stops the job at its next step. It gets no answer, and is left for the partition's next owner. */
    public void abandon() {
        abandoned = true;
    }

    public boolean isAbandoned() {
        return abandoned;
    }

    /** Null before the first. */
    Event.@Nullable Progress lastStep() {
        News latest = news;
        return latest == null ? null : latest.progress();
    }

    /** The records of a progress event, if one is due. The time is in ns, from any origin. */
    public List<ProducerRecord<byte[], byte[]>> takeProgress(long now) {
        News latest = news;
        if (latest == null) {
            return List.of();
        }
        // A job that hangs must not keep its clients waiting for good.
        boolean heartbeat = now - reportedAt > HEARTBEAT_NANOS && System.nanoTime() - latest.deadline() < 0;
        if (latest.progress().equals(reported) && !heartbeat) {
            return List.of();
        }
        reported = latest.progress();
        reportedAt = now;
        return Responder.carry(latest.request(), reported.session(), reported.id(), writer.write(reported), null);
    }

    /** The records of a snapshot of the session as the job found it. Until there is one, it asks for it and gives none. */
    public List<ProducerRecord<byte[], byte[]>> takeSnapshot() {
        List<ProducerRecord<byte[], byte[]>> taken = snapshot.getAndSet(null);
        snapshotWanted.set(taken == null);
        return taken == null ? List.of() : taken;
    }

    /** For the job's thread, as the job starts. {@code snapshots} must not look at the design, and gives null if it fails. */
    Monitor monitor(
            ConsumerRecord<byte[], byte[]> request,
            String session,
            @Nullable String id,
            Duration limit,
            Supplier<@Nullable List<ProducerRecord<byte[], byte[]>>> snapshots) {
        long deadline = System.nanoTime() + limit.toNanos();
        AtomicInteger steps = new AtomicInteger();
        return new Reporter(session, id, progress -> {
            if (System.nanoTime() - deadline > 0) {
                throw new InputException(
                        Refusal.TIME_LIMIT,
                        "The job was stopped after " + limit.toSeconds()
                                + " s, and has changed nothing. Give it less to do, or raise --limit job_seconds.");
            }
            // Trial edits pile up in the design's journal.
            Heap.reserveNowAndThen(steps.getAndIncrement());
            news = new News(request, progress, deadline);
            if (snapshotWanted.getAndSet(false) && snapshot.get() == null) {
                snapshot.set(snapshots.get());
            }
            return !abandoned;
        });
    }
}
