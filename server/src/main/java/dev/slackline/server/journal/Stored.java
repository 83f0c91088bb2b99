package dev.slackline.server.journal;

import dev.slackline.protocol.SessionStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the journal holds for one open session.
 *
 * @param snapshot the body of its last snapshot, in parts; none if it has had no snapshot
 * @param since the requests after that
 * @param damage if not null, why this is incomplete and must not be replayed
 */
public record Stored(
        Entry.Open open,
        List<Entry.Part> snapshot,
        boolean asleep,
        @Nullable SessionStatus status,
        List<Entry.Apply> since,
        @Nullable String damage) {
    public static Stored opened(Entry.Open open) {
        return new Stored(open, List.of(), false, null, new ArrayList<>(), null);
    }

    static Stored damaged(String damage) {
        return new Stored(new Entry.Open(List.of(), Map.of()), List.of(), false, null, new ArrayList<>(), damage);
    }

    /** The entries that say the same, at the journal's end. */
    public List<Entry> entries() {
        List<Entry> entries = new ArrayList<>(snapshot);
        entries.add(
                snapshot.isEmpty()
                        ? open
                        : new Entry.Snapshot(open.files(), open.settings(), snapshot.size(), asleep, status));
        since.forEach(apply -> entries.addAll(apply.inPieces()));
        return entries;
    }
}
