package dev.slackline.server.stream;

import static java.util.Objects.requireNonNull;

import dev.slackline.server.journal.Entry;
import java.util.HashMap;
import java.util.Map;

/**
 * Which records of one partition are answered. Keys may overtake each other, but each key's records are answered in
 * order, so a low-water mark and one offset for each key that is past it say it all.
 */
final class Ledger {
    /** None of a key's records that wait is before {@code from}, or after {@code last}. */
    private static final class Waiting {
        long from;
        long last;

        Waiting(long from) {
            this.from = from;
        }
    }

    private final Map<String, Waiting> waiting = new HashMap<>();
    private final Map<String, Long> ahead;
    private long readTo;

    /** Goes on from what an earlier owner committed. */
    Ledger(Entry.Progress committed) {
        ahead = new HashMap<>(committed.ahead());
        readTo = committed.next();
    }

    /** Takes the records in order of offset. Returns false for one that an earlier owner has answered. */
    boolean admit(String key, long offset) {
        readTo = offset + 1;
        if (offset <= ahead.getOrDefault(key, -1L)) {
            return false;
        }
        waiting.computeIfAbsent(key, unused -> new Waiting(offset)).last = offset;
        return true;
    }

    /** This record and all the key's earlier ones. */
    void answered(String key, long offset) {
        Waiting own = requireNonNull(waiting.get(key));
        own.from = offset + 1;
        if (offset == own.last) {
            waiting.remove(key);
        }
        ahead.put(key, offset);
    }

    Entry.Progress progress() {
        long next = waiting.values().stream().mapToLong(own -> own.from).min().orElse(readTo);
        ahead.values().removeIf(offset -> offset < next);
        return new Entry.Progress(next, Map.copyOf(ahead));
    }
}
