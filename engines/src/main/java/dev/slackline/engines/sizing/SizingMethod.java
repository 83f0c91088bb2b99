package dev.slackline.engines.sizing;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.timing.check.Slacks;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** The method {@code sizing}. It only replaces cells, and on a placed design moves those that must make room. */
public final class SizingMethod implements Method {
    private static final Option<String> OBJECTIVE = Option.word(
            "objective", "What to make least: area or energy at the clock, or delay.", "area", "energy", "delay");
    private static final Option<Double> SLACK = Option.amount(
            "slack", 0, -1_000_000_000, 1_000_000_000, "The setup slack in ps that every endpoint should have.");

    private static final Option<String> CORNER = Option.name("corner", "The one corner to meet; by default all.");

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
        return Stream.of(
                        List.of(OBJECTIVE, SLACK, CORNER),
                        Scope.OPTIONS,
                        List.of(Yield.TARGET, Yield.SIGMA, Yield.CORRELATION, Sizer.EFFORT))
                .<Option<?>>flatMap(List::stream)
                .toList();
    }

    @Override
    public void run(Job job) {
        Objective objective = Objective.valueOf(job.get(OBJECTIVE).toUpperCase(Locale.ROOT));
        String corner = job.get(CORNER).isEmpty() ? null : job.get(CORNER);
        double slack = job.get(SLACK);
        boolean varies = job.get(Yield.TARGET) > 0;
        if (objective == Objective.DELAY && (slack != 0 || varies)) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "The objective delay has no target, so it takes no slack or yield. Leave them out.");
        }
        DoubleFunction<Sizer.Outcome> sizing = aim -> PlacedSizing.run(job, objective, corner, sizer -> aim);
        Sizer.Outcome outcome = varies ? new Yield(job, corner).size(slack, sizing) : sizing.apply(slack);
        if (objective != Objective.DELAY && outcome.repaired().slack() < Slacks.rounded(slack)) {
            job.note(String.format(
                    Locale.ROOT,
                    "The %s is not met. This is the best that sizes alone gave, %.3f ps short. It takes buffers, other logic or a longer period.",
                    slack == 0 ? "clock" : "slack asked for",
                    slack - outcome.repaired().slack()));
        }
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
