package dev.slackline.loadtest.accuracy;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.format.text.SourceFile;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of a study that simulates a library's cells. */
public final class CellFiles {
    @Parameters(index = "0", paramLabel = "LIBERTY", description = "Gives the functions, thresholds and tables.")
    private Path liberty = Path.of("");

    @Parameters(index = "1", paramLabel = "CDL", description = "The cells' transistors.")
    private Path cdl = Path.of("");

    @Parameters(index = "2", paramLabel = "MODELS", description = "The transistors' model cards.")
    private Path models = Path.of("");

    @Option(names = "--vdd", description = "The supply, in volts.")
    private double volts = 1.1;

    public SourceFile liberty() {
        return SourceFile.of(liberty);
    }

    public Transistors transistors() {
        return Transistors.read(List.of(SourceFile.of(cdl), SourceFile.of(models)), new Warnings());
    }

    public double volts() {
        return volts;
    }
}
