package dev.slackline.server.cli;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.protocol.wire.SessionNames;
import dev.slackline.server.local.LocalChannel;
import dev.slackline.server.session.Session;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Opens a session, reads a request a line from standard input and writes an event a line.")
@Examples({
    "slackline run cells.lib cpu.v cpu.sdc --write edited.v < requests.jsonl",
    "slackline run --server http://127.0.0.1:8080 --session cpu < requests.jsonl"
})
final class RunCommand implements Callable<Integer> {
    private final Environment environment;

    @Option(names = "--server", paramLabel = "URL", description = "Works on this server, through Kafka.")
    @Nullable
    URI server;

    @Option(
            names = "--session",
            paramLabel = "NAME",
            description = "Stays open on the server. With no files, attaches to it.")
    @Nullable
    String session;

    @Mixin
    DesignOptions design = new DesignOptions();

    @Option(names = "--write", paramLabel = "FILE", description = DesignOptions.WRITE_HELP)
    List<Path> outputs = new ArrayList<>();

    RunCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        checkUsage();
        List<DesignOutput> targets = outputs.stream().map(DesignOutput::new).toList();
        DesignInput input = design.input();
        if (server == null) {
            String name = session == null ? Channels.LOCAL_NAME : session;
            Session local = LoadProgress.open(environment, name, input);
            new LocalRun(environment, local).relay();
            DesignOutput.saveAll(targets, new LocalChannel(local), environment);
        } else {
            Client client = Channels.connect(server);
            try (RemoteSession remote = design.files.isEmpty()
                    ? client.attach(requireNonNull(session))
                    : Channels.openRemote(client, session, input)) {
                new RemoteRun(environment, remote).relay();
                DesignOutput.saveAll(targets, remote, environment);
            }
        }
        return 0;
    }

    private void checkUsage() {
        if (session != null && !SessionNames.isValid(session)) {
            throw Usage.error("--session: " + SessionNames.BAD_NAME.message());
        }
        if (design.files.isEmpty() && (server == null || session == null)) {
            throw Usage.error("Give the design's files, or --server and --session to attach to an open session.");
        }
        if (design.files.isEmpty() && !design.settings.isEmpty()) {
            throw Usage.error("--set applies when a session is opened. Give the design's files too, or leave it out.");
        }
    }
}
