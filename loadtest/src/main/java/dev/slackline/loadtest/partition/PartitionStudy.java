package dev.slackline.loadtest.partition;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.multiway.Decoupling;
import dev.slackline.engines.synthetic.SlotCase;
import dev.slackline.engines.synthetic.SyntheticDesign;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/partitioning.md. */
@Command(name = "partitioning", description = "Measures the repair of assignments to dies.")
public final class PartitionStudy implements Callable<Integer> {
    private static final List<String> PARTS = List.of("small", "planted", "position", "random");
    private static final int ROUNDS = 1000;

    @Parameters(paramLabel = "FILE", description = "A placed design; by default a generated one.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of the session.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--only", split = ",", description = "Of small, planted, position and random.")
    private List<String> parts = new ArrayList<>(PARTS);

    @Option(names = "--sides", split = ",", description = "The dies along a side of each grid.")
    private List<Integer> sides = new ArrayList<>(List.of(2, 4));

    @Option(names = "--crossing", description = "The delay to the next die, as a share of the longest path.")
    private double crossing = 0.1;

    @Option(names = "--allowance", description = "How much slower the design may get, likewise.")
    private double allowance = 0.25;

    @Option(names = "--seed", description = "The first seed. The tests use those below 1000.")
    private int seed = 50_000;

    @Option(names = "--picture", paramLabel = "FILE", description = "Where to draw the first repair, as SVG.")
    private @Nullable Path picture;

    @Override
    public Integer call() throws IOException {

        if (!PARTS.containsAll(parts)) {
            throw new InputException(Refusal.BAD_FIELD, "--only cannot be " + parts + ". Use some of " + PARTS + ".");
        }
        if (parts.contains("small")) {
            small();
        }
        if (parts.contains("planted")) {
            planted(2000);
            planted(4000);
        }
        if (parts.contains("position") || parts.contains("random")) {
            design();
        }
        return 0;
    }

    private static Optional<int[]> solve(SlotCase slots, int seed) {
        return Decoupling.solve(slots.problem(), slots.links(), ROUNDS, new SplittableRandom(seed), round -> {})
                .filter(slots::isLegal);
    }

    private void small() {
        int feasible = 0;
        int optimal = 0;
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        for (int each = seed; feasible < 1000; each++) {
            SlotCase slots = SlotCase.random(8, 2, each);
            long optimum = slots.optimum().orElse(0);
            if (optimum > 0) {
                feasible++;
                Optional<Long> cost = solve(slots, each).map(slots::cost);
                cost.ifPresent(found -> ratios.accept((double) found / optimum));
                optimal += cost.equals(Optional.of(optimum)) ? 1 : 0;
            }
        }
        System.out.printf(
                Locale.ROOT,
                "Small: %d of %d solved, %d optimally; cost over the optimum %.3f on average, %.2f at worst.%n",
                ratios.getCount(),
                feasible,
                optimal,
                ratios.getAverage(),
                ratios.getMax());
    }

    private void planted(int limits) {
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
        for (int each = seed; each < seed + 10; each++) {
            SlotCase slots = SlotCase.planted(600, 4, limits, each);
            long start = System.nanoTime();
            solve(slots, each).ifPresent(found -> ratios.accept((double) slots.cost(found) / slots.plantedCost()));
            seconds.accept((System.nanoTime() - start) / 1e9);
        }
        System.out.printf(
                Locale.ROOT,
                "Planted, %d limits: %d of %d solved, at %.2f of the planted cost; %.2f s on average, %.2f at most.%n",
                limits,
                ratios.getCount(),
                seconds.getCount(),
                ratios.getAverage(),
                seconds.getAverage(),
                seconds.getMax());
    }

    private void design() throws IOException {
        Analysis analysis = Analysis.open(
                files.isEmpty()
                        ? new SyntheticDesign(50, 2, 8, seed).files()
                        : files.stream().map(SourceFile::of).toList(),
                Settings.parse(settings),
                LibraryCache.NONE);
        DesignTrial trial = new DesignTrial(analysis, crossing, allowance);
        System.out.println(trial.describe() + "\n" + DesignTrial.HEADER);
        Journal journal = analysis.design().journal();
        long whole = journal.position();
        Path drawn = picture;
        for (int side : sides) {
            for (String start : List.of("position", "random")) {
                if (parts.contains(start)) {
                    trial.start(side, start.equals("position"), new Random(seed));
                    SplitPicture drawing = new SplitPicture();
                    if (drawn != null) {
                        drawing.add("Before", analysis, trial.target());
                    }
                    System.out.println("| " + side + "×" + side + " | " + start + " | " + trial.repair(seed));
                    if (drawn != null) {
                        drawing.add("After", analysis, trial.target());
                        Files.writeString(drawn, drawing.svg());
                        drawn = null;
                    }
                    journal.undoTo(whole);
                }
            }
        }
    }
}
