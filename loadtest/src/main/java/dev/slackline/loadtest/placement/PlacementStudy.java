package dev.slackline.loadtest.placement;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Edit;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.synthetic.SyntheticDesign;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/placement.md. */
@Command(name = "placement", description = "Measures the timing-driven placement methods.")
public final class PlacementStudy implements Callable<Integer> {
    private static final Map<String, Object> PAPER = Map.of("paper_only", true, "effort", 1000);

    @Parameters(paramLabel = "FILE", description = "A placed design that misses its clock; by default a generated one.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of the session.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--only", split = ",", description = "Of solver, latches and methods.")
    private List<String> parts = new ArrayList<>(List.of("solver", "latches", "methods"));

    @Option(
            names = "--picture",
            paramLabel = "FILE",
            description = "Where to draw the design before and after pyramids, as SVG.")
    private @Nullable Path picture;

    private final JobRunner runner = new JobRunner(Methods.ALL);

    @Override
    public Integer call() throws IOException {

        if (!List.of("solver", "latches", "methods").containsAll(parts)) {
            throw new InputException(
                    Refusal.BAD_FIELD, "--only cannot be " + parts + ". Use solver, latches or methods.");
        }
        if (parts.contains("solver")) {
            new SolverRace(new Random(1)).print(System.out);
        }
        if (parts.contains("latches")) {
            LatchContest.print(System.out, new Random(1), 40);
        }
        if (parts.contains("methods")) {
            compareMethods(Analysis.open(
                    files.isEmpty()
                            ? new SyntheticDesign(50, 2, 8, 1).files()
                            : files.stream().map(SourceFile::of).toList(),
                    Settings.parse(settings),
                    LibraryCache.NONE));
        }
        return 0;
    }

    private void compareMethods(Analysis analysis) throws IOException {
        System.out.println(
                "| Job | Worst slack, ps | TNS, ps | Half perimeter | Cells moved | Seconds |\n|---|---|---|---|---|---|");
        Figures given = Figures.of(analysis);
        System.out.printf(
                Locale.ROOT,
                "| As given | %.1f | %.0f | | | |%n",
                given.setup().worstSlack(),
                given.setup().tns());
        Journal journal = analysis.design().journal();
        apply(analysis, given, "`legalize`", "legalize", Map.of());
        long legal = journal.position();
        DiePicture drawing = new DiePicture(analysis);
        drawing.add("Before", analysis);
        apply(analysis, given, "`pyramids`, `paper_only`", "pyramids", PAPER);
        long afterPaper = journal.position();
        apply(analysis, given, "and then the same again", "pyramids", PAPER);
        journal.undoTo(afterPaper);
        apply(analysis, given, "or then `strong_motions`", "strong_motions", Map.of("effort", 1000));
        journal.undoTo(legal);
        apply(analysis, given, "`pyramids`", "pyramids", Map.of());
        drawing.add("After pyramids", analysis);
        apply(analysis, given, "and then `strong_motions`", "strong_motions", Map.of());
        journal.undoTo(legal);
        apply(analysis, given, "`pyramids_cp`", "pyramids_cp", Map.of());
        if (picture != null) {
            Files.writeString(picture, drawing.svg());
        }
    }

    private void apply(Analysis analysis, Figures given, String label, String method, Map<String, Object> options) {
        long start = System.nanoTime();
        Proposal proposal = runner.run(analysis, method, options, Monitor.NOBODY);
        double seconds = (System.nanoTime() - start) / 1e9;
        proposal.applyTo(analysis.editor());
        Figures after = proposal.after();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.1f | %.0f | %+.2f%% | %.1f%% | %.1f |%n",
                label,
                after.setup().worstSlack(),
                after.setup().tns(),
                100 * (requireNonNull(after.halfPerimeter()) / requireNonNull(given.halfPerimeter()) - 1),
                100.0
                        * proposal.edits().stream()
                                .filter(Edit.Move.class::isInstance)
                                .count()
                        / analysis.design().netlist().instances().count(),
                seconds);
    }
}
