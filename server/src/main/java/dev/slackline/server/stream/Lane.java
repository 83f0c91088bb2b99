package dev.slackline.server.stream;

import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.hosting.RunningJob;
import dev.slackline.server.hosting.SessionHost;
import dev.slackline.server.metrics.SessionBoard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The queue of one key's records. The event loop fills it, and one worker at a time takes a turn at it. The plain
 * fields are the event loop's, and the host is the worker's while {@code busy}.
 */
final class Lane {
    /** A turn ends after this long, so that the first answers of a long queue do not wait for the last. */
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** A client that streams cares for throughput, and each turn may cost a transaction. */
    private static final long STREAMING_TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final int STREAMING_RECORDS = 64;

    /** A turn's output is held in the heap. */
    private static final long MOST_TURN_BYTES = 1 << 20;

    /** What a turn is for, the most urgent first. */
    enum Task {
        SNAPSHOT,
        RESTORE,
        /** To show the dashboard the session, ahead of a queue that may be long. {@link Looks} keeps these rare. */
        LOOK,
        ANSWER,
        /** To answer a request that runs a job. The earlier answers are committed first, so that it holds none up. */
        JOB,
        PUT_AWAY
    }

    /**
     * What a turn did.
     *
     * @param output the records that say so
     * @param blocked for answers, that the next needs all the earlier ones committed; for a snapshot, that there is none
     */
    record Turn(
            Lane lane,
            Task task,
            List<ConsumerRecord<byte[], byte[]>> answered,
            List<ProducerRecord<byte[], byte[]>> output,
            boolean blocked,
            SessionBoard.@Nullable Standing standing) {
        long outputBytes() {
            return bytesOf(output);
        }

        long journalBytes() {
            long bytes = 0;
            for (ProducerRecord<byte[], byte[]> record : output) {
                bytes += record.topic().equals(Cluster.JOURNAL) ? record.value().length : 0;
            }
            return bytes;
        }
    }

    final String name;
    final Overflow overflow = new Overflow();
    final Set<Task> chores = EnumSet.noneOf(Task.class);
    final Looks looks = new Looks(System::nanoTime);
    private final SessionHost host;
    private final Queue<ConsumerRecord<byte[], byte[]>> queue = new ConcurrentLinkedQueue<>();
    SessionBoard.@Nullable Standing standing;
    /** While its turn is a job's. */
    @Nullable
    RunningJob job;

    long queuedBytes;
    long activeAt;
    int uncommittedTurns;
    boolean busy;
    boolean rereading;
    boolean awaitsCommits;

    Lane(String name, SessionHost host) {
        this.name = name;
        this.host = host;
        standing = host.standing();
    }

    /** Takes each record once, whether it joins the queue or is left in Kafka. */
    void arrived(ConsumerRecord<byte[], byte[]> record) {
        host.arrived(record);
    }

    void add(ConsumerRecord<byte[], byte[]> record) {
        queue.add(record);
        queuedBytes += Backlog.weight(record);
        chores.remove(Task.PUT_AWAY);
    }

    /** Null if there is nothing that it can do now. */
    @Nullable
    Task nextTask() {
        if (busy) {
            return null;
        }
        Task answering = host.isAtJob() ? Task.JOB : Task.ANSWER;
        for (Task task : Task.values()) {
            boolean due = task == answering
                    ? !queue.isEmpty() && (!awaitsCommits || uncommittedTurns == 0)
                    : task == Task.LOOK ? looks.isDue(!queue.isEmpty()) : chores.contains(task);
            if (due) {
                return task;
            }
        }
        return null;
    }

    /** What its job has to commit ahead of its answer, if anything: a snapshot that is due, or else its progress. */
    @Nullable
    Turn interimTurn(long now) {
        if (job == null || uncommittedTurns > 0) {
            return null;
        }
        List<ProducerRecord<byte[], byte[]>> snapshot = chores.contains(Task.SNAPSHOT) ? job.takeSnapshot() : List.of();
        if (!snapshot.isEmpty()) {
            chores.remove(Task.SNAPSHOT);
            return new Turn(this, Task.SNAPSHOT, List.of(), snapshot, false, standing);
        }
        List<ProducerRecord<byte[], byte[]>> progress = job.takeProgress(now);
        return progress.isEmpty() ? null : new Turn(this, Task.JOB, List.of(), progress, false, standing);
    }

    /** While a job has the design, looks get what can be told without it. */
    void showJob() {
        RunningJob running = job;
        if (running != null) {
            looks.serveAll(view -> host.lookDuring(running, view));
        }
    }

    boolean isIdle() {
        return !busy
                && looks.isEmpty()
                && uncommittedTurns == 0
                && queue.isEmpty()
                && overflow.isEmpty()
                && chores.isEmpty();
    }

    /** Runs on a worker. Takes whether all the lane's earlier turns are committed, and its job if the task is one. */
    Turn takeTurn(Task task, boolean settled, @Nullable RunningJob running) throws IOException {
        if (task == Task.ANSWER || task == Task.JOB) {
            return answer(task, settled, running);
        }
        if (task == Task.RESTORE || task == Task.LOOK) {
            if (task == Task.RESTORE) {
                host.restore();
            } else {
                looks.serveOne(!queue.isEmpty(), view -> host.look(view, () -> queue.isEmpty() && !looks.isInUse()));
            }
            return new Turn(this, task, List.of(), List.of(), false, host.standing());
        }
        List<ProducerRecord<byte[], byte[]>> snapshot = host.snapshot(task == Task.PUT_AWAY);
        return new Turn(
                this, task, List.of(), snapshot == null ? List.of() : snapshot, snapshot == null, host.standing());
    }

    private static long bytesOf(List<ProducerRecord<byte[], byte[]>> records) {
        long bytes = 0;
        for (ProducerRecord<byte[], byte[]> record : records) {
            bytes += record.value().length;
        }
        return bytes;
    }

    private Turn answer(Task task, boolean settled, @Nullable RunningJob running) throws IOException {
        List<ConsumerRecord<byte[], byte[]>> answered = new ArrayList<>();
        List<ProducerRecord<byte[], byte[]>> output = new ArrayList<>();
        boolean streaming = queue.stream().limit(STREAMING_RECORDS).count() == STREAMING_RECORDS;
        long deadline = System.nanoTime() + (streaming ? STREAMING_TURN_NANOS : TURN_NANOS);
        long bytes = 0;
        List<ProducerRecord<byte[], byte[]>> answer;
        do {
            answer = host.answer(queue.element(), settled && answered.isEmpty(), answered.isEmpty() ? running : null);
            if (answer != null) {
                output.addAll(answer);
                bytes += bytesOf(answer);
                answered.add(queue.remove());
            }
            // Only memory knows what a cancel has stopped, so its answer had best be committed with the job's.
        } while (answer != null
                && !queue.isEmpty()
                && bytes < MOST_TURN_BYTES
                && (task == Task.JOB ? host.owesCancelAnswer() : System.nanoTime() - deadline < 0));
        looks.used();
        return new Turn(this, task, answered, output, answer == null, host.standing());
    }
}
