package dev.slackline.engines.sizing;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.job.CurvePoint;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.timing.Timer;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The method {@code tradeoff}: the least energy or area for each delay, from the fastest design to the smallest. */
public final class Tradeoff implements Method {
    private static final Option<String> OBJECTIVE =
            Option.word("objective", "What to trade against delay.", "energy", "area");
    private static final Option<Integer> POINTS =
            Option.count("point_count", 8, 2, 100, "How many to look for, on each curve.");
    private static final Option<List<String>> SUPPLIES = Option.names(
            "corners", "Corners to choose between, such as one for each supply. Each gets a curve of its own.");

    /** No design is slower than this many times its present longest path. */
    private static final double LOOSE = 10;

    @Override
    public String name() {
        return "tradeoff";
    }

    @Override
    public String summary() {
        return "Finds the least energy for each delay, and proposes the best point that meets the clock.";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.of(List.of(OBJECTIVE, POINTS, SUPPLIES), Scope.OPTIONS, List.of(Sizer.EFFORT))
                .<Option<?>>flatMap(List::stream)
                .toList();
    }

    @Override
    public void run(Job job) {
        Journal journal = job.analysis().design().journal();
        long start = journal.position();
        job.get(SUPPLIES).forEach(job.analysis().corners()::timers);
        if (job.get(SUPPLIES).isEmpty()) {
            new Curve(job, null).trace();
        }
        for (String supply : new LinkedHashSet<>(job.get(SUPPLIES))) {
            new Curve(job, supply).trace();
            journal.undoTo(start);
        }
        journal.undoTo(start);
        CurvePoint chosen = job.points().stream()
                .filter(point -> point.slack() >= 0)
                .min(Comparator.comparingDouble(CurvePoint::cost))
                .orElse(job.points().get(0));
        chosen.edits().forEach(edit -> edit.applyTo(job.analysis().editor()));
        job.report("point", job.points().indexOf(chosen));
        if (chosen.slack() < 0) {
            job.note("No point meets the clock, so the fastest is proposed.");
        }
        if (chosen.corner() != null) {
            job.note("The proposal is for the corner " + chosen.corner()
                    + " alone. The figures before and after are of all corners.");
        }
    }

    /** The points of one supply. */
    private record Curve(Job job, @Nullable String corner) {
        void trace() {
            Journal journal = job.analysis().design().journal();
            long start = journal.position();
            double slowest = find(false, sizer -> sizer.point().slack() - LOOSE * sizer.bench.length);
            journal.undoTo(start);
            double fastest = find(true, sizer -> 0);
            int steps = job.get(POINTS) - 1;
            double last = fastest;
            for (int step = 1; step < steps; step++) {
                // The curve bends at its fast end. Each point starts from the one before, and so can cost no more.
                double slack = between(fastest, slowest, (double) step / steps);
                double next = between(fastest, slowest, (step + 1.0) / steps);
                // The point nearest the clock is put on it.
                double aim = last > 0 && slowest < 0 && (slack < 0 || slack < -next || step == steps - 1) ? 0 : slack;
                last = aim;
                find(false, sizer -> aim);
            }
        }

        private static double between(double fastest, double slowest, double share) {
            return fastest + (slowest - fastest) * share * (1 + 2 * share) / 3;
        }

        private double find(boolean fastest, ToDoubleFunction<Sizer> aim) {
            Objective objective = Objective.valueOf(job.get(OBJECTIVE).toUpperCase(Locale.ROOT));
            Sizer.Point found = PlacedSizing.run(
                            job, objective, corner, aim, fastest, job.get(Sizer.EFFORT) / job.get(POINTS))
                    .repaired();
            Timer timer = job.analysis().corners().slowest();
            double period = timer.constraints().clocks.values().stream()
                    .mapToDouble(Clock::period)
                    .min()
                    .orElse(0);
            job.offer(new CurvePoint(
                    found.slack(),
                    period - found.slack(),
                    objective == Objective.ENERGY ? found.cost() : null,
                    Figures.of(job.analysis()).area(),
                    corner,
                    job.editsSoFar()));
            return found.slack();
        }
    }
}
