package dev.slackline.server.metrics;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.wire.Codes;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.ClassLoaderMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The server's meters, in one registry with those of the JVM, Vert.x and Kafka. Thread-safe. */
public final class Metrics implements AutoCloseable {
    private static final Duration[] APPLY_BUCKETS =
            micros(10, 30, 100, 300, 1_000, 3_000, 10_000, 100_000, 1_000_000, 10_000_000);
    private static final Duration[] JOB_BUCKETS =
            micros(1_000_000, 10_000_000, 60_000_000, 600_000_000, 3_600_000_000L);
    private static final Duration[] COMMIT_BUCKETS =
            micros(1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000, 10_000_000);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collector = new JvmGcMetrics();
    private final SessionBoard sessions = new SessionBoard(registry);
    private final Counter requests = Counter.builder("slackline.requests")
            .description("Requests and commands answered")
            .register(registry);
    private final Counter pinsRetimed = Counter.builder("slackline.pins.retimed")
            .description("Pins re-timed for requests")
            .register(registry);
    private final Timer applyTime = Timer.builder("slackline.apply")
            .description("Time that a session takes for a request")
            .serviceLevelObjectives(APPLY_BUCKETS)
            .register(registry);

    private final Timer jobTime = Timer.builder("slackline.job")
            .description("Time that a session takes for a request that runs a job")
            .serviceLevelObjectives(JOB_BUCKETS)
            .register(registry);
    private final Timer lookTime = Timer.builder("slackline.look")
            .description("Time that a session takes to show itself on a dashboard")
            .register(registry);
    private final AtomicInteger jobsRunning = new AtomicInteger();
    private final Timer commitTime = Timer.builder("slackline.commit")
            .description("Time that a transaction takes")
            .serviceLevelObjectives(COMMIT_BUCKETS)
            .register(registry);
    private final Map<Tally, Counter> tallies = new EnumMap<>(Tally.class);

    public Metrics() {
        for (Tally tally : Tally.values()) {
            String name = "slackline." + tally.name().toLowerCase(Locale.ROOT).replace('_', '.');
            tallies.put(
                    tally, Counter.builder(name).description(tally.description).register(registry));
        }
        // An alert on a series misses the increase that creates it.
        List.of(Codes.INTERNAL_ERROR, Codes.MEMORY_LIMIT, Codes.SESSION_UNAVAILABLE)
                .forEach(this::rejections);
        Gauge.builder("slackline.jobs.running", jobsRunning::get)
                .description("Requests whose job is running")
                .register(registry);
        Gauge.builder("slackline.heap.used.ratio", Heap::usedRatio)
                .description("The old generation over its maximum")
                .register(registry);
        List.of(
                        collector,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ClassLoaderMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    public MeterRegistry registry() {
        return registry;
    }

    public SessionBoard sessions() {
        return sessions;
    }

    public void answered(Event event) {
        requests.increment();
        if (event instanceof Event.Rejected rejected) {
            rejections(rejected.error().code()).increment();
        }
    }

    public void count(Tally tally) {
        requireNonNull(tallies.get(tally)).increment();
    }

    public void committed(long nanos) {
        commitTime.record(nanos, TimeUnit.NANOSECONDS);
    }

    public void looked(long nanos) {
        lookTime.record(nanos, TimeUnit.NANOSECONDS);
    }

    public void showReadiness(BooleanSupplier ready) {
        Gauge.builder("slackline.ready", () -> ready.getAsBoolean() ? 1 : 0)
                .description("Whether this server's sessions are restored and served")
                .register(registry);
    }

    /** Times a session's work on a request. Jobs count apart, or one would drown the times of a million edits. */
    public <T> T time(boolean runsJob, Supplier<T> work) {
        long start = System.nanoTime();
        if (runsJob) {
            jobsRunning.incrementAndGet();
        }
        try {
            return work.get();
        } finally {
            (runsJob ? jobTime : applyTime).record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
            if (runsJob) {
                jobsRunning.decrementAndGet();
            }
        }
    }

    public void retimed(long pins) {
        pinsRetimed.increment((double) pins);
    }

    /** Shows a partition's lag until the returned meter is removed from the registry. */
    public Meter showLag(int partition, Supplier<Number> records) {
        return Gauge.builder("slackline.consumer.lag", records)
                .description("Records of slackline.edits that wait for an answer")
                .tag("partition", Integer.toString(partition))
                .register(registry);
    }

    /** In Prometheus's text format. */
    public String scrape() {
        return registry.scrape();
    }

    @Override
    public void close() {
        collector.close();
        registry.close();
    }

    private Counter rejections(String code) {
        return Counter.builder("slackline.rejections")
                .description("Requests and commands rejected")
                .tag("code", code)
                .register(registry);
    }

    private static Duration[] micros(long... values) {
        return LongStream.of(values)
                .mapToObj(micros -> Duration.ofNanos(micros * 1000))
                .toArray(Duration[]::new);
    }
}
