package dev.slackline.server.session;

import dev.slackline.engines.job.CurvePoint;
import dev.slackline.engines.job.Monitor;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.RequestReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The cancels that wait in one session's queue. A cancel keeps its place there, so that answers stay in order, but the
 * jobs before it see it as soon as it arrives. Places are numbers that rise along the queue.
 *
 * <p>One thread at a time notes arrivals, in order, while the session's thread does the rest.
 */
public final class Cancels {
    /** A queue may be longer than the heap. Further cancels stop nothing, and their answers say so. */
    private static final int MOST_WAITING = 4096;

    /** Holds the longest ids with every character escaped. */
    private static final int MOST_BYTES = 16 << 10;

    private static final RequestReader READER = new RequestReader((wrong, names) -> "");

    private static final class Notice {
        final long place;
        final Request request;
        final @Nullable String job;
        final BooleanSupplier answeredBefore;
        int stopped;

        Notice(long place, Request request, @Nullable String job, BooleanSupplier answeredBefore) {
            this.place = place;
            this.request = request;
            this.job = job;
            this.answeredBefore = answeredBefore;
        }
    }

    private final Queue<Notice> waiting = new ConcurrentLinkedQueue<>();

    /** The request that a text holds, if that is a cancel. It takes next to no time over any other. */
    public static @Nullable Request read(byte[] json) {
        if (json.length > MOST_BYTES) {
            return null;
        }
        String text = new String(json, StandardCharsets.ISO_8859_1);
        try {
            Request request = text.contains("\"cancel\"") || text.contains("\\u006") ? READER.read(json) : null;
            return request != null && cancelIn(request) != null ? request : null;
        } catch (BadRequestException e) {
            // It is refused in its turn.
            return null;
        }
    }

    /** Null unless the request is a cancel, with nothing beside it that would have to wait. */
    static Op.@Nullable Cancel cancelIn(Request request) {
        return request.ops().size() == 1
                        && request.ifRevision() == null
                        && request.ops().get(0) instanceof Op.Cancel cancel
                ? cancel
                : null;
    }

    /**
     * Takes a request as it joins the queue. A cancel that is sent again stops nothing: its first copy may have come before
     * the job.
     *
     * @param answeredBefore whether it repeats one that has left the queue; asked on the session's thread
     */
    public void arrived(long place, Request request, BooleanSupplier answeredBefore) {
        Op.Cancel cancel = cancelIn(request);
        if (cancel != null
                && waiting.size() < MOST_WAITING
                && waiting.stream().noneMatch(notice -> isRepeat(request, notice.request))) {
            waiting.add(new Notice(place, request, cancel.job(), answeredBefore));
        }
    }

    /** For the request whose turn it is. Its jobs stop when a later cancel or the monitor says so. */
    public Supervisor supervise(long place, Request request, Monitor monitor) {
        return new Supervisor() {
            private boolean cancelled;

            @Override
            public boolean proceed(String stage, int done, int total) {
                cancelled = cancelled || claim(place, request);
                return !cancelled && monitor.proceed(stage, done, total);
            }

            @Override
            public void found(List<CurvePoint> points) {
                monitor.found(points);
            }

            @Override
            public int jobsStopped() {
                Notice first = waiting.peek();
                return first != null && first.place == place ? first.stopped : 0;
            }
        };
    }

    /** The request at this place has its answer, like all before it. */
    public void answered(long place) {
        for (Notice first = waiting.peek(); first != null && first.place <= place; first = waiting.peek()) {
            waiting.remove();
        }
    }

    /** Whether a cancel has stopped a job, and has yet to say so. */
    public boolean anyHasStopped() {
        return waiting.stream().anyMatch(notice -> notice.stopped > 0);
    }

    private boolean claim(long place, Request job) {
        for (Notice notice : waiting) {
            if (notice.place > place
                    && (notice.job == null || notice.job.equals(job.id()))
                    && !isRepeat(notice.request, job)
                    && !notice.answeredBefore.getAsBoolean()) {
                notice.stopped++;
                return true;
            }
        }
        return false;
    }

    private static boolean isRepeat(Request later, Request earlier) {
        return later.client() != null
                && later.client().equals(earlier.client())
                && Objects.equals(later.id(), earlier.id());
    }
}
