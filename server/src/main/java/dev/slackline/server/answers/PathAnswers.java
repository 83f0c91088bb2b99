package dev.slackline.server.answers;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Requirement;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers {@code get_paths}. */
public final class PathAnswers {
    private static final int MOST_PATHS = 100_000;

    private final Analysis analysis;
    private final Netlist netlist;

    private PathAnswers(Analysis analysis) {
        this.analysis = analysis;
        netlist = analysis.design().netlist();
    }

    static Result paths(Analysis analysis, Op.GetPaths query) {
        return paths(analysis, query, () -> analysis.corners().timers(query.corner()));
    }

    /** Of all corners. The loads and slews on an ideal clock's way may be stale, since finding them can take long. */
    public static Result dataPaths(Analysis analysis, Op.GetPaths query) {
        return paths(analysis, query, analysis.corners()::timersForSlacks);
    }

    private static Result paths(Analysis analysis, Op.GetPaths query, Supplier<List<Timer>> corners) {
        int count = Fields.count(query.count(), 1, MOST_PATHS);
        int mode = Fields.mode(query.check());
        PathAnswers answers = new PathAnswers(analysis);
        List<Timer> timers = corners.get();
        PathFilter filter = filter(analysis, query.from(), query.through(), query.to());
        return new Result.Paths(timers.stream()
                .flatMap(timer -> PathSearch.worst(timer, mode, count, filter).stream()
                        .map(path -> answers.path(path, analysis.corners().nameOf(timer))))
                .sorted(Comparator.comparingDouble(Result.Path::slack))
                .limit(count)
                .toList());
    }

    /** It serves every corner. */
    static PathFilter filter(
            Analysis analysis, @Nullable String from, @Nullable List<String> through, @Nullable String to) {
        PathAnswers answers = new PathAnswers(analysis);
        return new PathFilter(
                analysis.corners().timersForSlacks().get(0),
                answers.end(from),
                Objects.requireNonNullElse(through, List.<String>of()).stream()
                        .map(answers::through)
                        .toList(),
                answers.end(to));
    }

    /** A clock and its port often share a name. Paths from the clock are then what is meant. */
    private PathFilter.End end(@Nullable String name) {
        if (name == null) {
            return PathFilter.End.ANY;
        }
        Clock clock = analysis.corners().slowest().constraints().findClock(name);
        return clock != null ? new PathFilter.End(IntSet.of(), clock.id()) : new PathFilter.End(pins(name), NONE);
    }

    private IntSet through(String name) {
        int net = netlist.findPin(name) == NONE && netlist.findInstance(name) == NONE
                ? analysis.design().hierarchy().findNet(name)
                : NONE;
        if (net == NONE) {
            return pins(name);
        }
        IntList pins = new IntArrayList();
        netlist.pinsOf(net, pins);
        pins.removeIf(pin -> !netlist.isDriver(pin));
        return new IntOpenHashSet(pins);
    }

    private IntSet pins(String name) {
        int instance = netlist.findPin(name) == NONE ? netlist.findInstance(name) : NONE;
        if (instance != NONE && netlist.cell(instance).slotCount() > 0) {
            return IntOpenHashSet.toSet(IntStream.range(netlist.firstPin(instance), netlist.endPin(instance)));
        }
        int pin = analysis.editor().pin(name);
        return netlist.twin(pin) == NONE ? IntSet.of(pin) : IntSet.of(pin, netlist.twin(pin));
    }

    static Result.Path describe(Analysis analysis, TimedPath path, Timer timer) {
        return new PathAnswers(analysis).path(path, analysis.corners().nameOf(timer));
    }

    private Result.Path path(TimedPath path, @Nullable String corner) {
        Requirement check = path.check();
        return new Result.Path(
                check.isSetup() ? "setup" : "hold",
                Fields.word(check.kind),
                Slacks.rounded(check.slack()),
                path.launchTime() + check.arrival,
                path.launchTime() + check.required(),
                check.margin,
                check.uncertainty,
                check.credit,
                check.borrowed,
                check.exception == null ? null : Fields.word(check.exception.kind()),
                corner,
                path.launchClock(),
                path.captureClock(),
                stages(path.clockPath()),
                stages(path.steps()),
                stages(path.capturePath()));
    }

    private List<Result.Stage> stages(List<TimedPath.Step> steps) {
        return steps.stream().map(this::stage).toList();
    }

    private Result.Stage stage(TimedPath.Step step) {
        int instance = netlist.instance(step.pin());
        return new Result.Stage(
                netlist.pinName(step.pin()),
                netlist.isPort(instance) ? null : netlist.cell(instance).name(),
                Fields.edgeName(step.edge()),
                Fields.orNull(step.load()),
                step.slew(),
                step.delay(),
                step.arrival());
    }
}
