package dev.slackline.server.cli;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.Subscription;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "watch", description = "Follows a session's slack, a line for each revision, until the session closes.")
@Examples({"slackline watch cpu", "slackline watch --server http://127.0.0.1:8081 cpu"})
final class WatchCommand implements Callable<Integer> {
    private final Environment environment;
    private long shownRevision = -1;

    @Option(names = "--server", paramLabel = "URL", description = "The server to ask (default http://127.0.0.1:8080).")
    URI server = URI.create("http://127.0.0.1:8080");

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "The session (default the only one that is open).")
    @Nullable
    String session;

    WatchCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() {
        Client client = Channels.connect(server);
        try (Subscription subscription = client.follow(session == null ? onlySession(client) : session, this::show)) {
            subscription.await();
        }
        return 0;
    }

    private String onlySession(Client client) {
        List<String> names =
                client.sessions().stream().map(SessionStatus::session).toList();
        if (names.size() != 1) {
            throw Usage.error(
                    names.isEmpty()
                            ? "No session is open on " + server
                                    + ". Open one with `slackline run --server URL --session NAME FILE...`."
                            : "Name the session to watch: " + String.join(", ", names) + ".");
        }
        return names.get(0);
    }

    private void show(Event event) {
        try {
            if (event instanceof Event.Opened opened && shownRevision < 0) {
                environment.println(
                        row("revision", "setup (ps)", "TNS (ps)", "fail", "hold (ps)", "TNS (ps)", "fail", "changed"));
                showState(opened.revision(), opened.setup(), opened.hold(), "");
            } else if (event instanceof Event.Applied applied && applied.revision() != shownRevision) {
                showState(
                        applied.revision(),
                        applied.setup(),
                        applied.hold(),
                        Integer.toString(applied.changes().size()));
            } else if (event instanceof Event.Rejected rejected) {
                // The message quotes another client's text, which must not steer this terminal.
                environment.println("  rejected: " + rejected.error().message().replaceAll("\\p{Cc}", "?"));
            } else if (event instanceof Event.Closed) {
                environment.println("The session was closed.");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    private void showState(long revision, Summary setup, Summary hold, String changed) throws IOException {
        shownRevision = revision;
        environment.println(row(
                revision,
                ps(setup.worstSlack()),
                ps(setup.tns()),
                setup.violations(),
                ps(hold.worstSlack()),
                ps(hold.tns()),
                hold.violations(),
                changed));
    }

    private static String row(Object... cells) {
        return String.format(Locale.ROOT, "%10s %12s %14s %6s %12s %14s %6s  %s", cells)
                .stripTrailing();
    }

    private static String ps(@Nullable Double value) {
        return value == null ? "-" : String.format(Locale.ROOT, "%.3f", value);
    }
}
