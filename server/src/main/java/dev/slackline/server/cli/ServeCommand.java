package dev.slackline.server.cli;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.wire.KafkaSecurity;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.http.Access;
import dev.slackline.server.limits.ServerLimits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Runs the server, with a Kafka broker embedded or on a cluster.")
@Examples({
    "slackline serve --port 8080 --data /var/lib/slackline",
    "slackline serve --kafka kafka1:9092,kafka2:9092 --limit sessions=50"
})
final class ServeCommand implements Callable<Integer> {
    private static final int DEFAULT_KAFKA_PORT = 9092;
    private static final int HIGHEST_PORT = 65_535;

    private final Environment environment;

    @Option(names = "--port", paramLabel = "PORT", description = "For HTTP, or 0 for any free one (default 8080).")
    int port = 8080;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "Where to listen (default 127.0.0.1). Any but loopback needs a token.")
    String host = Access.LOOPBACK;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "The bearer token for HTTP (default the variable SLACKLINE_TOKEN).")
    @Nullable
    Path tokenFile;

    @Option(names = "--allow-host", paramLabel = "NAME", description = "A host name by which clients call this server.")
    Set<String> allowedHosts = new HashSet<>();

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "Serves HTTPS with this PEM certificate chain.")
    @Nullable
    Path tlsCertificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's PEM key.")
    @Nullable
    Path tlsKey;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder (default slackline-data).")
    Path data = Path.of("slackline-data");

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            description = "For the embedded broker, or 0 for any free one (default 9092).")
    @Nullable
    Integer kafkaPort;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Uses this cluster, and embeds no broker.")
    @Nullable
    String kafka;

    @Option(
            names = "--advertise-kafka",
            paramLabel = "HOST:PORT",
            description = "The cluster as clients reach it (default that of --kafka).")
    @Nullable
    String advertisedKafka;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Kafka's TLS and SASL settings for the cluster, as properties.")
    @Nullable
    Path kafkaConfig;

    @Option(
            names = "--sync-writes",
            description = "Has the embedded broker sync each write, so that it survives a power cut.")
    boolean syncWrites;

    @Option(
            names = "--limit",
            completionCandidates = Candidates.LimitKeys.class,
            paramLabel = "KEY=VALUE",
            description = "Sets a limit, such as sessions=50 or upload_bytes=2G.")
    Map<String, String> limits = new HashMap<>();

    ServeCommand(Environment environment) {
        this.environment = environment;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Server server = Server.start(options(), environment.sessions())) {
            Runtime.getRuntime().addShutdownHook(new Thread(server::close));
            environment.err().println("Starting. The log is in " + data.resolve("logs") + ".");
            if (server.awaitReady()) {
                environment.println("Serving on " + server.url() + ", with Kafka on " + server.kafka());
            }
            server.awaitClose();
        }
        return 0;
    }

    private ServerOptions options() {
        Usage.within("--port", port, 0, HIGHEST_PORT);
        Access access = new Access(host, port, token(), allowedHosts, tlsCertificate, tlsKey);
        return new ServerOptions(
                data, access, kafka == null ? embedded() : external(kafka), ServerLimits.parse(limits));
    }

    private @Nullable String token() {
        try {
            String token = tokenFile == null
                    ? System.getenv(Credentials.TOKEN_VARIABLE)
                    : TextFiles.read(SourceFile.of(tokenFile));
            return token == null || (token.isEmpty() && tokenFile == null) ? null : token.strip();
        } catch (InputException e) {
            throw Usage.error("--token-file: " + e.getMessage());
        }
    }

    private ServerOptions.Kafka embedded() {
        if (kafkaConfig != null || advertisedKafka != null) {
            throw Usage.error("--kafka-config and --advertise-kafka are for a cluster. Give --kafka too.");
        }
        int brokerPort = kafkaPort == null ? DEFAULT_KAFKA_PORT : kafkaPort;
        Usage.within("--kafka-port", brokerPort, 0, HIGHEST_PORT);
        if (!host.equals(Access.LOOPBACK)) {
            environment.warn(
                    List.of(
                            "The embedded broker stays on loopback, so only this machine can send requests. For others, use --kafka."));
        }
        return new ServerOptions.Embedded(brokerPort, syncWrites);
    }

    private ServerOptions.Kafka external(String brokers) {
        if (kafkaPort != null || syncWrites) {
            throw Usage.error(
                    "--kafka-port and --sync-writes are for the embedded broker. Leave them out, or leave out --kafka.");
        }
        String advertised = advertisedKafka == null ? brokers : advertisedKafka;
        checkBrokers("--kafka", brokers);
        checkBrokers("--advertise-kafka", advertised);
        try {
            return new ServerOptions.External(
                    brokers, advertised, kafkaConfig == null ? Map.of() : KafkaSecurity.read(kafkaConfig));
        } catch (IOException e) {
            throw Usage.error("--kafka-config: " + e.getMessage());
        }
    }

    private static void checkBrokers(String option, String brokers) {
        if (!brokers.matches("[^,\\s]+:\\d{1,5}(,[^,\\s]+:\\d{1,5})*")) {
            throw Usage.error(option + " must be HOST:PORT, or several with commas between, not " + brokers + ".");
        }
    }
}
