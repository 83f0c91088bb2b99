package dev.slackline.server.cli;

import dev.slackline.engines.characterize.ArcState;
import dev.slackline.engines.characterize.Characterizer;
import dev.slackline.engines.characterize.CornerFit;
import dev.slackline.engines.characterize.DriveFit;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.diagnostic.Progress;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationReader;
import dev.slackline.engines.format.characterization.CharacterizationWriter;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.programs.Programs;
import dev.slackline.protocol.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "characterize",
        description = "Fits the delays of inputs that switch together, or the transistors' currents, with ngspice.")
@Examples("slackline characterize cells.lib cells.cdl models.sp --vdd 1.1 --write a.char")
final class CharacterizeCommand implements Callable<Integer> {
    /** The file's text, and a line on each fit. */
    private record Outcome(String text, List<String> report) {}

    private final Environment environment;

    @Parameters(
            arity = "2..*",
            paramLabel = "LIBERTY SPICE...",
            hideParamSyntax = true,
            description = "The library, then its cells' netlists (CDL or SPICE) and the transistors' model cards."
                    + " With --currents, libraries of other corners may take their place.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--write", required = true, paramLabel = "FILE", description = "Saves the fit, as .char.")
    Path output = Path.of("");

    @Option(names = "--currents", description = "Fits the currents, for other operating points.")
    boolean currents;

    @Option(names = "--vdd", paramLabel = "VOLTS", description = "The supply to simulate at.")
    double volts = Double.NaN;

    @Option(
            names = "--temperature",
            paramLabel = "CELSIUS",
            description = "The temperature to simulate at (default 25).")
    double celsius = 25;

    @Option(
            names = "--cells",
            split = ",",
            paramLabel = "NAME",
            description = "The cells to fit (default all that the model is for).")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--threads",
            paramLabel = "COUNT",
            description = "Simulations at a time (default one for each core).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--ngspice", paramLabel = "PROGRAM", description = "The simulator (default ngspice, on the path).")
    String program = "ngspice";

    CharacterizeCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        OutputFile file = new OutputFile(output, List.of(CharacterizationReader.EXTENSION));
        if (currents
                && files.stream()
                        .allMatch(path -> SourceFile.of(path).extension().equals("lib"))) {
            return fitCorners(file);
        }
        checkOptions();
        List<SourceFile> sources = DesignInput.of(files, Map.of()).files();
        Warnings warnings = new Warnings();
        Library library = LibertyReader.read(sources.get(0), warnings);
        Transistors transistors = Transistors.read(sources.subList(1, sources.size()), warnings);
        List<Cell> cells = names.isEmpty() ? allCells(library, transistors, warnings) : namedCells(library);
        environment.warn(warnings.drain());
        if (cells.isEmpty()) {
            throw Usage.error(
                    "No cell " + (currents ? "both inverts and has" : "has both inputs that switch in parallel and")
                            + " a subcircuit. Check the files.");
        }
        Path kept = output.resolveSibling(output.getFileName() + ".partial");
        Outcome outcome =
                simulate(cells, transistors, kept, library.name() + " at " + volts + " V and " + celsius + " C");
        file.save(outcome.text());
        new Programs(kept).close();
        for (String line : outcome.report()) {
            environment.println(line);
        }
        return 0;
    }

    private int fitCorners(OutputFile file) throws IOException {
        if (!Double.isNaN(volts) || !names.isEmpty()) {
            throw Usage.error("Libraries state their own supplies and cells. Leave out --vdd and --cells.");
        }
        Warnings warnings = new Warnings();
        List<Library> libraries = DesignInput.of(files, Map.of()).files().stream()
                .map(source -> LibertyReader.read(source, warnings))
                .toList();
        environment.warn(warnings.drain());
        CornerFit fit = CornerFit.ofLibraries(libraries.get(0), libraries.subList(1, libraries.size()));
        file.save(CharacterizationWriter.writeCurrents(
                fit.drives(),
                "Fitted to " + libraries.stream().map(Library::name).collect(Collectors.joining(", "))));
        environment.println(String.format(
                Locale.ROOT,
                "Mean error at the corners: %.1f%% fitted, %.1f%% from the first library alone",
                100 * fit.error(),
                100 * fit.errorBefore()));
        return 0;
    }

    private void checkOptions() {
        if (Double.isNaN(volts)) {
            throw Usage.error("--vdd is missing. Give the supply in volts, such as 1.1.");
        }
        if (!(volts > 0 && volts <= 100)) {
            throw Usage.error("--vdd cannot be " + volts + ". Give the supply in volts, such as 1.1.");
        }
        if (!(celsius > -273 && celsius < 1000)) {
            throw Usage.error("--temperature cannot be " + celsius + ". Give it in degrees Celsius, such as 25.");
        }
        if (threads < 1) {
            throw Usage.error("--threads cannot be " + threads + ". Give 1 or more.");
        }
        if (!SourceFile.of(files.get(0)).extension().equals("lib")) {
            throw Usage.error(files.get(0) + " is no .lib file. Name the Liberty file first.");
        }
    }

    private List<Cell> allCells(Library library, Transistors transistors, Warnings warnings) {
        List<Cell> cells = new ArrayList<>();
        for (Cell cell : library.cells().values()) {
            if (currents ? !ArcState.isInverting(cell) : Fixture.allOf(cell).isEmpty()) {
                continue;
            }
            if (transistors.has(cell.name())) {
                cells.add(cell);
            } else {
                warnings.add(
                        "cells with no subcircuit",
                        "No netlist has a subcircuit " + cell.name() + ", so it keeps the estimate.");
            }
        }
        return cells;
    }

    private List<Cell> namedCells(Library library) {
        return names.stream()
                .distinct()
                .map(name -> currents ? ArcState.cell(library, name) : Fixture.cell(library, name))
                .toList();
    }

    private Outcome fitSwitching(Simulator simulator, List<Cell> cells, Progress progress, String comment)
            throws IOException, InterruptedException {
        List<Characterizer.Fit> fits = new Characterizer(simulator, threads).fit(cells, progress);
        return new Outcome(
                CharacterizationWriter.write(Characterizer.profiles(fits), comment),
                fits.stream()
                        .map(fit -> String.format(
                                Locale.ROOT,
                                "%s: mean error of the fit %.1f%% in delay, %.1f%% in slew",
                                fit.name(),
                                100 * fit.delayError(),
                                100 * fit.slewError()))
                        .toList());
    }

    private Outcome fitCurrents(Simulator simulator, List<Cell> cells, Progress progress, String comment)
            throws IOException, InterruptedException {
        List<ArcState> arcs =
                cells.stream().flatMap(cell -> ArcState.allOf(cell).stream()).toList();
        List<DriveFit> fits = DriveFit.ofAll(simulator, arcs, threads, progress);
        return new Outcome(
                CharacterizationWriter.writeCurrents(DriveFit.drives(fits), comment),
                fits.stream()
                        .map(fit -> fit.isOneStage()
                                ? String.format(
                                        Locale.ROOT,
                                        "%s: mean error of the fit %.1f%% in current",
                                        fit.arc(),
                                        100 * fit.error())
                                : fit.arc() + ": not the current of one stage, so it takes an inverter's")
                        .toList());
    }

    private Outcome simulate(List<Cell> cells, Transistors transistors, Path kept, String comment)
            throws IOException, InterruptedException {
        if (Files.isDirectory(kept)) {
            environment.err().println("slackline: resuming from " + kept);
        }
        Simulator simulator = new Simulator(new Ngspice(program, kept), transistors, volts, celsius);
        try (ProgressBar bar = ProgressBar.on(environment)) {
            Progress progress = (cell, done, total) -> bar.accept(new Event.Progress("", null, cell, done, total));
            return currents
                    ? fitCurrents(simulator, cells, progress, comment)
                    : fitSwitching(simulator, cells, progress, comment);
        } catch (Ngspice.Failure failure) {
            throw new IOException(
                    failure.getMessage() + "\nNothing was written. Correct that, or name the other cells with --cells."
                            + " The same command then resumes from " + kept + ".",
                    failure);
        }
    }
}
