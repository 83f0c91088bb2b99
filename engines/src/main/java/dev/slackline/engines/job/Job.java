package dev.slackline.engines.job;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Progress;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.timing.Timer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** One run of a {@link Method}: what it works on, and where it reports. */
public final class Job implements Progress {
    static final Option<Integer> SEED = Option.count("seed", 1, 0, Integer.MAX_VALUE, "Starts the random choices.");

    private final Analysis analysis;
    private final Map<String, ?> given;
    private final Monitor monitor;
    private final SplittableRandom random;
    private final Map<String, Double> figures = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();

    private final List<CurvePoint> points = new ArrayList<>();
    private final Supplier<List<Edit>> edits;

    /** For work that offers no points. */
    public Job(Analysis analysis, Map<String, ?> given, Monitor monitor) {
        this(analysis, given, monitor, List::of);
    }

    Job(Analysis analysis, Map<String, ?> given, Monitor monitor, Supplier<List<Edit>> edits) {
        this.edits = edits;
        this.analysis = analysis;
        this.given = given;
        this.monitor = monitor;
        random = new SplittableRandom(SEED.in(given));
    }

    public Analysis analysis() {
        return analysis;
    }

    /** Refuses a design that has no setup slack. */
    public static void checkTimed(Timer timer) {
        if (Double.isNaN(timer.slacks().worst(LATE))) {
            throw new InputException(
                    Refusal.UNCONSTRAINED,
                    timer.constraints().clocks.isEmpty()
                            ? "The design has no clock, so there is no slack to improve. Give an .sdc file with create_clock."
                            : "No endpoint has a setup slack to improve. The check query says why.");
        }
    }

    public <T> T get(Option<T> option) {
        return option.in(given);
    }

    public SplittableRandom random() {
        return random;
    }

    /** Reports progress. Throws {@code cancelled} if the job is no longer wanted, so call it only between edits. */
    @Override
    public void step(String stage, int done, int total) {
        if (!monitor.proceed(stage, done, total)) {
            throw new InputException(Refusal.CANCELLED, "The job was cancelled, and has changed nothing.");
        }
    }

    /** Adds a figure of the method's own to the result. */
    public void report(String name, double value) {
        figures.put(name, value);
    }

    /** Tells the user something that the figures do not, once. */
    public void note(String text) {
        if (!notes.contains(text)) {
            notes.add(text);
        }
    }

    /** What leads from the job's start to the design as it stands. */
    public List<Edit> editsSoFar() {
        return edits.get();
    }

    /** Adds a point to the job's curve, unless another of its corner is as good on both counts, and drops those that it beats. */
    public void offer(CurvePoint point) {
        if (points.stream().noneMatch(other -> covers(other, point))) {
            points.removeIf(other -> covers(point, other));
            points.add(point);
            points.sort(Comparator.comparingDouble(CurvePoint::delay));
            monitor.found(points());
        }
    }

    private static boolean covers(CurvePoint better, CurvePoint worse) {
        return Objects.equals(better.corner(), worse.corner())
                && better.slack() >= worse.slack()
                && better.cost() <= worse.cost();
    }

    /** The fastest first. */
    public List<CurvePoint> points() {
        return List.copyOf(points);
    }

    public Map<String, Double> figures() {
        return Collections.unmodifiableMap(figures);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }
}
