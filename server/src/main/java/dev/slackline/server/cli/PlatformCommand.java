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
@Examples("slackline platform cells.lib cells.lef cpu.def cpu.sdc --write cpu.platform")
final class PlatformCommand implements Callable<Integer> {
    private final Environment environment;

    @Mixin
    DesignOptions design = new DesignOptions();

    @Option(names = "--write", required = true, paramLabel = "FILE", description = "Saves the platform, as .platform.")
    Path output = Path.of("");

    @Option(
            names = "--utilization",
            paramLabel = "PERCENT",
            description = "The most that the design fills of either kind of site (default 60).")
    double utilization = 60;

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
                PlatformGenerator.fit(analysis.design(), analysis.timer().constraints(), utilization)));
        return 0;
    }
}
