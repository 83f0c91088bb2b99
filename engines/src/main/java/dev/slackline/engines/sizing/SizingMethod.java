package dev.slackline.engines.sizing;

import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The method {@code sizing}. It only replaces cells, and on a placed design moves those that must make room. */
public final class SizingMethod implements Method {
    private static final Option<String> OBJECTIVE = Option.word(
            "objective", "What to make least: area or energy at the clock, or delay.", "area", "energy", "delay");
    private static final Option<Double> SLACK = Option.amount(
            "slack", 0, -1_000_000_000, 1_000_000_000, "The setup slack in ps that every endpoint should have.");

    @Override
    public String name() {
        return "sizing";
    }

    @Override
    public String summary() {
        return "Meets the clock with the least area or energy, changing sizes only.";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.of(List.of(OBJECTIVE, SLACK), Scope.OPTIONS, List.of(Sizer.EFFORT))
                .<Option<?>>flatMap(List::stream)
                .toList();
    }

    @Override
    public void run(Job job) {
        Objective objective = Objective.valueOf(job.get(OBJECTIVE).toUpperCase(Locale.ROOT));
        Sizer.Outcome outcome = PlacedSizing.run(job, objective, null, sizer -> job.get(SLACK));
        String cost = objective == Objective.ENERGY ? "energy" : "area";
        if (outcome.continuous() != null) {
            report(job, "continuous", cost, outcome.continuous());
        }
        report(job, "rounded", cost, outcome.rounded());
        report(job, "repaired", cost, outcome.repaired());
    }

    private static void report(Job job, String stage, String cost, Sizer.Point point) {
        job.report(stage + "_slack", point.slack());
        job.report(stage + "_" + cost, point.cost());
    }
}
