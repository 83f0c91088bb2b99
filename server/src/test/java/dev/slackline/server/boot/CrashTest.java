package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.client.Client;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.testing.Child;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallySession;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve} as a process of its own, with its embedded broker. */
@Timeout(900)
class CrashTest {
    private static final int KILLS = Integer.getInteger("kills", 3);
    private static final Pattern SERVING = Pattern.compile("Serving on (\\S+), with Kafka on (\\S+)");

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path data;

    private Child process;

    @AfterEach
    void kill() {
        process.kill();
    }

    private Matcher serve() throws Exception {
        process = new Child(
                data,
                "512m",
                TallyFactory.class,
                "serve",
                "--port=0",
                "--kafka-port=0",
                "--data=" + data.resolve("my data"));
        Matcher serving = SERVING.matcher(process.start());
        assertThat(serving.matches())
                .as("the first line of output tells the addresses")
                .isTrue();
        return serving;
    }

    private static void send(ForeignClient foreign, Collection<String> sessions, List<String> nets) {
        for (String net : nets) {
            sessions.forEach(session -> foreign.sendAstray(session, ForeignClient.makeNet(net)));
        }
        foreign.flush();
    }

    @Test
    void killedWithRequestsInFlightItLosesAndRepeatsNone() throws Exception {
        List<String> nets =
                IntStream.range(0, 1000 * KILLS).mapToObj(i -> "n" + i).toList();
        // Every partition has one, so each kill finds transactions at many stages.
        Collection<String> sessions = IntStream.range(0, 100)
                .mapToObj(i -> "s" + i)
                .collect(Collectors.toMap(Cluster::partitionOf, name -> name, (first, other) -> first))
                .values();
        Matcher server = serve();
        for (String session : sessions) {
            Client.connect(URI.create(server.group(1)))
                    .open(session, TallyFactory.design("plain"), Map.of())
                    .close();
        }
        for (int from = 0; from < nets.size(); from += 1000) {
            try (ForeignClient foreign = new ForeignClient(server.group(2))) {
                send(foreign, sessions, nets.subList(from, from + 100));
                foreign.eventsUntil("s0", nets.get(from));
                send(foreign, sessions, nets.subList(from + 100, from + 1000));
                kill();
            }
            server = serve();
        }

        try (ForeignClient foreign = new ForeignClient(server.group(2))) {
            for (String session : sessions) {
                List<Event> events = foreign.eventsUntil(session, nets.get(nets.size() - 1));

                assertThat(events.stream().skip(1).map(Event::id).toList())
                        .as(session)
                        .isEqualTo(nets);
                assertThat(((Event.Applied) events.get(nets.size())).setup().worstSlack())
                        .isEqualTo(TallySession.digest(nets));
            }
        }
        assertThat(data.resolve("my data/logs/server.0.log"))
                .content(UTF_8)
                .contains("Took over partition", "kafka.server")
                .doesNotContain("while trying to send transaction markers");
    }
}
