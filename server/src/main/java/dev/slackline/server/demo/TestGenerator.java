package dev.slackline.server.demo;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The inner loop of a timing-aware test generator. It wants the worst endpoint to make its critical edge, decides one
 * register's two-frame value at a time, tries another value when that contradicts the goal, and watches the window in
 * which the edge can come shrink to a point.
 */
final class TestGenerator {
    private static final List<String> VALUES = List.of("01", "10", "00", "11");
    private static final int PATHS = 150;
    private static final int MOST_LINES = 5;

    private record Progress(int decisions, double early, double late) {}

    private final Channel session;
    private final PrintStream out;
    private final Random random;
    private int conflicts;

    TestGenerator(Channel session, PrintStream out, Random random) {
        this.random = random;
        this.session = session;
        this.out = out;
    }

    private Result.Stage target() {
        List<Result.Stage> critical =
                paths(new Op.GetPaths(1, null, null)).get(0).stages();
        return critical.get(critical.size() - 1);
    }

    /** For the dashboard, which shows the windows of the pins that are watched. */
    void runSlowly(Encore.Pace pace) throws InterruptedException {
        Result.Stage target = target();
        List<String> outputs = paths(new Op.GetPaths(1, null, null)).get(0).stages().stream()
                .filter(stage -> stage.load() != null)
                .map(Result.Stage::pin)
                .toList();
        session.apply(new Op.Watch(
                null,
                List.of(outputs.get(outputs.size() / 3), outputs.get(2 * outputs.size() / 3), target.pin()),
                null));
        Set<String> decided = new HashSet<>();
        for (String register; (register = undecided(target.pin(), decided)) != null; ) {
            pace.pause();
            pace.pause();
            decided.add(register);
            if (decide(register, target) == null) {
                return;
            }
        }
    }

    void run() {
        Result.Stage target = target();
        List<Progress> progress = new ArrayList<>(List.of(look(0, target, session.apply(new Op.GetPin(target.pin())))));
        Set<String> decided = new HashSet<>();
        // Paths that the values have ruled out drop away, so the next register to decide is always one that matters.
        for (String register; (register = undecided(target.pin(), decided)) != null; ) {
            decided.add(register);
            Event.Applied event = decide(register, target);
            if (event == null) {
                break;
            }
            progress.add(look(decided.size(), target, event));
        }
        print(target, progress);
    }

    private @Nullable String undecided(String endpoint, Set<String> decided) {
        return Stream.of("hold", "setup")
                .flatMap(check -> paths(new Op.GetPaths(PATHS, check, endpoint)).stream())
                .map(path -> path.stages().get(1).pin())
                .filter(pin -> !decided.contains(pin))
                .findFirst()
                .orElse(null);
    }

    /** Each try also asserts the goal, so a value that rules it out comes back as a conflict and changes nothing. */
    private Event.@Nullable Applied decide(String register, Result.Stage target) {
        List<String> values = new ArrayList<>(VALUES);
        Collections.shuffle(values, random);
        for (String value : values) {
            Request attempt = Request.of(
                    new Op.Assign(target.pin(), target.edge().equals("rise") ? "01" : "10"),
                    new Op.Assign(register, value),
                    new Op.GetPin(target.pin()));
            if (session.send(attempt).join() instanceof Event.Applied applied) {
                return applied;
            }
            conflicts++;
        }
        return null;
    }

    private static Progress look(int decisions, Result.Stage target, Event.Applied event) {
        Result.Pin pin =
                (Result.Pin) requireNonNull(event.results().get(event.results().size() - 1));
        Result.Window window = requireNonNull(target.edge().equals("rise") ? pin.rise() : pin.fall())
                .arrival();
        return new Progress(decisions, requireNonNull(window.early()), requireNonNull(window.late()));
    }

    private void print(Result.Stage target, List<Progress> progress) {
        int lines = Math.min(MOST_LINES, progress.size());
        for (int line = 0; line < lines; line++) {
            Progress step = progress.get(line * (progress.size() - 1) / Math.max(1, lines - 1));
            out.printf(
                    Locale.ROOT,
                    "ATPG   %3d values: %s can %s from %5.1f to %5.1f ps%n",
                    step.decisions(),
                    target.pin(),
                    target.edge(),
                    step.early(),
                    step.late());
        }
        if (conflicts > 0) {
            out.println("ATPG   " + conflicts + " other values were refused as logic conflicts");
        }
    }

    private List<Result.Path> paths(Op.GetPaths query) {
        return ((Result.Paths) requireNonNull(session.apply(query).results().get(0))).paths();
    }
}
