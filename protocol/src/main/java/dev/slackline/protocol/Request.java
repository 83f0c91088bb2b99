package dev.slackline.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Operations that apply together, in order, or not at all.
 *
 * @param id echoed in the closing event; need not be unique
 * @param client a name that is the sender's alone. A repeat of this name and {@code id} gets the first answer, and is not applied.
 * @param ifRevision when given, the request is refused unless the session is at this revision
 */
public record Request(
        @Nullable String id,
        @Nullable String client,
        @Nullable Long ifRevision,
        List<Op> ops) {
    public Request {
        ops = List.copyOf(ops);
    }

    public static Request of(Op... ops) {
        return of(List.of(ops));
    }

    public static Request of(List<? extends Op> ops) {
        return new Request(null, null, null, List.copyOf(ops));
    }

    /** Whether any of its operations is an {@link Op.Job}. */
    public boolean runsJob() {
        for (int index = 0; index < ops.size(); index++) {
            if (ops.get(index) instanceof Op.Job) {
                return true;
            }
        }
        return false;
    }

    public Request withId(String newId) {
        return new Request(newId, client, ifRevision, ops);
    }

    public Request fromClient(String name) {
        return new Request(id, name, ifRevision, ops);
    }

    public Request onlyAtRevision(long revision) {
        return new Request(id, client, revision, ops);
    }
}
