package dev.slackline.server.view;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A session's latest requests, rejections, warnings and proposal. Each has a list of its own, so that a stream of edits
 * does not push a rejection out. None of it is stored. Thread-safe.
 */
public final class Activity {
    private static final int MOST_KEPT = 40;
    private static final int MOST_CHARACTERS = 2000;

    /**
     * One request.
     *
     * @param time in ms since 1970
     * @param first its first operation, unless the request is too large to keep
     * @param changes how many slacks it changed; null if it was rejected
     * @param code of its rejection
     * @param message of its rejection, or a warning
     */
    public record Entry(
            long time,
            @Nullable String id,
            @Nullable Long revision,
            @Nullable Op first,
            int ops,
            @Nullable Integer changes,
            @Nullable String code,
            @Nullable String message) {}

    /** The newest first. */
    public record Recent(List<Entry> requests, List<Entry> rejections, List<Entry> warnings) {}

    /** An optimiser's answer without its edits, which are only counted. */
    public record Offer(long time, Result.Proposal proposal, int edits) {}

    private final Deque<Entry> requests = new ArrayDeque<>();
    private final Deque<Entry> rejections = new ArrayDeque<>();
    private final Deque<Entry> warnings = new ArrayDeque<>();
    private @Nullable Offer offer;

    /** It starts anywhere, so that another spell of the same session does not repeat a stamp. */
    private long count = ThreadLocalRandom.current().nextLong();

    /** Takes the request unless it could not be read, and its size. */
    public synchronized void note(@Nullable Request request, int bytes, Event event) {
        count++;
        long now = System.currentTimeMillis();
        int ops = request == null ? 0 : request.ops().size();
        Op first = request == null
                        || ops == 0
                        || (bytes > MOST_CHARACTERS && !isSmall(request.ops().get(0)))
                ? null
                : request.ops().get(0);
        String id = event.id();
        if (event instanceof Event.Applied applied) {
            keep(
                    requests,
                    new Entry(
                            now,
                            id,
                            applied.revision(),
                            first,
                            ops,
                            applied.changes().size(),
                            null,
                            null));
            for (String warning : applied.warnings()) {
                keep(warnings, new Entry(now, id, applied.revision(), first, ops, null, null, cut(warning)));
            }
            if (request != null && request.runsJob()) {
                applied.results().forEach(result -> keepProposal(now, result));
            }
        } else if (event instanceof Event.Rejected rejected) {
            Problem error = rejected.error();
            Entry entry = new Entry(now, id, rejected.revision(), first, ops, null, error.code(), cut(error.message()));
            keep(requests, entry);
            keep(rejections, entry);
        }
    }

    private static boolean isSmall(Op op) {
        return (op instanceof Op.Move move && move.instance().length() < MOST_CHARACTERS && move.orientation() == null)
                || (op instanceof Op.ReplaceCell swap
                        && swap.instance().length() + swap.cell().length() < MOST_CHARACTERS);
    }

    private void keepProposal(long now, @Nullable Result result) {
        if (result instanceof Result.Proposal p) {
            offer = new Offer(
                    now,
                    new Result.Proposal(
                            p.method(),
                            p.revision(),
                            p.applied(),
                            p.proposal(),
                            p.before(),
                            p.after(),
                            p.figures(),
                            p.notes(),
                            List.of(),
                            p.points().stream()
                                    .map(at -> new Result.CurvePoint(
                                            at.slack(), at.delay(), at.energy(), at.area(), at.corner(), List.of()))
                                    .toList()),
                    p.edits().size());
        }
    }

    private static void keep(Deque<Entry> list, Entry entry) {
        if (list.size() == MOST_KEPT) {
            list.removeLast();
        }
        list.addFirst(entry);
    }

    private static String cut(String text) {
        return text.length() <= MOST_CHARACTERS
                ? text
                : text.substring(0, text.offsetByCodePoints(MOST_CHARACTERS, -1)) + "…";
    }

    /** With no picture, which the caller adds if the stamp is new. */
    public synchronized Frame frame(
            Frame.State state, View view, Event.@Nullable Progress job, @Nullable Picture picture) {
        boolean news = !stamp().equals(view.seen());
        return new Frame(
                state,
                stamp(),
                job,
                news && view.activity()
                        ? new Recent(List.copyOf(requests), List.copyOf(rejections), List.copyOf(warnings))
                        : null,
                view.methods() ? offer : null,
                picture);
    }

    public synchronized String stamp() {
        return Long.toHexString(count);
    }
}
