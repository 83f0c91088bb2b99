package dev.slackline.server.stream;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.hosting.RunningJob;
import dev.slackline.server.hosting.Services;
import dev.slackline.server.hosting.SessionHost;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.journal.Journal;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.metrics.SessionBoard;
import dev.slackline.server.metrics.Tally;
import dev.slackline.server.view.Frame;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Owns the sessions of one partition. Its own thread only keeps the books: sessions compute on workers, side by side,
 * and what they answer while one transaction is in flight makes up the next.
 *
 * <p>It is in turn taking over (fencing the earlier owner and reading the journal), serving, draining and stopped. When
 * a commit fails, memory may be ahead of the journal, so it stops for good and a new one takes its place.
 */
final class Partition {
    private static final Logger LOG = LoggerFactory.getLogger(Partition.class);

    /** Sessions wait while this much of their output is not committed. */
    private static final long MOST_UNCOMMITTED_BYTES = 16 << 20;

    /** When memory is short, a session is put away after this long. */
    private static final long SHORT_IDLE_NANOS = TimeUnit.SECONDS.toNanos(10);

    final Backlog backlog = new Backlog();

    private final Services services;
    private final SessionBoard board;
    private final int number;
    private final Committer committer;
    private final Scheduler scheduler;
    private final Trimming trimming;
    private final long laneBytes;
    private final Map<String, Lane> lanes = new LinkedHashMap<>();
    private final Set<Lane> heldBack = new LinkedHashSet<>();
    private final Set<String> restoring = ConcurrentHashMap.newKeySet();
    private Ledger ledger = new Ledger(new Entry.Progress(0, Map.of()));
    private List<Lane.Turn> nextBatch = new ArrayList<>();
    private long uncommittedBytes;
    private long committedProgressOffset = -1;
    private long committedNext;
    private long now;
    private boolean committing;
    private @Nullable Runnable whenDrained;
    private volatile long resumeOffset = -1;
    private volatile boolean stopped;

    Partition(Services services, int number, Committer committer, Scheduler scheduler) {
        this.services = services;
        this.number = number;
        this.committer = committer;
        this.scheduler = scheduler;
        board = services.metrics().sessions();
        trimming = new Trimming(services.limits().of(Limit.JOURNAL_BYTES));
        laneBytes = services.limits().of(Limit.BACKLOG_BYTES);
    }

    /** Returns at once, so that a slow takeover can be called off. Times are in ns, from any origin. */
    void start(long time) {
        now = time;
        scheduler.run(
                Scheduler.Kind.KAFKA,
                () -> {
                    committer.fence();
                    return Journal.read(services.logs(), number);
                },
                this::takeOver,
                this::fail);
    }

    /** Where reading should go on, or -1 until the journal has been read. Any thread may ask. */
    long resumeOffset() {
        return resumeOffset;
    }

    /** Any thread may ask. */
    boolean isStopped() {
        return stopped;
    }

    /** Whether the takeover is complete, replay included. Any thread may ask. */
    boolean isServing() {
        return resumeOffset >= 0 && restoring.isEmpty() && !stopped;
    }

    /** Takes the next records, which the backlog already counts. */
    void enqueue(List<ConsumerRecord<byte[], byte[]>> records) {
        Set<Lane> touched = new LinkedHashSet<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            String name = SessionHost.nameFor(record);
            if (!ledger.admit(name, record.offset())) {
                backlog.add(-1, -Backlog.weight(record));
                continue;
            }
            Lane lane = lanes.computeIfAbsent(name, key -> new Lane(key, new SessionHost(services, key, null)));
            lane.arrived(record);
            if (!lane.overflow.isEmpty() || lane.queuedBytes > (backlog.isCrowded() ? laneBytes / 16 : laneBytes)) {
                lane.overflow.add(record.offset());
                backlog.add(0, -Backlog.weight(record));
            } else {
                lane.add(record);
            }
            touched.add(lane);
        }
        touched.forEach(this::schedule);
    }

    void look(Looks.Look look) {
        Lane lane = lanes.get(look.view().session());
        if (stopped || resumeOffset < 0 || whenDrained != null) {
            look.frame().complete(Frame.blank(Frame.State.BUSY));
        } else if (lane == null) {
            look.frame().complete(Frame.blank(Frame.State.CLOSED));
        } else {
            lane.looks.add(look);
            schedule(lane);
        }
    }

    /** Does what falls due with time. */
    void tick(long time) {
        now = time;
        if (stopped || resumeOffset < 0) {
            return;
        }
        long idle = services.limits().duration(Limit.IDLE_SECONDS).toNanos();
        long patience = Heap.isNearLimit() ? Math.min(idle, SHORT_IDLE_NANOS) : idle;
        for (Lane lane : lanes.values()) {
            if (lane.isIdle()
                    && lane.standing != null
                    && lane.standing.condition() == SessionBoard.Condition.RESIDENT
                    && now - lane.activeAt > patience) {
                lane.chores.add(Lane.Task.PUT_AWAY);
                schedule(lane);
            } else if (!lane.looks.isEmpty()) {
                schedule(lane);
            }
            Lane.Turn interim = whenDrained == null ? lane.interimTurn(now) : null;
            if (interim != null) {
                submit(interim);
            }
        }
        trimIfDue();
    }

    /** Starts no more turns, and calls back once those that are running have been committed. It waits for no job. */
    void drain(Runnable then) {
        whenDrained = then;
        abandonJobs();
        reportIfDrained();
    }

    void halt() {
        if (!stopped) {
            stopped = true;
            board.lose(number);
            lanes.values().forEach(lane -> lane.looks.serveAll(view -> Frame.blank(Frame.State.BUSY)));
            abandonJobs();
            reportIfDrained();
        }
    }

    private void abandonJobs() {
        for (Lane lane : lanes.values()) {
            if (lane.job != null) {
                lane.job.abandon();
            }
        }
    }

    void fail(Throwable failure) {
        if (!stopped) {
            LOG.error("Partition {} stops, and will start again from its journal", number, failure);
            services.metrics().count(Tally.PARTITION_FAILURES);
            halt();
        }
    }

    private void takeOver(Journal journal) {
        if (stopped) {
            return;
        }
        Entry.Progress progress = journal.progress();
        if (progress != null) {
            ledger = new Ledger(progress);
            committedProgressOffset = journal.progressOffset();
            committedNext = progress.next();
        }
        trimming.inherit(journal, now);
        journal.sessions().forEach((name, stored) -> {
            Lane lane = new Lane(name, new SessionHost(services, name, stored));
            lanes.put(name, lane);
            board.show(name, lane.standing);
            if (!stored.asleep() || !stored.since().isEmpty()) {
                lane.chores.add(Lane.Task.RESTORE);
                restoring.add(name);
            }
        });
        board.gain(number);
        lanes.values().forEach(this::schedule);
        resumeOffset = progress == null ? 0 : progress.next();
        services.metrics().count(Tally.TAKEOVERS);
        LOG.info("Took over partition {} at offset {} with {} sessions", number, resumeOffset, lanes.size());
    }

    private void schedule(Lane lane) {
        if (stopped || whenDrained != null) {
            return;
        }
        long share = (backlog.isCrowded() ? laneBytes / 16 : laneBytes) / 2;
        if (!lane.overflow.isEmpty() && !lane.rereading && lane.queuedBytes < share) {
            lane.rereading = true;
            scheduler.run(
                    Scheduler.Kind.KAFKA,
                    lane.overflow.reading(services.logs(), number, lane.name, share),
                    records -> reread(lane, records),
                    this::fail);
        }
        lane.showJob();
        Lane.Task task = lane.nextTask();
        if (task != null && uncommittedBytes > MOST_UNCOMMITTED_BYTES) {
            heldBack.add(lane);
        } else if (task != null) {
            boolean settled = lane.uncommittedTurns == 0;
            lane.busy = true;
            lane.chores.remove(task);
            RunningJob job = task == Lane.Task.JOB ? new RunningJob() : null;
            lane.job = job;
            scheduler.run(
                    switch (task) {
                        case RESTORE -> Scheduler.Kind.RESTORE;
                        case JOB -> Scheduler.Kind.JOB;
                        default -> Scheduler.Kind.TURN;
                    },
                    () -> lane.takeTurn(task, settled, job),
                    this::turnEnded,
                    this::fail);
        }
    }

    private void reread(Lane lane, List<ConsumerRecord<byte[], byte[]>> records) {
        lane.rereading = false;
        lane.overflow.taken(records);
        records.forEach(lane::add);
        backlog.add(0, Backlog.weight(records));
        schedule(lane);
    }

    private void turnEnded(Lane.Turn turn) {
        Lane lane = turn.lane();
        if (stopped || (lane.job != null && lane.job.isAbandoned())) {
            return;
        }
        lane.busy = false;
        lane.job = null;
        if (turn.task() != Lane.Task.SNAPSHOT && turn.task() != Lane.Task.LOOK) {
            lane.activeAt = now;
            lane.awaitsCommits = turn.blocked();
            restoring.remove(lane.name);
        }
        showStanding(lane, turn.standing());
        if (!turn.answered().isEmpty()) {
            long weight = Backlog.weight(turn.answered());
            ledger.answered(
                    lane.name, turn.answered().get(turn.answered().size() - 1).offset());
            lane.queuedBytes -= weight;
            backlog.add(-turn.answered().size(), -weight);
            // A short request can have long effects.
            trimming.grew(Math.max(weight, turn.journalBytes()));
        }
        if (!turn.output().isEmpty() || turn.task() == Lane.Task.SNAPSHOT) {
            submit(turn);
        }
        if (turn.task() == Lane.Task.LOOK && lane.isIdle() && lane.standing == null) {
            lanes.remove(lane.name);
        }
        schedule(lane);
        reportIfDrained();
    }

    private void submit(Lane.Turn turn) {
        turn.lane().uncommittedTurns++;
        uncommittedBytes += turn.outputBytes();
        nextBatch.add(turn);
        commit();
    }

    private void showStanding(Lane lane, SessionBoard.@Nullable Standing standing) {
        if (lane.standing != null && standing == null) {
            trimming.sessionClosed(now);
        }
        lane.standing = standing;
        // A lane that only forwards has the name of a session that is not its own.
        if (Cluster.partitionOf(lane.name) == number) {
            board.show(lane.name, standing);
        }
    }

    private void commit() {
        if (stopped || committing || nextBatch.isEmpty()) {
            return;
        }
        List<Lane.Turn> batch = nextBatch;
        Entry.Progress progress = ledger.progress();
        nextBatch = new ArrayList<>();
        committing = true;
        long start = System.nanoTime();
        scheduler.run(
                Scheduler.Kind.COMMIT,
                () -> committer.commit(batch, progress),
                offset -> {
                    services.metrics().committed(System.nanoTime() - start);
                    committedProgressOffset = offset;
                    committedNext = progress.next();
                    committed(batch);
                },
                this::fail);
    }

    private void committed(List<Lane.Turn> batch) {
        committing = false;
        commit();
        for (Lane.Turn turn : batch) {
            Lane lane = turn.lane();
            uncommittedBytes -= turn.outputBytes();
            lane.uncommittedTurns--;
            if (turn.task() == Lane.Task.SNAPSHOT) {
                trimming.committed(turn);
            }
            if (lane.isIdle() && lane.standing == null) {
                lanes.remove(lane.name);
            } else {
                heldBack.add(lane);
            }
        }
        trimIfDue();
        List<Lane> candidates = List.copyOf(heldBack);
        heldBack.clear();
        candidates.forEach(this::schedule);
        reportIfDrained();
    }

    private void trimIfDue() {
        if (stopped || committedProgressOffset < 0) {
            return;
        }
        long cut = trimming.takeCut();
        if (cut >= 0) {
            trim(cut, committedNext);
        }
        if (trimming.isDue(now)) {
            trimming.begin(lanes.values(), committedProgressOffset);
            for (Lane lane : lanes.values()) {
                lane.chores.add(Lane.Task.SNAPSHOT);
                schedule(lane);
            }
        }
    }

    private void trim(long journalBefore, long editsBefore) {
        scheduler.run(
                Scheduler.Kind.KAFKA,
                () -> {
                    services.logs().trim(new TopicPartition(Cluster.JOURNAL, number), journalBefore);
                    services.logs().trim(new TopicPartition(Topics.EDITS, number), editsBefore);
                    return true;
                },
                done -> LOG.debug("Trimmed partition {}", number),
                failure -> LOG.warn("Cannot trim partition {}. The next round will.", number, failure));
    }

    private void reportIfDrained() {
        if (whenDrained != null
                && (stopped
                        || (!committing && lanes.values().stream().noneMatch(lane -> lane.busy && lane.job == null)))) {
            whenDrained.run();
        }
    }
}
