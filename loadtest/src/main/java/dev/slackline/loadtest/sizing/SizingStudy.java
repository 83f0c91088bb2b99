package dev.slackline.loadtest.sizing;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Figures;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.library.Units;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.sizing.SizingProgram;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/sizing.md. Our timer and power model measure every sizer's netlist. */
@Command(name = "sizing", description = "Measures sizing against ABC and a greedy sizer.")
public final class SizingStudy implements Callable<Integer> {
    private static final double LOAD_FF = 4;

    @Parameters(index = "0", paramLabel = "LIBERTY", description = "The cells.")
    private Path liberty = Path.of("");

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "VERILOG", description = "Combinational circuits.")
    private List<Path> circuits = new ArrayList<>();

    @Option(names = "--driver", description = "The cell that drives each input.")
    private String driver = "BUF_X2";

    @Option(names = "--abc", description = "The program.")
    private String abc = "berkeley-abc";

    private final LibraryCache libraries = new LibraryCache();
    private final JobRunner runner = new JobRunner(Methods.ALL);

    @Override
    public Integer call() throws IOException, InterruptedException {
        System.out.println("| Circuit | Sizer | Delay, ps | Area | Energy, fJ | Seconds |\n|---|---|---|---|---|---|");
        for (Path circuit : circuits) {
            compare(circuit);
        }
        System.out.println("\n| Circuit | Arrival times | Kept | Constraints | Kept |\n|---|---|---|---|---|");
        circuits.forEach(this::printPruning);
        return 0;
    }

    private void printPruning(Path circuit) {
        Job job = new Job(open(SourceFile.of(circuit), 1000), Map.of(), Monitor.NOBODY);
        SizingProgram program = SizingProgram.of(job, null, null, true);
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.0f%% | %d | %.0f%% |%n",
                nameOf(circuit),
                program.arrivals(),
                100.0 * program.keptArrivals() / program.arrivals(),
                program.constraints(),
                100.0 * program.keptConstraints() / program.constraints());
    }

    private static String nameOf(Path circuit) {
        return String.valueOf(circuit.getFileName()).replaceFirst("\\.v$", "");
    }

    private void compare(Path circuit) throws IOException, InterruptedException {
        SourceFile theirs;
        long start;
        try (Programs programs = Programs.inNewFolder();
                InputStream cells = SourceFile.of(liberty).content().open()) {
            Files.copy(
                    liberty.toString().endsWith(".gz") ? new GZIPInputStream(cells) : cells,
                    programs.folder().resolve("cells.lib"));
            Files.copy(circuit, programs.folder().resolve("in.v"));
            programs.write("limits", "set_driving_cell " + driver + "\nset_load " + LOAD_FF + "\n");
            start = System.nanoTime();
            programs.run(
                    abc,
                    "-c",
                    "read_lib -w cells.lib; read_constr limits; read -m in.v; topo; upsize; dnsize; write_verilog out.v");
            theirs = SourceFile.of("abc.v", Files.readString(programs.folder().resolve("out.v")));
        }
        long took = System.nanoTime() - start;
        double period =
                Math.ceil(10 * (1e5 - open(theirs, 1e5).corners().slacks().worst(LATE))) / 10;
        print(nameOf(circuit), "ABC", open(theirs, period), period, took);

        Map<String, Consumer<Analysis>> sizers = new LinkedHashMap<>();
        sizers.put("Greedy", Greedy::size);
        for (String objective : List.of("area", "energy", "delay")) {
            sizers.put(
                    "`" + objective + "`",
                    analysis -> runner.run(analysis, "sizing", Map.of("objective", objective), Monitor.NOBODY)
                            .applyTo(analysis.editor()));
        }
        sizers.forEach((sizer, work) -> {
            Analysis analysis = open(SourceFile.of(circuit), period);
            long begun = System.nanoTime();
            work.accept(analysis);
            print("", sizer, analysis, period, System.nanoTime() - begun);
        });
    }

    private Analysis open(SourceFile netlist, double period) {
        Analysis analysis =
                Analysis.open(List.of(SourceFile.of(liberty), netlist), Settings.parse(Map.of()), libraries);
        Units units = analysis.design().library().units();
        analysis.readSdc("create_clock -name clk -period " + period / units.ps()
                + "\nset_input_delay 0 -clock clk [all_inputs]\n"
                + "set_output_delay 0 -clock clk [all_outputs]\nset_driving_cell -lib_cell " + driver
                + " [all_inputs]\n"
                + "set_load " + LOAD_FF / units.ff() + " [all_outputs]\n");
        return analysis;
    }

    private static void print(String circuit, String sizer, Analysis analysis, double period, long nanos) {
        Figures figures = Figures.of(analysis);
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.1f | %.1f | %.1f | %.1f |%n",
                circuit,
                sizer,
                period - figures.setup().worstSlack(),
                figures.area(),
                analysis.power(analysis.timer()).total().sum() * period / 1000,
                nanos / 1e9);
    }
}
