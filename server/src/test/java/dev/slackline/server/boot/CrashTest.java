package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.server.cli.Environment;
import dev.slackline.server.cli.Main;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Child;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.Platforms;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallySession;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    /** The one session with a real timer. It gets an operating point with every so many of the others' nets. */
    private static final String TIMED = "timed";

    private static final int NETS_PER_POINT = 40;
    private static final List<SourceFile> DESIGN = new SyntheticDesign(4, 1, 6, 1).files();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path data;

    private Child process;

    /** The command line, with the stand-in for every session but {@link #TIMED}. */
    static final class Serve {
        private Serve() {}

        public static void main(String[] args) {
            SessionFactory real = new TimingSessionFactory(LibraryCache.NONE);
            SessionFactory tally = new TallyFactory();
            SessionFactory either =
                    (name, files, settings) -> (name.equals(TIMED) ? real : tally).open(name, files, settings);
            System.exit(Main.execute(Environment.standard(either), args));
        }
    }

    @AfterEach
    void kill() {
        process.kill();
    }

    private Matcher serve() throws Exception {
        process = new Child(
                data, "512m", Serve.class, "serve", "--port=0", "--kafka-port=0", "--data=" + data.resolve("my data"));
        Matcher serving = SERVING.matcher(process.start());
        assertThat(serving.matches())
                .as("the first line of output tells the addresses")
                .isTrue();
        return serving;
    }

    /** The whole design's supply, its temperature and one gate's values in turn, so each request shows those before it. */
    private static String operatingPoint(int number) {
        String fields = switch (number % 3) {
            case 0 -> "'vdd': %s".formatted((900 + number * 7 % 200) / 1000.0);
            case 1 -> "'temperature': %s".formatted(number * 11 % 125);
            default ->
                "'vtn_mv': %s, 'vss': 0.02, 'instances': ['g%s_%s']"
                        .formatted(10 + number % 50, 1 + number / 3 % 6, number / 18 % 4);
        };
        return "{'id': 'p%s', 'ops': [{'op': 'set_operating_point', %s}, %s, {'op': 'get_groups'}]}"
                .formatted(number, fields, otherState(number))
                .replace('\'', '"');
    }

    private static void send(ForeignClient foreign, Collection<String> sessions, List<String> nets, int from, int to) {
        for (int at = from; at < to; at++) {
            String request = ForeignClient.makeNet(nets.get(at));
            sessions.forEach(session -> foreign.sendAstray(session, request));
            if (at % NETS_PER_POINT == 0) {
                foreign.sendAstray(TIMED, operatingPoint(at / NETS_PER_POINT));
            }
        }
        foreign.flush();
    }

    /** All at once, since each waits for Kafka. */
    private static void open(Client client, Collection<String> sessions) {
        List<DesignFile> design = DESIGN.stream()
                .map(file -> new DesignFile(file.name(), file.content()::open))
                .toList();
        Stream.concat(Stream.of(TIMED), sessions.stream())
                .map(name -> CompletableFuture.runAsync(
                        () -> client.open(name, name.equals(TIMED) ? design : TallyFactory.design("plain"), Map.of())
                                .close(),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    @Test
    void killedWithRequestsInFlightItLosesAndRepeatsNone() throws Exception {
        List<String> nets =
                IntStream.range(0, 1000 * KILLS).mapToObj(i -> "n" + i).toList();
        // With the timed one, every partition has one, so each kill finds transactions at many stages.
        Collection<String> sessions = IntStream.range(0, 100)
                .mapToObj(i -> "s" + i)
                .filter(name -> Cluster.partitionOf(name) != Cluster.partitionOf(TIMED))
                .collect(Collectors.toMap(Cluster::partitionOf, name -> name, (first, other) -> first))
                .values();
        Matcher server = serve();
        open(Client.connect(URI.create(server.group(1))), sessions);
        for (int from = 0; from < nets.size(); from += 1000) {
            try (ForeignClient foreign = new ForeignClient(server.group(2))) {
                send(foreign, sessions, nets, from, from + 100);
                foreign.eventsUntil(sessions.iterator().next(), nets.get(from));
                if (from == 0) {
                    // A point of each kind is committed before the first kill.
                    foreign.eventsUntil(TIMED, "p2");
                }
                send(foreign, sessions, nets, from + 100, from + 1000);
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
            int points = nets.size() / NETS_PER_POINT;
            assertAsIfNeverKilled(foreign.eventsUntil(TIMED, "p" + (points - 1)), points);
        }
        assertThat(data.resolve("my data/logs/server.0.log"))
                .content(UTF_8)
                .contains("Took over partition", "kafka.server")
                .doesNotContain("while trying to send transaction markers");
    }

    /** The other state that no design file holds, a kind at a time. */
    private static String otherState(int number) {
        return switch (number % 6) {
            case 0 ->
                "{'op': 'set_dies', 'crossing_delay': %s, 'dies': [{'name': 'a', 'capacity': 9, 'x': 0, 'y': 0}, {'name': 'b', 'capacity': 9, 'x': 1, 'y': 0}]}"
                        .formatted(20 + number);
            case 1 ->
                "{'op': 'assign_die', 'die': '%s', 'instances': ['g%s_*']}"
                        .formatted(number % 4 == 1 ? "a" : "b", 1 + number / 6 % 6);
            case 2 -> "{'op': 'set_age', 'years': %s, 'shift_mv': 20}".formatted(1 + number % 10);
            case 3 ->
                "{'op': 'set_group', 'name': 'c%1$s', 'instances': ['g%1$s_*'], 'direction': 'vertical'}"
                        .formatted(1 + number / 6 % 6);
            case 4 ->
                "{'op': 'platform', 'text': '%s'}"
                        .formatted(Platforms.covering(number).replace("\n", "\\n"));
            default -> "{'op': 'move', 'instance': 'g2_1', 'x': %s, 'y': 0}".formatted(number % 30);
        };
    }

    private static void assertAsIfNeverKilled(List<Event> events, int points) throws Exception {
        assertThat(events).hasSize(1 + points);
        Channel unbroken = Sessions.open(Map.of(), DESIGN);
        RequestReader reader = new RequestReader(Spelling::suggest);
        for (int number = 0; number < points; number++) {
            Event.Applied expected = (Event.Applied)
                    unbroken.send(reader.read(operatingPoint(number).getBytes(UTF_8)))
                            .join();
            assertThat(expected.changes()).isNotEmpty();
            assertThat(timing((Event.Applied) events.get(1 + number))).isEqualTo(timing(expected));
        }
    }

    /** As written, since that rounds the numbers, and a reader that has not seen the request leaves the results untyped. */
    private static List<JsonNode> timing(Event.Applied event) throws IOException {
        JsonNode written = new ObjectMapper().readTree(new EventWriter().write(event));
        return Stream.of("id", "revision", "setup", "hold", "changes", "platform", "results")
                .map(written::path)
                .toList();
    }
}
