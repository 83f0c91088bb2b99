package dev.slackline.server.cli;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.server.local.LocalChannel;
import dev.slackline.server.logging.Logs;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens sessions for commands, here or on a server. */
final class Channels {
    /** The name of a session in this process, unless the user gives one. */
    static final String LOCAL_NAME = "local";

    private Channels() {}

    /** Opens a session that ends when the channel is closed: on the server if one is given, else in this process. */
    public static Channel open(Environment environment, @Nullable URI server, DesignInput input) {
        if (server == null) {
            return new LocalChannel(LoadProgress.open(environment, LOCAL_NAME, input));
        }
        return openRemote(connect(server), null, input);
    }

    /** Opens a session on a server. One without a name ends when the channel is closed, or the process is stopped. */
    public static RemoteSession openRemote(Client client, @Nullable String name, DesignInput input) {
        List<DesignFile> uploads = input.files().stream()
                .map(file -> new DesignFile(file.name(), file.content()::open))
                .toList();
        RemoteSession session = client.open(name, uploads, input.settings());
        if (name == null) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> closeOnTheWayOut(session)));
        }
        return session;
    }

    /** Connects, and keeps the Kafka client's log off the terminal. */
    public static Client connect(URI server) {
        Logs.keepOffTerminal();
        try {
            return Client.connect(server);
        } catch (IllegalArgumentException e) {
            throw Usage.error("--server: " + e.getMessage());
        }
    }

    /** Ctrl-C must not wait for a session's whole queue. Once Kafka has the command, the server will get to it. */
    private static void closeOnTheWayOut(RemoteSession session) {
        CompletableFuture.runAsync(() -> {
                    // No one is left to read what its jobs would find.
                    var unused = session.send(Request.of(new Op.Cancel(null)));
                    session.close();
                })
                .completeOnTimeout(null, 2, TimeUnit.SECONDS)
                .exceptionally(unreachable -> null)
                .join();
    }
}
