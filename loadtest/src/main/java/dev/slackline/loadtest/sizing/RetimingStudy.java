package dev.slackline.loadtest.sizing;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a row of docs/retiming.md. */
@Command(name = "retiming", description = "Measures retiming and sizing, alone and together.")
public final class RetimingStudy implements Callable<Integer> {
    /** Retiming with sizing has this effort for each step, and sizing alone gets a few such runs. */
    private static final int EFFORT = 10;

    private static final int SIZINGS = 3;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A design with one clock.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--warm-up", description = "The method's option of that name.")
    private int warmUp = 3;

    @Option(names = "--rounds", description = "Likewise.")
    private int rounds = 10;

    private final LibraryCache libraries = new LibraryCache();
    private final JobRunner runner = new JobRunner(Methods.ALL);

    @Override
    public Integer call() {
        System.out.println("| Clock, ps | Period as given | Retiming alone | Sizing alone | Both"
                + " | Energy as given, fJ | Sizing alone | Both |\n|---|---|---|---|---|---|---|---|");
        Analysis given = open();
        System.out.printf(
                Locale.ROOT,
                "| %.0f | %.0f | %.0f | %.0f | %.0f | %s | %s | %s |%n",
                clock(given),
                period(given),
                period(retimed("period", false)),
                period(sized("delay")),
                period(retimed("period", true)),
                energy(given),
                energy(sized("energy")),
                energy(retimed("energy", true)));
        return 0;
    }

    private Analysis open() {
        return Analysis.open(files.stream().map(SourceFile::of).toList(), Settings.parse(Map.of()), libraries);
    }

    private Analysis retimed(String objective, boolean size) {
        return after(
                1,
                "retiming",
                Map.of(
                        "objective",
                        objective,
                        "size",
                        size,
                        "warm_up",
                        warmUp,
                        "rounds",
                        rounds,
                        "sizing_effort",
                        EFFORT));
    }

    private Analysis sized(String objective) {
        return after(SIZINGS, "sizing", Map.of("objective", objective, "effort", EFFORT));
    }

    private Analysis after(int runs, String method, Map<String, ?> options) {
        Analysis analysis = open();
        for (int run = 0; run < runs; run++) {
            runner.run(analysis, method, options, Monitor.NOBODY).applyTo(analysis.editor());
        }
        return analysis;
    }

    private static double clock(Analysis analysis) {
        return analysis.power(analysis.timer()).period();
    }

    private static double period(Analysis analysis) {
        return clock(analysis) - analysis.corners().slacks().worst(LATE);
    }

    private static String energy(Analysis analysis) {
        double lateness = period(analysis) - clock(analysis);
        return String.format(
                        Locale.ROOT,
                        "%.0f",
                        analysis.power(analysis.timer()).total().sum() * clock(analysis) / 1000)
                + (lateness > 0 ? String.format(Locale.ROOT, " (%.0f ps late)", Math.ceil(lateness)) : "");
    }
}
