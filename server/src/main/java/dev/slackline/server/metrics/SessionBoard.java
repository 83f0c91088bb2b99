package dev.slackline.server.metrics;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import dev.slackline.server.cluster.Cluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The partitions that this server owns and the standing of their sessions, for the listing and as gauges. Thread-safe. */
public final class SessionBoard {
    /** Whether a session's design is in memory. */
    public enum Condition {
        LOADING,
        RESIDENT,
        ASLEEP,
        UNAVAILABLE
    }

    /** A session's condition, and its status if that is known. */
    public record Standing(Condition condition, @Nullable SessionStatus status) {}

    private static final class Row {
        volatile Standing standing = new Standing(Condition.LOADING, null);
        final List<Meter> gauges = new ArrayList<>();
    }

    private final MeterRegistry registry;
    private final Map<String, Row> rows = new ConcurrentHashMap<>();
    private final Set<Integer> partitions = ConcurrentHashMap.newKeySet();

    SessionBoard(MeterRegistry registry) {
        this.registry = registry;
        gauge("slackline.sessions", "Open sessions", rows::size);
        gauge("slackline.sessions.asleep", "Those that are put away", () -> count(Condition.ASLEEP));
        gauge("slackline.sessions.unavailable", "Those that could not be restored", () -> count(Condition.UNAVAILABLE));
        gauge("slackline.partitions", "Partitions that this server owns", partitions::size);
    }

    /** Call once all the partition's sessions are shown. */
    public void gain(int partition) {
        partitions.add(partition);
    }

    public synchronized void lose(int partition) {
        partitions.remove(partition);
        rows.keySet().stream()
                .filter(session -> Cluster.partitionOf(session) == partition)
                .toList()
                .forEach(session -> show(session, null));
    }

    public Set<Integer> partitions() {
        return Set.copyOf(partitions);
    }

    /** Keeps a place for a session that is about to load, unless there are this many. */
    public synchronized boolean reserve(String session, int most) {
        if (!rows.containsKey(session) && rows.size() >= most) {
            return false;
        }
        if (partitions.contains(Cluster.partitionOf(session))) {
            rows.putIfAbsent(session, new Row());
        }
        return true;
    }

    /** With null, removes it. */
    public synchronized void show(String session, @Nullable Standing standing) {
        if (standing == null) {
            Row gone = rows.remove(session);
            if (gone != null) {
                gone.gauges.forEach(registry::remove);
            }
            return;
        }
        Row row = rows.computeIfAbsent(session, unused -> new Row());
        row.standing = standing;
        if (row.gauges.isEmpty() && standing.status() != null) {
            addGauges(row, session, "setup", SessionStatus::setup);
            addGauges(row, session, "hold", SessionStatus::hold);
        }
    }

    public Map<String, Standing> standings() {
        Map<String, Standing> all = new HashMap<>();
        rows.forEach((session, row) -> all.put(session, row.standing));
        return all;
    }

    private long count(Condition condition) {
        return rows.values().stream()
                .filter(row -> row.standing.condition() == condition)
                .count();
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        Gauge.builder(name, value).description(description).register(registry);
    }

    private void addGauges(Row row, String session, String check, Function<SessionStatus, Summary> which) {
        Supplier<Optional<Summary>> summary =
                () -> Optional.ofNullable(row.standing.status()).map(which);
        row.gauges.add(Gauge.builder(
                        "slackline.worst.slack.ps",
                        () -> summary.get().map(Summary::worstSlack).orElse(Double.NaN))
                .description("Worst slack; NaN when no endpoint is constrained")
                .tags("session", session, "check", check)
                .register(registry));
        row.gauges.add(Gauge.builder(
                        "slackline.tns.ps",
                        () -> summary.get().map(Summary::tns).orElse(Double.NaN))
                .description("Total negative slack")
                .tags("session", session, "check", check)
                .register(registry));
    }
}
