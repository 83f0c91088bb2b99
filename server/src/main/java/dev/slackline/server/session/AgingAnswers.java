package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.aging.Age;
import dev.slackline.engines.aging.Aging;
import dev.slackline.engines.aging.Wear;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.margins.Lifetime;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.CellSlacks;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The queries of aging. */
final class AgingAnswers {
    private static final double DEFAULT_HORIZON = 30;
    private static final int MOST_PATHS = 1000;

    private record Stressed(int pin, double stress, double slack) {}

    private record Turned(Timer timer, TimedPath path, Result.Path described) {}

    private AgingAnswers() {}

    /** What is left out is the session's. */
    static Age age(Analysis analysis, @Nullable Double years, @Nullable Double shiftMv) {
        Age present = analysis.environment().aging().age();
        if (years == null && present == null) {
            throw new InputException(
                    "missing_field", "The session has no age. Give years and shift_mv, or send set_age first.");
        }
        double after = years == null ? requireNonNull(present).years() : years;
        double stated = shiftMv != null ? shiftMv : present == null ? 0 : present.shiftMv();
        if (shiftMv == null && stated == 0 && after > 0) {
            throw new InputException(
                    "missing_field",
                    "Give shift_mv: the growth of a pMOS threshold in 10 years at 50% stress. It depends on the process, the"
                            + " supply and the temperature, so Slackline assumes none.");
        }
        return new Age(after, stated);
    }

    /** Refuses an age that {@code set_age} would refuse. */
    private static Age allowed(Analysis analysis, @Nullable Double years, @Nullable Double shiftMv) {
        Age age = age(analysis, years, shiftMv);
        return analysis.environment().aging().at(age, () -> {
            analysis.operatingEditor().setAge(age);
            return age;
        });
    }

    /** A copy of the slacks at an age. */
    private static Slacks slacksAt(Analysis analysis, Age age, @Nullable String corner) {
        return analysis.environment()
                .aging()
                .at(age, () -> analysis.corners().slacks(corner).copy());
    }

    static Result aging(Analysis analysis, Op.GetAging query, Monitor monitor) {
        Age age = allowed(analysis, query.years(), query.shiftMv());
        int count = count(query.count(), Integer.MAX_VALUE);
        Job job = new Job(analysis, Map.of(), monitor);
        job.step("aging", 0, 2);
        Slacks aged = slacksAt(analysis, age, query.corner());
        job.step("aging", 1, 2);
        Slacks fresh = slacksAt(analysis, age.after(0), query.corner());
        Netlist netlist = analysis.design().netlist();
        return new Result.Aging(
                age.years(),
                age.shiftMv(),
                Operations.summary(fresh, LATE),
                Operations.summary(fresh, EARLY),
                Operations.summary(aged, LATE),
                Operations.summary(aged, EARLY),
                worstFirst(netlist, aged, LATE)
                        .limit(count)
                        .map(pin -> new Result.AgedEndpoint(
                                netlist.pinName(pin),
                                Answers.orNull(fresh.of(pin, LATE)),
                                Answers.orNull(fresh.of(pin, EARLY)),
                                Answers.orNull(aged.of(pin, LATE)),
                                Answers.orNull(aged.of(pin, EARLY))))
                        .toList(),
                OperatingAnswers.isEstimate(analysis));
    }

    private static Stream<Integer> worstFirst(Netlist netlist, Slacks slacks, int mode) {
        return Arrays.stream(slacks.pins())
                .boxed()
                .sorted(Comparator.comparingDouble((Integer pin) -> slacks.of(pin, mode))
                        .thenComparing(netlist::pinName));
    }

    static Result paths(Analysis analysis, Op.GetAgedPaths query, Monitor monitor) {
        Age age = allowed(analysis, query.years(), query.shiftMv());
        int count = count(query.count(), MOST_PATHS);
        int mode = Answers.oneOf("check", query.check(), "setup", "hold").equals("setup") ? LATE : EARLY;
        double target = Objects.requireNonNullElse(query.slack(), 0.0);
        Job job = new Job(analysis, Map.of(), monitor);
        Aging aging = analysis.environment().aging();
        job.step("aged", 0, 1);
        Slacks fresh = slacksAt(analysis, age.after(0), query.corner());
        List<Turned> turned = new ArrayList<>();
        int endpoints = aging.at(age, () -> {
            List<Timer> timers = analysis.corners().timers(query.corner());
            Slacks aged = analysis.corners().slacks(query.corner());
            List<Integer> pins = worstFirst(analysis.design().netlist(), aged, mode)
                    .filter(pin -> aged.of(pin, mode) < target && fresh.of(pin, mode) >= target)
                    .toList();
            for (int pin : pins.subList(0, Math.min(count, pins.size()))) {
                job.step("aged", turned.size(), Math.min(count, pins.size()));
                Timer timer = Collections.min(
                        timers, Comparator.comparingDouble(each -> each.slacks().of(pin, mode)));
                worst(timer, mode, List.of(), pin)
                        .ifPresent(path ->
                                turned.add(new Turned(timer, path, PathAnswers.describe(analysis, path, timer))));
            }
            return pins.size();
        });
        List<Result.AgedPath> paths = new ArrayList<>();
        return aging.at(age.after(0), () -> {
            analysis.corners().update();
            for (Turned each : turned) {
                job.step("fresh", paths.size(), turned.size());
                List<IntSet> pins = each.path().steps().stream()
                        .map(step -> IntSet.of(step.pin()))
                        .toList();
                int end = each.path().steps().get(pins.size() - 1).pin();
                Double slack = worst(each.timer(), mode, pins, end)
                        .map(path -> Slacks.rounded(path.check().slack()))
                        .orElse(null);
                paths.add(new Result.AgedPath(slack, each.described()));
            }
            return new Result.AgedPaths(endpoints, paths);
        });
    }

    private static Optional<TimedPath> worst(Timer timer, int mode, List<IntSet> through, int endpoint) {
        PathFilter filter =
                new PathFilter(timer, PathFilter.End.ANY, through, new PathFilter.End(IntSet.of(endpoint), NONE));
        return PathSearch.worst(timer, mode, 1, filter).stream().findFirst();
    }

    static Result stress(Analysis analysis, Op.GetStresses query) {
        int count = count(query.count(), Integer.MAX_VALUE);
        Netlist netlist = analysis.design().netlist();
        Aging aging = analysis.environment().aging();
        List<CellSlacks> corners = analysis.corners().timersForSlacks().stream()
                .map(CellSlacks::new)
                .toList();
        Comparator<Stressed> mostFirst = Comparator.comparingDouble((Stressed each) -> -Wear.level(each.stress()))
                .thenComparingDouble(Stressed::slack)
                .thenComparing(each -> netlist.pinName(each.pin()));
        IntFunction<Stream<Stressed>> pinsOf = instance -> {
            double slack = corners.stream()
                    .mapToDouble(corner -> corner.of(instance, LATE))
                    .min()
                    .orElseThrow();
            return aging.stressedPins(instance)
                    .mapToObj(pin -> new Stressed(pin, aging.stress(pin), slack))
                    .sorted(mostFirst);
        };
        Double most = query.maxSlack();
        Stream<Stressed> found = query.instance() != null
                ? pinsOf.apply(analysis.editor().instance(query.instance()))
                : IntStream.range(0, netlist.instanceLimit())
                        .filter(netlist::hasInstance)
                        .mapToObj(instance -> pinsOf.apply(instance).findFirst())
                        .flatMap(Optional::stream)
                        .filter(each -> most == null || each.slack() < most)
                        .sorted(mostFirst)
                        .limit(count);
        return new Result.Stresses(
                found.map(each -> new Result.Stress(
                                netlist.pinName(each.pin()),
                                netlist.cell(netlist.instance(each.pin())).name(),
                                aging.probabilities().of(each.pin()),
                                each.stress(),
                                1000 * aging.shift(each.stress()),
                                Answers.orNull(each.slack())))
                        .toList(),
                aging.probabilities().unsettled());
    }

    static Result lifetime(Analysis analysis, Op.GetLifetime query, Monitor monitor) {
        Age horizon = allowed(analysis, Objects.requireNonNullElse(query.maxYears(), DEFAULT_HORIZON), query.shiftMv());
        double target = Objects.requireNonNullElse(query.slack(), 0.0);
        Lifetime found =
                Lifetime.find(OperatingAnswers.prober(analysis, query.corner(), null, monitor), horizon, target);
        Age age = found.age();
        int mode = found.reading().setup() < target ? LATE : EARLY;
        Netlist netlist = analysis.design().netlist();
        return new Result.Lifetime(
                age == null ? null : age.years(),
                age == null ? null : mode == LATE ? "setup" : "hold",
                age == null
                        ? null
                        : worstFirst(netlist, slacksAt(analysis, age, query.corner()), mode)
                                .findFirst()
                                .map(netlist::pinName)
                                .orElseThrow(),
                Answers.orNull(found.reading().setup()),
                Answers.orNull(found.reading().hold()),
                OperatingAnswers.isEstimate(analysis));
    }

    private static int count(@Nullable Integer count, int most) {
        if (count != null && (count < 0 || count > most)) {
            throw new InputException("bad_field", "count is " + count + ". Give 0 to " + most + ".");
        }
        return count == null ? 10 : count;
    }
}
