package dev.slackline.loadtest.check;

import dev.slackline.engines.format.text.Sha256;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One session's events as counts and digests, whose size does not follow the length of the run. Thread-safe. */
public final class Transcript {
    private final MessageDigest running = Sha256.digest();
    /** The digests of events 0, 1, 2 to 3, 4 to 7 and so on, which tell roughly where two transcripts part. */
    private final List<byte[]> spans = new ArrayList<>();

    private byte[] latest = new byte[0];
    private byte[] endpoints = new byte[0];
    private long next;
    private long skipped;
    private long repeated;

    /** Takes the event for message {@code number}, and returns how many messages that settles: 0 for a repeat. */
    public synchronized long add(long number, byte[] event) {
        if (number < next) {
            repeated++;
            return 0;
        }
        long settled = number + 1 - next;
        skipped += settled - 1;
        next = number + 1;
        latest = event;
        running.update(event);
        if (Long.bitCount(next) == 1) {
            spans.add(running.digest());
        }
        return settled;
    }

    public synchronized byte[] latest() {
        return latest;
    }

    /** Notes that the latest event holds the final endpoints. */
    public synchronized void markEndpoints() {
        endpoints = Sha256.digest().digest(latest);
    }

    /** The messages, of that many sent, whose event did not come in its turn. */
    synchronized long lost(long sent) {
        return skipped + Math.max(0, sent - next);
    }

    /** The events that came again, after their turn, or unasked. */
    synchronized long repeated(long sent) {
        return repeated + Math.max(0, next - sent);
    }

    synchronized boolean hasEndpointsOf(Transcript other) {
        return Arrays.equals(endpoints, other.endpoints);
    }

    /** Takes a transcript of as many events, and names the first span in which they differ. */
    synchronized Optional<String> difference(Transcript other) {
        List<byte[]> ours = digests();
        List<byte[]> theirs = other.digests();
        for (int span = 0; span < ours.size(); span++) {
            if (span >= theirs.size() || !Arrays.equals(ours.get(span), theirs.get(span))) {
                long first = (1L << span) / 2;
                long last = Math.min(1L << span, next) - 1;
                return Optional.of(first >= last ? "event " + first : "one of events " + first + " to " + last);
            }
        }
        return Optional.empty();
    }

    private synchronized List<byte[]> digests() {
        List<byte[]> all = new ArrayList<>(spans);
        try {
            all.add(((MessageDigest) running.clone()).digest());
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException(e);
        }
        return all;
    }
}
