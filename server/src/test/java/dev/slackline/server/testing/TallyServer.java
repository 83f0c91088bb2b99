package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.slackline.protocol.Problem;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.RejectedException;
import dev.slackline.protocol.client.RemoteSession;
import dev.slackline.server.boot.Server;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;

/** One server of stand-in sessions on a broker of its own, with our client and a foreign one, for a whole test class. */
public abstract class TallyServer {
    /** Each class gets its own, since its latches open once. */
    protected static TallyFactory factory;

    @TempDir
    protected static Path folder;

    protected static TestKafka kafka;
    protected static Server server;
    protected static Client client;
    protected static ForeignClient foreign;

    /** For the class's {@code BeforeAll}. */
    protected static void start(Map<String, String> limits) throws Exception {
        factory = new TallyFactory();
        kafka = TestKafka.start(folder.resolve("kafka"));
        server = kafka.serve(folder.resolve("data"), factory, limits);
        client = Client.connect(server.url());
        foreign = new ForeignClient(kafka.address());
    }

    @AfterAll
    protected static void stop() {
        foreign.close();
        server.close();
        kafka.close();
    }

    protected static RemoteSession open(String name) {
        return client.open(name, TallyFactory.design("plain"), Map.of());
    }

    protected static Problem refusal(Runnable call) {
        return catchThrowableOfType(RejectedException.class, call::run).problem();
    }
}
