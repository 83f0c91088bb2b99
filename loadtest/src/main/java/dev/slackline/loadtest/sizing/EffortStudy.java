package dev.slackline.loadtest.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.effort.ForkBalance;
import dev.slackline.engines.effort.PathEffort;
import dev.slackline.engines.families.Families;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/effort.md. Each path and fork is taken alone, from the design as given. */
@Command(name = "effort", description = "Measures logical effort's paths and forks on the timer.")
public final class EffortStudy implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            description = "A design; or for --adders a Liberty and a LEF file, by default the synthetic ones.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--paths", description = "The worst to each of so many of the worst endpoints.")
    private int pathCount = 20;

    @Option(names = "--forks", description = "The first so many along those paths.")
    private int forkCount = 15;

    @Option(names = "--adders", description = "Sizes generated adders with their wires and without.")
    private boolean adders;

    @Override
    public Integer call() {
        List<SourceFile> sources = files.stream().map(SourceFile::of).toList();
        if (adders) {
            SyntheticLibrary own = new SyntheticLibrary(1);
            printAdders(sources.isEmpty() ? List.of(own.liberty(), own.lef()) : sources);
            return 0;
        }
        Analysis analysis = Analysis.open(sources, Settings.parse(Map.of()), LibraryCache.NONE);
        Netlist netlist = analysis.design().netlist();
        Slacks slacks = analysis.timer().slacks();
        List<TimedPath> paths = IntStream.of(slacks.pins())
                .filter(pin -> Double.isFinite(slacks.of(pin, LATE)))
                .boxed()
                .sorted(Comparator.comparingDouble((Integer pin) -> slacks.of(pin, LATE))
                        .thenComparing(netlist::pinName))
                .limit(pathCount)
                .map(pin -> worst(analysis, List.of(), IntSet.of(pin)))
                .toList();
        System.out.println("| Model's delay against the timer's | Nearest cells: gain by the model | By the timer"
                + " | Fork: ideal gain | Swaps' gain | Forks that gain |\n|---|---|---|---|---|---|");
        System.out.println(pathCells(analysis, paths) + forkCells(analysis, paths) + "\n");
        printFamilies(new Families(analysis.timer()).all());
        return 0;
    }

    private static String pathCells(Analysis analysis, List<TimedPath> paths) {
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        List<Double> promised = new ArrayList<>();
        List<Double> real = new ArrayList<>();
        for (TimedPath path : paths) {
            PathEffort effort = PathEffort.of(analysis.timer(), path);
            if (!effort.stages().isEmpty()) {
                errors.accept(100 * (effort.delay() / effort.timedDelay() - 1));
                promised.add(100 * (1 - effort.nearestDelay() / effort.delay()));
                real.add(100 * (delay(path) - delayWith(analysis, path, effort)) / effort.timedDelay());
            }
        }
        return String.format(
                Locale.ROOT,
                "| %.1f%% to %.1f%% | %.1f%% | %.1f%% ",
                errors.getMin(),
                errors.getMax(),
                median(promised),
                median(real));
    }

    private String forkCells(Analysis analysis, List<TimedPath> paths) {
        Netlist netlist = analysis.design().netlist();
        List<ForkBalance> forks = paths.stream()
                .flatMap(path -> path.steps().stream())
                .filter(step -> netlist.isDriver(step.pin()))
                .map(step -> netlist.net(step.pin()))
                .distinct()
                .flatMap(net -> balance(analysis, net))
                .limit(forkCount)
                .toList();
        return String.format(
                Locale.ROOT,
                "| %.0f ps | %.0f ps | %d of %d |",
                median(forks.stream()
                        .map(fork -> fork.idealSlack() - fork.slackBefore())
                        .toList()),
                median(forks.stream()
                        .map(fork -> fork.slackAfter() - fork.slackBefore())
                        .toList()),
                forks.stream()
                        .filter(fork -> fork.slackAfter() > fork.slackBefore())
                        .count(),
                forks.size());
    }

    private static Stream<ForkBalance> balance(Analysis analysis, int net) {
        try {
            return Stream.of(ForkBalance.of(analysis.corners(), analysis.timer(), net));
        } catch (InputException noFork) {
            return Stream.empty();
        }
    }

    private static void printFamilies(List<Family> all) {
        List<Family.Residuals> fits = all.stream()
                .filter(family -> family.cells().size() > 1)
                .map(Family::residuals)
                .toList();
        System.out.println(
                "| Families with several sizes | Delay: median, worst | Slew | Capacitance |\n|---|---|---|---|");
        System.out.println(Stream.<Function<Family.Residuals, Double>>of(
                        Family.Residuals::delay, Family.Residuals::slew, Family.Residuals::capacitance)
                .map(part -> fits.stream().map(part).toList())
                .map(errors -> String.format(
                        Locale.ROOT,
                        "%.1f%%, %.1f%%",
                        100 * median(errors),
                        100 * errors.stream().reduce(0.0, Math::max)))
                .collect(Collectors.joining(" | ", "| " + fits.size() + " of " + all.size() + " | ", " |")));
    }

    private static void printAdders(List<SourceFile> cells) {
        System.out.println("| Adder | µm for each bit | 16 bits | 64 bits | 128 bits |\n|---|---|---|---|---|");
        for (PrefixAdder.Tree tree : PrefixAdder.Tree.values()) {
            for (int pitch : List.of(4, 20)) {
                System.out.println(IntStream.of(16, 64, 128)
                        .mapToObj(bits -> String.format(
                                Locale.ROOT, "%.1f%%", gainOfWires(new PrefixAdder(tree, bits, pitch), cells)))
                        .collect(Collectors.joining(" | ", "| " + tree + " | " + pitch + " | ", " |")));
            }
        }
    }

    /** In percent: how much faster the worst path is when it is sized with its wires than when it is sized as if it had none. */
    private static double gainOfWires(PrefixAdder adder, List<SourceFile> cells) {
        Analysis wired = adder.open(cells, true);
        Analysis bare = adder.open(cells, false);
        TimedPath path = worst(wired, List.of(), IntSet.of());
        // The two come from one netlist, so their pins have the same ids.
        double blind = delayWith(wired, path, PathEffort.of(bare.timer(), again(bare, path)));
        return 100 * (1 - delayWith(wired, path, PathEffort.of(wired.timer(), path)) / blind);
    }

    /** Through the same pins, on the worse edge, with the nearest cells in place. */
    private static double delayWith(Analysis analysis, TimedPath path, PathEffort effort) {
        return analysis.trial(() -> {
            effort.stages().forEach(stage -> analysis.editor().replaceCell(stage.instance(), stage.nearestCell()));
            return delay(again(analysis, path));
        });
    }

    private static TimedPath again(Analysis analysis, TimedPath path) {
        List<IntSet> pins =
                path.steps().stream().map(step -> IntSet.of(step.pin())).toList();
        return worst(analysis, pins, pins.get(pins.size() - 1));
    }

    private static TimedPath worst(Analysis analysis, List<IntSet> through, IntSet to) {
        Timer timer = analysis.timer();
        return PathSearch.worst(
                        timer,
                        LATE,
                        1,
                        new PathFilter(timer, PathFilter.End.ANY, through, new PathFilter.End(to, NONE)))
                .get(0);
    }

    private static double delay(TimedPath path) {
        return path.steps().get(path.steps().size() - 1).arrival() - path.launchTime();
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().skip(values.size() / 2).findFirst().orElse(Double.NaN);
    }
}
