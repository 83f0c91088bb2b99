package dev.slackline.engines.job;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** One run of a {@link Method}: what it works on, and where it reports. */
public final class Job {
    public static final Option<Integer> SEED =
            Option.count("seed", 1, 0, Integer.MAX_VALUE, "Starts the random choices.");

    private final Analysis analysis;
    private final Map<String, ?> given;
    private final Monitor monitor;
    private final SplittableRandom random;
    private final Map<String, Double> figures = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();

    public Job(Analysis analysis, Map<String, ?> given, Monitor monitor) {
        this.analysis = analysis;
        this.given = given;
        this.monitor = monitor;
        random = new SplittableRandom(SEED.in(given));
    }

    public Analysis analysis() {
        return analysis;
    }

    public <T> T get(Option<T> option) {
        return option.in(given);
    }

    public SplittableRandom random() {
        return random;
    }

    /** Reports progress. Throws {@code cancelled} if the job is no longer wanted, so call it only between edits. */
    public void step(String stage, int done, int total) {
        if (!monitor.proceed(stage, done, total)) {
            throw new InputException("cancelled", "The job was cancelled, and has changed nothing.");
        }
    }

    /** Adds a figure of the method's own to the result. */
    public void report(String name, double value) {
        figures.put(name, value);
    }

    /** Tells the user something that the figures do not. */
    public void note(String text) {
        notes.add(text);
    }

    public Map<String, Double> figures() {
        return Collections.unmodifiableMap(figures);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }
}
