package dev.slackline.server.cli;

import dev.slackline.protocol.client.Channel;
import dev.slackline.server.tau15.Contest;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tau15", description = "Stands in for a timer of the TAU 2015 contest.")
@Examples("slackline tau15 s27.tau2015 s27.timing s27.ops s27.output")
final class Tau15Command implements Callable<Integer> {
    private final Environment environment;

    @Option(names = "--server", paramLabel = "URL", description = "Works on this server, through Kafka.")
    @Nullable
    URI server;

    @Parameters(
            arity = "4",
            paramLabel = "X.tau2015 X.timing X.ops OUT",
            hideParamSyntax = true,
            description = "The list of design files, the assertions, the operations, and the file to write.")
    List<Path> paths = new ArrayList<>();

    Tau15Command(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException {
        Contest contest = new Contest(paths.get(0), paths.get(1), paths.get(2));
        try (Channel session =
                Channels.open(environment, server, new DesignInput(contest.files(), contest.settings()))) {
            environment.warn(session.opened().warnings());
            String output = contest.run(session, environment::warn);
            try {
                Files.writeString(paths.get(3), output);
            } catch (IOException e) {
                throw Usage.error("Cannot write " + paths.get(3)
                        + ". Name a file in a folder that exists and can be written to.");
            }
        }
        return 0;
    }
}
