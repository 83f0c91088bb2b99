package dev.slackline.server.dashboard;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The past of every session of the cluster, since this server started. Thread-safe. */
final class Trends {
    static final int PERIOD_MS = 500;

    /**
     * A line of the listing.
     *
     * @param rate revisions a second
     * @param recent the latest worst setup slacks
     */
    record Row(String session, long revision, Summary setup, Summary hold, double rate, List<Double> recent) {}

    private final Map<String, Trend> trends = new TreeMap<>();

    /** The time is in ms since 1970. */
    synchronized void sample(Map<String, SessionStatus> sessions, long now) {
        trends.keySet().retainAll(sessions.keySet());
        sessions.forEach((name, status) ->
                trends.computeIfAbsent(name, unused -> new Trend()).add(status, now));
    }

    /** Of one session, or else of all, by name. */
    synchronized List<Row> rows(@Nullable String session) {
        return (session == null ? trends.values().stream() : Stream.ofNullable(trends.get(session)))
                .map(Trend::row)
                .toList();
    }

    synchronized Trend.@Nullable Columns columns(String session) {
        Trend trend = trends.get(session);
        return trend == null ? null : trend.columns();
    }
}
