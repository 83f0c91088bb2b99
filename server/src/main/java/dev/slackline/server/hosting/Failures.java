package dev.slackline.server.hosting;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.wire.Codes;

/** Turns what a session threw into what its client is told. */
final class Failures {
    private Failures() {}

    static boolean isLackOfMemory(Throwable failure) {
        return failure instanceof Heap.Full
                || failure instanceof OutOfMemoryError
                || (failure.getCause() != null && isLackOfMemory(failure.getCause()));
    }

    static Problem lackOfMemory() {
        return new Problem(
                Codes.MEMORY_LIMIT,
                null,
                "The server's memory is at its limit, so this changed nothing. Close a session, drop checkpoints, or give the server a larger heap.");
    }

    static Problem of(Throwable failure) {
        return isLackOfMemory(failure)
                ? lackOfMemory()
                : new Problem(
                        Codes.INTERNAL_ERROR,
                        null,
                        "The server failed on this request, which changed nothing (" + failure
                                + "). Its log has more.");
    }
}
