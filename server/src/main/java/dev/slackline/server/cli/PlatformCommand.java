package dev.slackline.server.cli;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.platform.PlatformFile;
import dev.slackline.engines.platform.PlatformGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "platform", description = "Writes a structured ASIC platform that fits a design.")
final class PlatformCommand implements Callable<Integer> {
    private final Environment environment;

    @Mixin
    DesignOptions design = new DesignOptions();

    @Option(names = "--write", required = true, paramLabel = "FILE", description = "The .platform file to write.")
    Path output = Path.of("");

    @Option(
            names = "--utilisation",
            paramLabel = "PERCENT",
            description = "The most that the design fills of either kind of site. Default: 60.")
    double utilisation = 60;

    PlatformCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException {
        OutputFile file = new OutputFile(output, List.of(PlatformFile.EXTENSION));
        DesignInput input = design.input();
        Analysis analysis = Analysis.open(input.files(), Settings.parse(input.settings()), LibraryCache.NONE);
        environment.warn(analysis.warnings().drain());
        file.save(PlatformFile.write(
                PlatformGenerator.fit(analysis.design(), analysis.timer().constraints(), utilisation)));
        return 0;
    }
}
