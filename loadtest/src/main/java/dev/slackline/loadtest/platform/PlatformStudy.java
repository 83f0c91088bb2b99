package dev.slackline.loadtest.platform;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.consolidation.Consolidation;
import dev.slackline.engines.consolidation.PlatformPlacement;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.platform.Generator;
import dev.slackline.engines.synthetic.SyntheticDesign;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the table of docs/platforms.md for one design, and draws its picture. */
@Command(
        name = "platforms",
        mixinStandardHelpOptions = true,
        description = "Measures consolidation against a placement for short wires.")
public final class PlatformStudy implements Callable<Integer> {
    private static final int CLOCKS = 4;

    private final JobRunner runner = new JobRunner(List.of(new PlatformPlacement(), new Consolidation()));

    @Parameters(paramLabel = "FILE", description = "A design. Default: a generated pipeline with four clocks.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--utilisation", split = ",", description = "In percent. Default: 40,70.")
    List<Double> utilisations = new ArrayList<>(List.of(40.0, 70.0));

    @Option(names = "--density", description = "Of the baseline, in percent. Default: 100.")
    double density = 100;

    @Option(names = "--picture", description = "An SVG file to draw the first row in.")
    @Nullable
    Path picture;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new PlatformStudy()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Analysis analysis = files.isEmpty()
                ? generated()
                : open(files.stream().map(SourceFile::of).toList());
        Journal journal = analysis.design().journal();
        long start = journal.position();
        System.out.println(
                "| Utilisation | Floor | Spines | Tiles | Columns | Clock power | Leakage | Wire | Worst slack, ps | Seconds |");
        Path drawing = picture;
        for (double utilisation : utilisations) {
            analysis.fabric()
                    .set(Generator.fit(analysis.design(), analysis.timer().constraints(), utilisation));
            apply(analysis, "platform_placement", Map.of("density_percent", density));
            long placed = journal.position();
            PlatformPicture panels = new PlatformPicture();
            panels.add("For short wires", analysis.fabric());
            row(analysis, utilisation, "0", Map.of());
            if (drawing != null) {
                panels.add("Consolidated", analysis.fabric());
                Files.writeString(drawing, panels.svg());
                drawing = null;
            }
            journal.undoTo(placed);
            row(analysis, utilisation, "None", Map.of("slack", -1e9));
            journal.undoTo(start);
        }
        return 0;
    }

    private void row(Analysis analysis, double utilisation, String floor, Map<String, ?> options) {
        Draw before = analysis.fabric().draw();
        double length = analysis.wireLengths().halfPerimeter();
        long start = System.nanoTime();
        Proposal proposal = apply(analysis, "consolidation", options);
        Draw after = analysis.fabric().draw();
        System.out.printf(
                Locale.ROOT,
                "| %.0f%% | %s | %d → %d | %d → %d | %d → %d | %+.1f%% | %+.1f%% | %+.1f%% | %.0f → %.0f | %.1f |%n",
                utilisation,
                floor,
                before.spines(),
                after.spines(),
                before.tiles(),
                after.tiles(),
                before.columns(),
                after.columns(),
                100 * (after.clockPower() / before.clockPower() - 1),
                100 * (after.leakage() / before.leakage() - 1),
                100 * (analysis.wireLengths().halfPerimeter() / length - 1),
                proposal.before().setup().worstSlack(),
                proposal.after().setup().worstSlack(),
                (System.nanoTime() - start) / 1e9);
    }

    private Proposal apply(Analysis analysis, String method, Map<String, ?> options) {
        Proposal proposal = runner.run(analysis, method, options, Monitor.NOBODY);
        proposal.edits().forEach(edit -> edit.applyTo(analysis.editor()));
        return proposal;
    }

    private static Analysis open(List<SourceFile> sources) {
        return Analysis.open(sources, Settings.parse(Map.of()), LibraryCache.NONE);
    }

    /** The registers, in order of name, are cut into equal runs with a clock each. */
    private static Analysis generated() {
        Analysis analysis = open(new SyntheticDesign(64, 8, 6, 1).files());
        Netlist netlist = analysis.design().netlist();
        List<String> pins = IntStream.range(0, netlist.instanceLimit())
                .filter(id -> netlist.hasInstance(id) && netlist.cell(id).kind().isRegister())
                .mapToObj(id -> netlist.instanceName(id) + "/CK")
                .sorted()
                .toList();
        double period = analysis.timer().constraints().clocks.values().get(0).period();
        for (int clock = 1; clock < CLOCKS; clock++) {
            analysis.readSdc("create_clock -name c" + clock + " -period " + period + " [get_pins {"
                    + String.join(" ", pins.subList(clock * pins.size() / CLOCKS, (clock + 1) * pins.size() / CLOCKS))
                    + "}]");
        }
        return analysis;
    }
}
