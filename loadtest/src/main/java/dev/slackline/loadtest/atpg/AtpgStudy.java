package dev.slackline.loadtest.atpg;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.atpg.PatternGenerator;
import dev.slackline.engines.atpg.Target;
import dev.slackline.engines.atpg.Targets;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Units;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.loadtest.report.Plot;
import dev.slackline.loadtest.report.Svg;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/atpg.md, and draws its plot. */
@Command(name = "atpg", description = "Measures test generation with refinement and without.")
public final class AtpgStudy implements Callable<Integer> {
    private static final String HEAD =
            "| Circuit | Detected | Undetectable | Aborted | Decided | µs a decision | Seconds |\n|---|---|---|---|---|---|---|";

    @Parameters(index = "0", paramLabel = "LIBERTY", description = "The cells.")
    private Path liberty = Path.of("");

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "VERILOG", description = "Combinational circuits.")
    private List<Path> circuits = new ArrayList<>();

    @Option(names = "--share", description = "The clock's period, as a share of the longest path.")
    private double share = 0.98;

    @Option(names = "--targets", description = "How many for each circuit and table.")
    private int targets = 100;

    @Option(names = "--backtracks", description = "For each target.")
    private int backtracks = 1000;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Where to draw window width against the inputs assigned, as SVG.")
    private @Nullable Path plot;

    private final LibraryCache libraries = new LibraryCache();
    private final List<Plot.Series> curves = new ArrayList<>();

    @Override
    public Integer call() throws IOException {

        List<Analysis> designs = circuits.stream().map(this::open).toList();
        // The first runs are for the compiler.
        designs.stream().limit(2).forEach(design -> compare(design, true));
        table("Random targets, with refinement / without", designs, false);
        table("Victims with less slack than the fault takes", designs, true);
        if (plot != null) {
            designs.forEach(this::addCurve);
            Files.writeString(
                    plot,
                    Svg.alone(new Plot(
                            "Window width against inputs assigned",
                            Plot.Axis.linear("Input bits assigned, %"),
                            Plot.Axis.linear("Width of the outputs' windows left, %"),
                            curves,
                            List.of())));
        }
        return 0;
    }

    private Analysis open(Path circuit) {
        Analysis analysis = Analysis.open(
                List.of(SourceFile.of(liberty), SourceFile.of(circuit)),
                Settings.parse(Map.of("analysis", "itr")),
                libraries);
        Units units = analysis.design().library().units();
        DoubleFunction<String> clock = ps -> "create_clock -name clk -period " + ps / units.ps() + "\n";
        analysis.readSdc(clock.apply(1e5)
                + "set_input_delay 0 -clock clk [all_inputs]\nset_output_delay 0 -clock clk [all_outputs]\n"
                + "set_input_transition " + 20 / units.ps() + " [all_inputs]\nset_load " + 4 / units.ff()
                + " [all_outputs]\n");
        analysis.readSdc(clock.apply(share * (1e5 - analysis.corners().slacks().worst(LATE))));
        return analysis;
    }

    private void table(String title, List<Analysis> designs, boolean nearCritical) {
        System.out.println(title + "\n\n" + HEAD);
        List<Campaign> totals = List.of();
        for (Analysis design : designs) {
            List<Campaign> runs = compare(design, nearCritical);
            System.out.println(runs.get(0).beside(design.design().name(), runs.get(1)));
            for (int index = 0; index < totals.size(); index++) {
                runs.get(index).add(totals.get(index));
            }
            totals = runs;
        }
        System.out.println(totals.get(0).beside("All", totals.get(1)) + "\n");
    }

    private List<Campaign> compare(Analysis design, boolean nearCritical) {
        PatternGenerator generator =
                new PatternGenerator(design.timer(), design.corners().refinement());
        PatternGenerator.Effort usual = generator.usualEffort();
        List<Target> drawn = new Targets(design.timer())
                .random(targets, 1, nearCritical ? usual.addedDelay() : Double.POSITIVE_INFINITY);
        return Stream.of(true, false)
                .map(refines -> new Campaign(
                        generator,
                        drawn,
                        new PatternGenerator.Effort(usual.skew(), usual.addedDelay(), backtracks, refines)))
                .toList();
    }

    private void addCurve(Analysis design) {
        Refinement refinement = design.corners().refinement();
        curves.add(new Plot.Series(
                design.design().name(),
                Shrinking.of(
                        design.timer(),
                        refinement,
                        new PatternGenerator(design.timer(), refinement).controls(),
                        new Random(1))));
    }
}
