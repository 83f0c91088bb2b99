package dev.slackline.loadtest.switching;

import dev.slackline.engines.characterize.Characterizer;
import dev.slackline.engines.characterize.Fixture;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.characterize.Simulator;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationWriter;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.programs.Programs;
import dev.slackline.loadtest.accuracy.CellFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Characterises cells, holds the timer against new simulations of them, and times circuits with and without the model. */
@Command(name = "switching", description = "Measures the simultaneous switching model against ngspice.")
public final class SwitchingStudy implements Callable<Integer> {
    @CommandLine.Mixin
    private CellFiles files = new CellFiles();

    @Parameters(index = "3..*", paramLabel = "VERILOG", description = "Combinational circuits of those cells.")
    private List<Path> netlists = new ArrayList<>();

    @Option(names = "--cells", split = ",", description = "The cells to hold against ngspice.")
    private String[] names = {"NAND2_X1", "NAND3_X1", "NOR2_X1", "AOI21_X1"};

    @Option(names = "--keep", paramLabel = "FOLDER", description = "Keeps the simulations there, for another run.")
    private @Nullable Path kept;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Programs scratch = Programs.inNewFolder()) {
            Ngspice ngspice = new Ngspice("ngspice", kept == null ? scratch.folder() : kept);
            study(new Simulator(ngspice, files.transistors(), files.volts(), 25));
            return 0;
        }
    }

    private void study(Simulator simulator) throws IOException, InterruptedException {
        Library library = LibertyReader.read(files.liberty(), new Warnings());
        LibraryCache cache = new LibraryCache();
        List<Circuit> circuits = netlists.stream()
                .map(netlist -> new Circuit(files.liberty(), SourceFile.of(netlist), cache))
                .toList();
        List<Cell> cells = Stream.concat(Stream.of(names), circuits.stream().flatMap(Circuit::racingCells))
                .distinct()
                .map(name -> Fixture.cell(library, name))
                .toList();
        List<Characterizer.Fit> fits = new Characterizer(
                        simulator, Runtime.getRuntime().availableProcessors())
                .fit(cells, (cell, done, total) -> System.err.print("\rSimulating " + done + " of " + total));
        System.err.println();
        SourceFile ratios = SourceFile.of("cells.char", CharacterizationWriter.write(Characterizer.profiles(fits), ""));
        System.out.println(HeldOut.HEADER);
        for (String name : names) {
            System.out.println(HeldOut.row(Fixture.cell(library, name), simulator, ratios));
        }
        System.out.println("\n" + Circuit.HEADER);
        circuits.forEach(circuit -> System.out.println(circuit.row(ratios)));
    }
}
