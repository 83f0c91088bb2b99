package dev.slackline.server.boot;

import dev.slackline.server.http.Access;
import dev.slackline.server.limits.ServerLimits;
import java.nio.file.Path;
import java.util.Map;

/** Where a server keeps its data, who may call it, which Kafka it uses, and its limits. */
public record ServerOptions(Path data, Access access, Kafka kafka, ServerLimits limits) {
    /** Which Kafka. */
    public sealed interface Kafka {}

    /**
     * A broker in this process, on loopback.
     *
     * @param port 0 for any free one
     * @param syncs whether each write reaches the disk before it is acknowledged
     */
    public record Embedded(int port, boolean syncs) implements Kafka {}

    /**
     * A cluster that is there already.
     *
     * @param advertised its brokers as clients reach them
     * @param security Kafka's TLS and SASL settings
     */
    public record External(String brokers, String advertised, Map<String, String> security) implements Kafka {
        /** Shows no secret. */
        @Override
        public String toString() {
            return brokers;
        }
    }

    /** On loopback, with the usual limits. */
    public static ServerOptions embedded(Path data, int port, int kafkaPort) {
        return new ServerOptions(data, Access.onLoopback(port), new Embedded(kafkaPort, false), ServerLimits.USUAL);
    }

    /** On loopback, with the usual limits. */
    public static ServerOptions onCluster(Path data, int port, String kafka) {
        return new ServerOptions(
                data, Access.onLoopback(port), new External(kafka, kafka, Map.of()), ServerLimits.USUAL);
    }

    public ServerOptions withLimits(ServerLimits other) {
        return new ServerOptions(data, access, kafka, other);
    }
}
