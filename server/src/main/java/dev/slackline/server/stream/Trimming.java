package dev.slackline.server.stream;

import dev.slackline.server.journal.Journal;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Decides when a partition's old records go. A round has every session write a snapshot. Once all those are committed,
 * nothing before the round's start is needed. Rounds are spaced by twice the size of their snapshots, so their cost stays
 * in proportion to the traffic.
 */
final class Trimming {
    /** How long the records of a closed session may stay. Others that close meanwhile share the round. */
    private static final long TIDY_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final long leastGrowth;
    private final Set<Lane> awaited = new HashSet<>();
    private long grownBytes;
    private long snapshotBytes;
    private boolean anyClosed;
    private long closedAt;
    private long cut = -1;

    Trimming(long leastGrowth) {
        this.leastGrowth = leastGrowth;
    }

    void inherit(Journal journal, long now) {
        grownBytes = journal.otherBytes();
        snapshotBytes = journal.snapshotBytes();
        anyClosed = journal.anyClosed();
        closedAt = now;
    }

    void grew(long bytes) {
        grownBytes += bytes;
    }

    void sessionClosed(long now) {
        closedAt = anyClosed ? closedAt : now;
        anyClosed = true;
    }

    boolean isDue(long now) {
        return awaited.isEmpty()
                && (grownBytes > Math.max(leastGrowth, 2 * snapshotBytes)
                        || (anyClosed && now - closedAt > TIDY_NANOS));
    }

    /** Takes the offset of the journal's last committed progress entry, which stays. */
    void begin(Collection<Lane> lanes, long progressOffset) {
        awaited.addAll(lanes);
        cut = progressOffset;
        grownBytes = 0;
        snapshotBytes = 0;
        anyClosed = false;
    }

    void committed(Lane.Turn snapshot) {
        awaited.remove(snapshot.lane());
        snapshotBytes += snapshot.outputBytes();
        // Nothing may go that a later release, or a person, could still read.
        cut = snapshot.blocked() ? 0 : cut;
    }

    /** Once for each round, when it is complete: the offset to trim the journal to. Otherwise -1. */
    long takeCut() {
        if (!awaited.isEmpty()) {
            return -1;
        }
        long taken = cut;
        cut = -1;
        return taken;
    }
}
