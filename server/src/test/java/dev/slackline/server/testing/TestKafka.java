package dev.slackline.server.testing;

import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.broker.EmbeddedBroker;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.session.SessionFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.testcontainers.kafka.KafkaContainer;

/** One broker for a test class: embedded, or in a container under the {@code containers} profile. */
public record TestKafka(String address, Runnable stop) implements AutoCloseable {
    public static TestKafka start(Path folder) throws IOException {
        Logs.keepOffTerminal();
        String image = System.getProperty("slackline.test.image");
        if (image == null) {
            EmbeddedBroker broker = EmbeddedBroker.start(folder, 0);
            return new TestKafka(broker.address(), broker::close);
        }
        KafkaContainer container = new KafkaContainer(image);
        container.start();
        return new TestKafka(container.getBootstrapServers(), container::stop);
    }

    /** Starts a server on this broker, and waits until it is ready. */
    public Server serve(Path data, SessionFactory factory) throws IOException, InterruptedException {
        return serve(data, factory, Map.of());
    }

    /** With limits as {@code --limit} takes them. */
    public Server serve(Path data, SessionFactory factory, Map<String, String> limits)
            throws IOException, InterruptedException {
        Server server =
                Server.start(ServerOptions.onCluster(data, 0, address).withLimits(ServerLimits.parse(limits)), factory);
        server.awaitReady();
        return server;
    }

    @Override
    public void close() {
        stop.run();
    }
}
