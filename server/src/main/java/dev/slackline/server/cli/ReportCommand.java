package dev.slackline.server.cli;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Prints a design's slacks and its worst paths.")
@Examples({
    "slackline report cells.lib cpu.v cpu.sdc cpu.spef.gz",
    "slackline report cells.lib cpu.v cpu.sdc --paths 5 --to r3/D"
})
final class ReportCommand implements Callable<Integer> {
    private static final int HUNGRIEST = 10;

    private final Environment environment;

    @Mixin
    DesignOptions design = new DesignOptions();

    @Option(
            names = "--paths",
            paramLabel = "COUNT",
            description = "How many paths, for setup and for hold (default 1).")
    int paths = 1;

    @Option(names = "--from", paramLabel = "NAME", description = "Only paths from this pin, port, instance or clock.")
    @Nullable
    String from;

    @Option(
            names = "--through",
            paramLabel = "NAME",
            description = "Only paths through this pin, instance or net. May be repeated.")
    List<String> through = new ArrayList<>();

    @Option(names = "--to", paramLabel = "NAME", description = "Only paths to this pin, port, instance or clock.")
    @Nullable
    String to;

    @Option(names = "--power", description = "Adds the power, by group and for the ten hungriest instances.")
    boolean power;

    ReportCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException {
        if (design.files.isEmpty()) {
            throw Usage.error("Give the design's files, as in `slackline report cells.lib top.v top.sdc`.");
        }
        try (Channel session = Channels.open(environment, null, design.input())) {
            environment.warn(session.opened().warnings());
            List<Op> queries = new ArrayList<>(List.of(
                    new Op.GetEndpoints(),
                    new Op.Check(null),
                    new Op.GetDesignRules(null, null),
                    new Op.GetPaths(paths, "setup", from, through, to, null),
                    new Op.GetPaths(paths, "hold", from, through, to, null)));
            if (power) {
                queries.add(new Op.GetPower(HUNGRIEST, null));
            }
            environment.println(ReportText.of(session.apply(Request.of(queries))));
        }
        return 0;
    }
}
