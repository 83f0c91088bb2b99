package dev.slackline.loadtest.studies;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.loadtest.accuracy.AccuracyStudy;
import dev.slackline.loadtest.aging.AgingStudy;
import dev.slackline.loadtest.aging.ConditionsStudy;
import dev.slackline.loadtest.atpg.AtpgStudy;
import dev.slackline.loadtest.dashboard.DashboardStudy;
import dev.slackline.loadtest.global.GlobalStudy;
import dev.slackline.loadtest.operating.OperatingStudy;
import dev.slackline.loadtest.partition.PartitionStudy;
import dev.slackline.loadtest.placement.PlacementStudy;
import dev.slackline.loadtest.platform.PlatformStudy;
import dev.slackline.loadtest.screening.ScreeningStudy;
import dev.slackline.loadtest.sizing.EffortStudy;
import dev.slackline.loadtest.sizing.RetimingStudy;
import dev.slackline.loadtest.sizing.SizingStudy;
import dev.slackline.loadtest.speed.SpeedTable;
import dev.slackline.loadtest.switching.SwitchingStudy;
import java.io.IOException;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The measurements that {@code loadtest/run} starts. Each prints the figures of a page in the docs. */
@Command(
        name = "loadtest/run",
        description = "Builds and runs a measurement. `loadtest/run jmh` runs the benchmarks of the inner loops.",
        showDefaultValues = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            AccuracyStudy.class,
            AgingStudy.class,
            AtpgStudy.class,
            ConditionsStudy.class,
            DashboardStudy.class,
            EffortStudy.class,
            GlobalStudy.class,
            OperatingStudy.class,
            PartitionStudy.class,
            PlacementStudy.class,
            PlatformStudy.class,
            RetimingStudy.class,
            ScreeningStudy.class,
            SizingStudy.class,
            SpeedTable.class,
            SwitchingStudy.class
        })
public final class Studies {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Studies() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Studies())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof InputException
                            || failure instanceof IOException
                            || failure instanceof UncheckedIOException)) {
                        throw failure;
                    }
                    command.getErr().println(failure.getMessage());
                    return failure instanceof InputException ? BAD_INPUT : FAILED;
                });
    }
}
