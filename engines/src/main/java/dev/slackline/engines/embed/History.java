package dev.slackline.engines.embed;

import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.Refusal;
import java.util.ArrayDeque;
import java.util.Deque;

/** Keeps as much of a design's journal as the open checkpoints and the running groups of edits can return to. */
final class History {
    private static final long NO_GROUP = -1;

    private final Journal journal;
    /** Oldest first. */
    private final Deque<Checkpoint> open = new ArrayDeque<>();

    private long nextSerial;
    /** Checkpoints from this serial number on were made inside the innermost group. */
    private long groupStart = NO_GROUP;

    History(Journal journal) {
        this.journal = journal;
    }

    /** Undoes the edits if anything at all is thrown, and then calls {@code undone}. Groups may nest. */
    void group(Runnable edits, Runnable undone) {
        long outer = groupStart;
        long position = journal.position();
        boolean whole = false;
        groupStart = nextSerial;
        try {
            edits.run();
            whole = true;
        } finally {
            if (!whole) {
                undo(position, groupStart);
            }
            groupStart = outer;
            forget();
            if (!whole) {
                undone.run();
            }
        }
    }

    Checkpoint checkpoint() {
        open.addLast(new Checkpoint(this, nextSerial++, journal.position()));
        return open.getLast();
    }

    void rollback(Checkpoint checkpoint) {
        if (!open.contains(checkpoint)) {
            throw new RefusedException(
                    Refusal.UNKNOWN_CHECKPOINT,
                    "The checkpoint is closed, by close, by a rollback to an earlier one, or with a group of edits that"
                            + " was undone. Make a new one.");
        }
        if (checkpoint.serial < groupStart) {
            throw new IllegalStateException(
                    "The checkpoint is older than this group of edits. Roll back before or after atomically.");
        }
        undo(checkpoint.position, checkpoint.serial + 1);
    }

    void close(Checkpoint checkpoint) {
        open.removeLastOccurrence(checkpoint);
        forget();
    }

    private void undo(long position, long firstSerialToClose) {
        journal.undoTo(position);
        while (!open.isEmpty() && open.getLast().serial >= firstSerialToClose) {
            open.removeLast();
        }
    }

    private void forget() {
        if (groupStart == NO_GROUP) {
            journal.forgetBefore(open.isEmpty() ? journal.position() : open.getFirst().position);
        }
    }
}
