package dev.slackline.server.hosting;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.limits.ServerLimits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds a request or a new session against the server's limits. */
final class Admission {
    /** Edits stop this far short of the limit, because one that reaches it costs its session a reload. */
    private static final long MARGIN_BYTES = Runtime.getRuntime().maxMemory() / 20;

    /** A request's text is copied for the history, the journal and the reader of its format. */
    private static final int COPIES = 3;

    private Admission() {}

    /** Why a request is refused before its session sees it, if it is. */
    static @Nullable Problem refusal(Request request, int bytes, ServerLimits limits) {
        long count = count(request.ops());
        if (count > limits.of(Limit.OPERATIONS)) {
            return new Problem(
                    Codes.TOO_LARGE,
                    null,
                    "The request has " + count + " operations, and the limit is " + limits.of(Limit.OPERATIONS)
                            + ". Split it into several.");
        }
        return Heap.hasRoomFor(MARGIN_BYTES + (long) COPIES * bytes)
                        || request.ops().stream().allMatch(Admission::keepsNoMemory)
                ? null
                : Failures.lackOfMemory();
    }

    static Problem tooManySessions(ServerLimits limits) {
        return new Problem(
                Codes.TOO_MANY_SESSIONS,
                null,
                "This server may hold " + limits.of(Limit.SESSIONS)
                        + " sessions. Close one, add a server, or raise --limit sessions.");
    }

    private static long count(List<Op> ops) {
        long count = ops.size();
        for (Op op : ops) {
            if (op instanceof Op.WhatIf whatIf) {
                count += whatIf.alternatives().stream()
                        .mapToLong(alternative -> 1 + count(alternative.ops()))
                        .sum();
            }
        }
        return count;
    }

    /** With the heap full, a user must still be able to save the design, to stop a job and to free memory. */
    private static boolean keepsNoMemory(Op op) {
        return (op instanceof Op.Query && !(op instanceof Op.Job))
                || op instanceof Op.DropCondition
                || op instanceof Op.Rollback
                || op instanceof Op.DropCheckpoint
                || op instanceof Op.Cancel;
    }
}
