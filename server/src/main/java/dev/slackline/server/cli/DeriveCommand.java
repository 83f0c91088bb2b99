package dev.slackline.server.cli;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.export.DerivedLibrary;
import dev.slackline.engines.format.characterization.CharacterizationReader;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.variation.OperatingPoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "derive", description = "Writes a library for another supply, temperature or process.")
@Examples("slackline derive cells.lib --at vdd=0.95,temperature=125 --write slow.lib")
final class DeriveCommand implements Callable<Integer> {
    private final Environment environment;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "One .lib file, and any .char files with its currents.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--write", required = true, paramLabel = "FILE", description = "Saves the library, as .lib.")
    Path output = Path.of("");

    @Option(
            names = "--at",
            required = true,
            split = ",",
            paramLabel = "KEY=VALUE",
            description = "Any of vdd, temperature, vtn_mv, vtp_mv and length.")
    Map<String, Double> fields = new TreeMap<>();

    DeriveCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException {
        OutputFile file = new OutputFile(output, List.of("lib"));
        for (String field : fields.keySet()) {
            if (field.equals("vss") || !OperatingPoint.FIELDS.contains(field)) {
                throw Usage.error("--at has no field " + field + ". Use vdd, temperature, vtn_mv, vtp_mv or length.");
            }
        }
        Map<Boolean, List<SourceFile>> byKind = DesignInput.of(files, Map.of()).files().stream()
                .collect(Collectors.partitioningBy(
                        source -> source.extension().equals(CharacterizationReader.EXTENSION)));
        List<SourceFile> liberty = requireNonNull(byKind.get(false));
        if (liberty.size() != 1 || !liberty.get(0).extension().equals("lib")) {
            throw Usage.error("Give one .lib file, and beside it only .char files.");
        }
        Warnings warnings = new Warnings();
        String text = DerivedLibrary.write(
                liberty.get(0), requireNonNull(byKind.get(true)), OperatingPoint.of(fields::get), warnings);
        environment.warn(warnings.drain());
        file.save(text);
        return 0;
    }
}
