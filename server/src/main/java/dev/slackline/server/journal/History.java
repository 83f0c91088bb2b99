package dev.slackline.server.journal;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How to make a session again, and the receipts of its latest requests: {@link Stored}, unpacked and kept up to date. */
public final class History {
    private static final int SHORT = 128;

    /** A snapshot's body, which is stored gzipped. */
    record Body(SessionState state, List<List<Op>> requests, String receipts, long forgottenThrough) {}

    private final Entry.Open open;
    private final Receipts receipts;
    private SessionState state;
    private List<List<Op>> requests;

    private History(Entry.Open open, Body body, int mostReceipts) {
        this.open = open;
        state = body.state();
        requests = new ArrayList<>(body.requests());
        receipts = new Receipts(mostReceipts, Base64.getDecoder().decode(body.receipts()), body.forgottenThrough());
    }

    /** Throws if what is stored is damaged. */
    public static History unpack(Stored stored, int mostReceipts) throws IOException {
        if (stored.damage() != null) {
            throw new IOException(stored.damage());
        }
        Body body =
                stored.snapshot().isEmpty() ? new Body(SessionState.FRESH, List.of(), "", -1) : join(stored.snapshot());
        History history = new History(stored.open(), body, mostReceipts);
        stored.since().forEach(history::add);
        return history;
    }

    public Entry.Open open() {
        return open;
    }

    public Receipts receipts() {
        return receipts;
    }

    public void add(Entry.Apply entry) {
        if (!entry.ops().isEmpty()) {
            requests.add(entry.ops());
        }
        if (entry.receipt() != null) {
            receipts.add(entry.receipt());
        }
    }

    /** Takes a session that has just been opened from {@link #open}. */
    public void replayInto(Session session) {
        session.recover(state, requests);
    }

    /** Whether to compact it now, which keeps both its size and the cost for each request in proportion. */
    public boolean isLong() {
        return requests.size() > Math.max(SHORT, state.ops().size() / 4);
    }

    /** Takes the session that this is the history of. */
    public void compact(Session session) {
        if (!requests.isEmpty()) {
            state = session.save(
                    Stream.concat(state.ops().stream(), requests.stream().flatMap(List::stream))
                            .toList());
            requests = new ArrayList<>();
        }
    }

    public Stored pack(boolean asleep, @Nullable SessionStatus status) {
        Body body = new Body(
                state, requests, Base64.getEncoder().encodeToString(receipts.toBytes()), receipts.forgottenThrough());
        return new Stored(open, Packing.pack(body), asleep, status, List.of(), null);
    }

    private static Body join(List<Entry.Part> parts) throws IOException {
        try {
            return Packing.unpack(parts, Body.class);
        } catch (IOException e) {
            throw new IOException("Its snapshot in " + Cluster.JOURNAL + " is damaged (" + Journal.reason(e) + ").", e);
        }
    }
}
