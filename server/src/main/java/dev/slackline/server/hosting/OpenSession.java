package dev.slackline.server.hosting;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.cluster.ClusterException;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.journal.History;
import dev.slackline.server.journal.Stored;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.metrics.SessionBoard;
import dev.slackline.server.metrics.Tally;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session that is open, in whichever form it is held:
 *
 * <ul>
 *   <li>packed: as the journal has it. So it starts after a takeover, and so it is put away;
 *   <li>unpacked: its history and receipts are at hand, but not its design. So it becomes when it throws, since it may
 *       then hold half a request;
 *   <li>resident: serving requests.
 * </ul>
 *
 * If it cannot be rebuilt it is unavailable, and what is stored of it stays as it is.
 */
final class OpenSession {
    private static final Logger LOG = LoggerFactory.getLogger(OpenSession.class);

    /** A load that ran out of memory is costly, so it is not tried for each request of a stream. */
    private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Services services;
    private final String name;
    private @Nullable Stored packed;
    private @Nullable History history;
    private @Nullable Resident resident;
    private @Nullable SessionStatus lastStatus;
    private @Nullable Problem obstacle;
    private long failedAt;

    OpenSession(Services services, String name, Stored stored) {
        this.services = services;
        this.name = name;
        packed = stored;
        lastStatus = stored.since().isEmpty() ? stored.status() : null;
    }

    OpenSession(Services services, String name, Entry.Open open, Resident resident) {
        this(services, name, Stored.opened(open));
        this.resident = resident;
    }

    /** Null until it is known. */
    @Nullable
    SessionStatus status() {
        return resident == null ? lastStatus : resident.status();
    }

    /** Null unless it is in memory. */
    @Nullable
    Resident resident() {
        return resident;
    }

    SessionBoard.Condition condition() {
        if (resident != null) {
            return SessionBoard.Condition.RESIDENT;
        }
        return obstacle == null ? SessionBoard.Condition.ASLEEP : SessionBoard.Condition.UNAVAILABLE;
    }

    /** Why {@link #history} or {@link #wake} gave nothing. */
    Problem obstacle() {
        return requireNonNull(obstacle);
    }

    /** Has the next {@link #wake} try again. */
    void forgetObstacle() {
        obstacle = null;
    }

    /** Null if it is damaged. */
    @Nullable
    History history() {
        if (packed != null && obstacle == null) {
            try {
                history = History.unpack(packed, services.limits().count(Limit.RECEIPTS));
                packed = null;
            } catch (IOException | RuntimeException e) {
                giveUp(e);
            }
        }
        return history;
    }

    /** The session in memory, rebuilt if need be; or null. */
    @Nullable
    Resident wake() throws ClusterException {
        if (obstacle != null
                && obstacle.code().equals(Codes.MEMORY_LIMIT)
                && System.nanoTime() - failedAt > REST_NANOS) {
            obstacle = null;
        }
        History known = history();
        if (resident == null && known != null && obstacle == null) {
            try {
                resident = Resident.replay(services, name, known);
            } catch (ClusterException e) {
                throw e;
            } catch (IOException | RuntimeException | AssertionError | VirtualMachineError | LinkageError e) {
                giveUp(e);
            }
        }
        return resident;
    }

    /** Lets go of the design. The history can make it again. */
    void unload() {
        lastStatus = status();
        resident = null;
        Heap.released();
    }

    /** For a request that was applied and then could not be answered. */
    void showStatus(@Nullable SessionStatus status) {
        lastStatus = status;
    }

    /** The entries that take the place of all earlier ones; null if those are damaged, and so must be kept. */
    @Nullable
    List<Entry> snapshot(boolean putAway) {
        Stored snapshot = packed;
        if (snapshot != null && resident == null) {
            return obstacle == null && snapshot.damage() == null ? snapshot.entries() : null;
        }
        History known = requireNonNull(history());
        if (resident != null) {
            known.compact(resident.session);
        }
        snapshot = known.pack(putAway, status());
        if (putAway) {
            unload();
            packed = snapshot;
            history = null;
        }
        services.metrics().count(Tally.SNAPSHOTS);
        return snapshot.entries();
    }

    /** As {@link #snapshot}, from the history alone, for while a job has the design. */
    List<Entry> snapshotOfHistory() {
        services.metrics().count(Tally.SNAPSHOTS);
        return requireNonNull(history).pack(false, status()).entries();
    }

    private void giveUp(Throwable failure) {
        LOG.error("Cannot restore session {}", name, failure);
        failedAt = System.nanoTime();
        String why = failure instanceof IOException || failure instanceof InputException
                ? String.valueOf(failure.getMessage())
                : failure + ".";
        obstacle = Failures.isLackOfMemory(failure)
                ? Failures.lackOfMemory()
                : new Problem(
                        Codes.SESSION_UNAVAILABLE,
                        null,
                        "Session " + name + " could not be restored. " + why + " Attach to try again, or close it.");
    }
}
