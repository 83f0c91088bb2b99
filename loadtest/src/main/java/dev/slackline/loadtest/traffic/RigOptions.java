package dev.slackline.loadtest.traffic;

import dev.slackline.loadtest.rig.Rig;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.server.cli.Usage;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that choose the servers. */
final class RigOptions {
    @Option(names = "--server", paramLabel = "URL", description = "Works on this server, and starts none.")
    @Nullable
    URI server;

    @Option(
            names = "--servers",
            paramLabel = "COUNT",
            description = "Starts a broker and that many servers, in place of one server with the embedded broker.")
    @Nullable
    Integer servers;

    @Option(
            names = "--heap",
            paramLabel = "SIZE",
            description = "Of each process that is started (default ${DEFAULT-VALUE}).")
    String heap = "2g";

    @Option(
            names = "--patience",
            paramLabel = "SECONDS",
            description = "How long to wait with no answer at all (default ${DEFAULT-VALUE}).")
    int patienceSeconds = 180;

    @Option(names = "--keep", description = "Keeps the temporary folder, with the servers' data and logs.")
    boolean keep;

    void validate() {
        if (server != null && servers != null) {
            throw Usage.error("--servers starts servers, and --server names one that runs. Leave one of them out.");
        }
        if (server != null
                && (server.getHost() == null
                        || !Set.of("http", "https").contains(String.valueOf(server.getScheme())))) {
            throw Usage.error("--server must be a URL like http://127.0.0.1:8080, not " + server + ".");
        }
        if (servers != null) {
            Usage.within("--servers", servers, 1, 8);
        }
        if (!heap.matches("[1-9]\\d{0,5}[mMgG]")) {
            throw Usage.error("--heap must be a size like 512m or 2g, not " + heap + ".");
        }
        Usage.within("--patience", patienceSeconds, 1, 86_400);
    }

    void requireOwnServers(String cure) {
        if (server != null) {
            throw Usage.error("The load test kills only servers that it started. " + cure);
        }
    }

    Duration patience() {
        return Duration.ofSeconds(patienceSeconds);
    }

    void start(Rig rig) throws IOException, InterruptedException {
        if (server != null) {
            rig.useRunning(server, Credentials.fromEnvironment());
        } else if (servers != null) {
            rig.startCluster(servers);
        } else {
            rig.startEmbedded();
        }
    }

    String describe() {
        if (server != null) {
            return "the running server at " + server;
        }
        return servers == null
                ? "one server with the embedded broker, in -Xmx" + heap
                : "a broker and " + servers + (servers == 1 ? " server" : " servers") + ", each in -Xmx" + heap;
    }
}
