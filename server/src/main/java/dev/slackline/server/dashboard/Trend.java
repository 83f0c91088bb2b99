package dev.slackline.server.dashboard;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** One session's summaries over time, in bounded memory: the older they are, the fewer are kept. */
final class Trend {
    static final int MOST_POINTS = 600;
    private static final int RECENT_POINTS = 60;

    /** The rate is taken over this many periods, since another server's status comes on a clock of its own. */
    private static final int RATE_SAMPLES = 4;

    /** Each value holds until the next time, which is in s since 1970. NaN is no slack. */
    record Columns(
            List<Double> time, List<Double> setup, List<Double> setupTns, List<Double> hold, List<Double> holdTns) {}

    private record Point(long time, long revision, double setup, double setupTns, double hold, double holdTns) {}

    private record Sample(long time, SessionStatus status) {}

    private final List<Point> points = new ArrayList<>();
    private final Deque<Sample> samples = new ArrayDeque<>();

    void add(SessionStatus status, long now) {
        if (!samples.isEmpty() && status.revision() < samples.getLast().status().revision()) {
            // It was opened anew, or a crash took revisions that were not committed.
            points.removeIf(point -> point.revision() >= status.revision());
            samples.clear();
        }
        if (samples.isEmpty() || !status.equals(samples.getLast().status())) {
            long time = points.isEmpty()
                    ? now
                    : Math.max(now, points.get(points.size() - 1).time() + 1);
            points.add(new Point(
                    time,
                    status.revision(),
                    worst(status.setup()),
                    status.setup().tns(),
                    worst(status.hold()),
                    status.hold().tns()));
        }
        samples.addLast(new Sample(now, status));
        if (samples.size() > RATE_SAMPLES + 1) {
            samples.removeFirst();
        }
        if (points.size() > MOST_POINTS) {
            dropOne();
        }
    }

    /** The one whose value holds for the least time for its age, so that the whole past stays covered. */
    private void dropOne() {
        long now = points.get(points.size() - 1).time();
        long span = now - points.get(0).time();
        int drop = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int index = 1; index < points.size() - RECENT_POINTS; index++) {
            long time = points.get(index).time();
            double gap = (double) (points.get(index + 1).time()
                            - points.get(index - 1).time())
                    / (now - time + span);
            if (gap < least) {
                least = gap;
                drop = index;
            }
        }
        points.remove(drop);
    }

    private static double worst(Summary summary) {
        return Objects.requireNonNullElse(summary.worstSlack(), Double.NaN);
    }

    Trends.Row row() {
        Sample first = samples.getFirst();
        Sample last = samples.getLast();
        SessionStatus status = last.status();
        double rate =
                1000.0 * (status.revision() - first.status().revision()) / Math.max(1, last.time() - first.time());
        List<Double> recent = points.subList(Math.max(0, points.size() - RECENT_POINTS), points.size()).stream()
                .map(Point::setup)
                .toList();
        return new Trends.Row(status.session(), status.revision(), status.setup(), status.hold(), rate, recent);
    }

    Columns columns() {
        return new Columns(
                column(point -> point.time() / 1000.0),
                column(Point::setup),
                column(Point::setupTns),
                column(Point::hold),
                column(Point::holdTns));
    }

    private List<Double> column(Function<Point, Double> value) {
        return points.stream().map(value).toList();
    }
}
