package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.atpg.Controls;
import dev.slackline.engines.atpg.Generator;
import dev.slackline.engines.atpg.StilWriter;
import dev.slackline.engines.atpg.Target;
import dev.slackline.engines.atpg.Targets;
import dev.slackline.engines.atpg.Verdict;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers {@code generate_tests}. */
final class TestAnswers {
    private static final int MOST_TARGETS = 100_000;
    /** Targets times the digits of a pattern. The whole answer is held in memory. */
    private static final long MOST_DIGITS = 100_000_000;

    private static final double MOST_PS = 1e9;

    private final Analysis analysis;
    private final Netlist netlist;
    private final Op.GenerateTests query;
    private final Timer timer;

    private TestAnswers(Analysis analysis, Op.GenerateTests query) {
        this.analysis = analysis;
        this.query = query;
        netlist = analysis.design().netlist();
        timer = query.corner() == null
                ? analysis.corners().slowest()
                : analysis.corners().timers(query.corner()).get(0);
    }

    /** Refuses what it can without looking at the design. */
    static void check(Op.GenerateTests query) {
        if (Stream.of(query.targets(), query.randomTargets(), query.coupledTargets())
                        .filter(Objects::nonNull)
                        .count()
                != 1) {
            throw new InputException("bad_field", "Give exactly one of targets, random_targets and coupled_targets.");
        }
        if (query.targets() != null && query.maxSlack() != null) {
            throw new InputException(
                    "bad_field", "max_slack chooses victims, so it does not go with targets. Leave one out.");
        }
        checkRange("random_targets", query.randomTargets(), MOST_TARGETS);
        checkRange("coupled_targets", query.coupledTargets(), MOST_TARGETS);
        checkRange("backtracks", query.backtracks(), Integer.MAX_VALUE);
        checkRange("skew", query.skew(), MOST_PS);
        checkRange("added_delay", query.addedDelay(), MOST_PS);
    }

    private static void checkRange(String field, @Nullable Number value, double most) {
        if (value != null && !(value.doubleValue() >= 0 && value.doubleValue() <= most)) {
            throw new InputException("bad_field", field + " is " + value + ". Give 0 to " + (long) most + ".");
        }
    }

    /** Takes a query that has passed {@link #check}. */
    static Result run(Analysis analysis, Op.GenerateTests query, Monitor monitor) {
        TestAnswers answers = new TestAnswers(analysis, query);
        return analysis.corners()
                .refined(
                        answers.timer,
                        refinement -> answers.generate(refinement, new Job(analysis, Map.of(), monitor)));
    }

    private Result generate(Refinement refinement, Job job) {
        Generator generator = new Generator(timer, refinement);
        Controls controls = generator.controls();
        List<Target> targets = targets();
        if (targets.size() * (2L * controls.inputs().length + controls.outputs().length) > MOST_DIGITS) {
            throw new InputException(
                    "too_large",
                    "The patterns of " + targets.size() + " targets could take over " + MOST_DIGITS
                            + " digits. Ask for fewer at a time.");
        }
        Generator.Effort usual = generator.usualEffort();
        Generator.Effort effort = new Generator.Effort(
                Objects.requireNonNullElse(query.skew(), usual.skew()),
                Objects.requireNonNullElse(query.addedDelay(), usual.addedDelay()),
                Objects.requireNonNullElse(query.backtracks(), usual.backtracks()),
                Objects.requireNonNullElse(query.refine(), true));
        List<Verdict> verdicts = generator.run(targets, effort, done -> job.step("searching", done, targets.size()));
        List<Result.TargetOutcome> outcomes = IntStream.range(0, targets.size())
                .mapToObj(index -> outcome(targets.get(index), verdicts.get(index)))
                .toList();
        ToIntFunction<String> count = word -> (int)
                outcomes.stream().filter(each -> each.outcome().equals(word)).count();
        return new Result.Tests(
                count.applyAsInt("detected"),
                count.applyAsInt("undetectable"),
                count.applyAsInt("aborted"),
                effort.skew(),
                effort.addedDelay(),
                names(controls.inputs()),
                names(controls.outputs()),
                outcomes,
                Boolean.TRUE.equals(query.withStil()) ? StilWriter.write(timer, controls, targets, verdicts) : null);
    }

    private List<Target> targets() {
        Targets choice = new Targets(timer);
        double mostSlack = Objects.requireNonNullElse(query.maxSlack(), Double.POSITIVE_INFINITY);
        if (query.targets() != null) {
            return query.targets().stream()
                    .map(target -> choice.named(net(target.aggressor()), net(target.victim())))
                    .toList();
        }
        return query.randomTargets() != null
                ? choice.random(query.randomTargets(), Objects.requireNonNullElse(query.seed(), 1), mostSlack)
                : choice.coupled(requireNonNull(query.coupledTargets()), mostSlack);
    }

    private int net(String name) {
        int pin = analysis.design().hierarchy().findNet(name) == NONE ? netlist.findPin(name) : NONE;
        return pin != NONE && netlist.net(pin) != NONE
                ? netlist.net(pin)
                : analysis.editor().net(name);
    }

    private List<String> names(int[] pins) {
        return Arrays.stream(pins).mapToObj(netlist::pinName).toList();
    }

    private Result.TargetOutcome outcome(Target target, Verdict verdict) {
        String aggressor = netlist.netName(netlist.net(target.aggressor()));
        String victim = netlist.netName(netlist.net(target.victim()));
        Verdict.Test test = verdict.test();
        if (test == null) {
            String reason = verdict.outcome() == Verdict.Outcome.ABORTED
                    ? "backtracks"
                    : verdict.outcome().name().toLowerCase(Locale.ROOT);
            return new Result.TargetOutcome(
                    aggressor,
                    victim,
                    verdict.outcome().isProof() ? "undetectable" : "aborted",
                    reason,
                    verdict.backtracks(),
                    null);
        }
        return new Result.TargetOutcome(
                aggressor,
                victim,
                "detected",
                null,
                verdict.backtracks(),
                new Result.Pattern(
                        test.victimEdge() == RISE ? "rise" : "fall",
                        test.first() + " " + test.second(),
                        test.response(),
                        test.skew(),
                        netlist.pinName(test.endpoint()),
                        test.slack(),
                        test.goodSlack(),
                        test.pulse()));
    }
}
