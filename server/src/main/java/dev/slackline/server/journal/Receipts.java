package dev.slackline.server.journal;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A session's latest receipts, in a ring of plain numbers. */
public final class Receipts {
    private static final int FIELDS = 4;

    private final int capacity;
    private final Long2IntOpenHashMap slots = new Long2IntOpenHashMap(0);
    private final LongArrayList ring = new LongArrayList();
    private int oldest;
    private long forgottenThrough;

    /** Takes what {@link #toBytes} and {@link #forgottenThrough} gave. */
    Receipts(int capacity, byte[] stored, long forgottenThrough) {
        this.capacity = capacity;
        this.forgottenThrough = forgottenThrough;
        slots.defaultReturnValue(-1);
        for (ByteBuffer in = ByteBuffer.wrap(stored); in.hasRemaining(); ) {
            add(new Receipt(in.getLong(), in.getLong(), in.getLong(), in.getLong()));
        }
    }

    public @Nullable Receipt find(long key) {
        int at = slots.get(key);
        return at < 0 ? null : new Receipt(key, ring.getLong(at + 1), ring.getLong(at + 2), ring.getLong(at + 3));
    }

    /** The offset of the last request that has been forgotten, or -1. */
    public long forgottenThrough() {
        return forgottenThrough;
    }

    void add(Receipt receipt) {
        int at = ring.size();
        if (at < FIELDS * capacity) {
            ring.size(at + FIELDS);
        } else {
            at = oldest;
            oldest = (oldest + FIELDS) % ring.size();
            slots.remove(ring.getLong(at), at);
            forgottenThrough = ring.getLong(at + 2);
        }
        ring.setElements(at, new long[] {receipt.key(), receipt.digest(), receipt.offset(), receipt.time()});
        slots.put(receipt.key(), at);
    }

    byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(Long.BYTES * ring.size());
        for (int index = 0; index < ring.size(); index++) {
            out.putLong(ring.getLong((oldest + index) % ring.size()));
        }
        return out.array();
    }
}
