package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cli.Environment;
import dev.slackline.server.cli.Main;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Child;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.MixedScript;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallySession;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve} as a process of its own, with its embedded broker. */
@Timeout(900)
class CrashTest {
    private static final int KILLS = Integer.getInteger("kills", 2);
    private static final Pattern SERVING = Pattern.compile("Serving on (\\S+), with Kafka on (\\S+)");

    /** The one session with a real timer. It runs a {@link MixedScript}. */
    private static final String TIMED = "mixed";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String CANCEL = "cancel";
    private static final int MOST_IN_FLIGHT = 25;

    private final MixedScript script = new MixedScript(Integer.getInteger("firstSeed", 4));
    private final List<MixedScript.Step> steps = script.steps();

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
                data,
                "512m",
                Serve.class,
                "serve",
                "--port=0",
                "--kafka-port=0",
                "--data=" + data.resolve("my data"),
                // So that some recoveries start from a snapshot.
                "--limit=journal_bytes=32k");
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

    private void sendSteps(ForeignClient foreign, int from, int to) {
        for (MixedScript.Step step : steps.subList(from, to)) {
            foreign.sendAstray(TIMED, new String(Json.write(step.request()), UTF_8));
            if (step.stopAt() >= 0) {
                Request cancel = Request.of(new Op.Cancel(step.request().id())).withId(CANCEL);
                foreign.sendAstray(TIMED, new String(Json.write(cancel), UTF_8));
            }
        }
    }

    /** The closing events so far, as written, once the step with this index has one. */
    private List<JsonNode> answersUntil(ForeignClient foreign, int index) throws Exception {
        foreign.eventsUntil(TIMED, steps.get(index).request().id());
        List<JsonNode> answers = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record :
                foreign.records(Topics.EVENTS, Cluster.partitionOf(TIMED), TIMED)) {
            answers.add(JSON.readTree(record.value()));
        }
        answers.removeIf(event -> !event.get("type").asText().matches("applied|rejected"));
        return answers;
    }

    /** The first step from this one on that is no job and needs no proposal, so that its first event closes it. */
    private int plainStep(int from) {
        int index = from;
        while (steps.get(index).request().runsJob() || steps.get(index).needsProposal()) {
            index++;
        }
        return index;
    }

    /** What is in flight holds no {@code apply}, and does not end before one, since a recovery drops the proposal. */
    private int endOfFlight(int from) {
        int end = from;
        while (end < from + MOST_IN_FLIGHT
                && end + 2 < steps.size()
                && !steps.get(end + 1).needsProposal()) {
            end++;
        }
        return end;
    }

    /** All at once, since each waits for Kafka. */
    private void open(Client client, Collection<String> sessions) {
        List<DesignFile> design = script.files().stream()
                .map(file -> new DesignFile(file.name(), file.content()::open))
                .toList();
        Stream.concat(Stream.of(TIMED), sessions.stream())
                .map(name -> CompletableFuture.runAsync(
                        () -> (name.equals(TIMED)
                                        ? client.open(name, design, script.settings())
                                        : client.open(name, TallyFactory.design("plain"), Map.of()))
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
        int sent = 0;
        for (int from = 0; from < nets.size(); from += 1000) {
            try (ForeignClient foreign = new ForeignClient(server.group(2))) {
                int answered = plainStep(Math.max(sent, (from + 1000) * steps.size() / (nets.size() + 1000)));
                sendSteps(foreign, sent, answered + 1);
                send(foreign, sessions, nets.subList(from, from + 100));
                foreign.eventsUntil(sessions.iterator().next(), nets.get(from));
                foreign.eventsUntil(TIMED, steps.get(answered).request().id());
                sent = endOfFlight(answered + 1);
                send(foreign, sessions, nets.subList(from + 100, from + 900));
                sendSteps(foreign, answered + 1, sent);
                send(foreign, sessions, nets.subList(from + 900, from + 1000));
                kill();
            }
            server = serve();
        }

        try (ForeignClient foreign = new ForeignClient(server.group(2))) {
            sendSteps(foreign, sent, steps.size());
            for (String session : sessions) {
                List<Event> events = foreign.eventsUntil(session, nets.get(nets.size() - 1));

                assertThat(events.stream().skip(1).map(Event::id).toList())
                        .as(session)
                        .isEqualTo(nets);
                assertThat(((Event.Applied) events.get(nets.size())).setup().worstSlack())
                        .isEqualTo(TallySession.digest(nets));
            }
            assertAsIfNeverKilled(answersUntil(foreign, steps.size() - 1));
        }
        assertThat(data.resolve("my data/logs/server.0.log"))
                .content(UTF_8)
                .contains("Took over partition", "kafka.server")
                .doesNotContain("while trying to send transaction markers");
    }

    private void assertAsIfNeverKilled(List<JsonNode> answers) throws IOException {
        Iterator<JsonNode> next = answers.iterator();
        for (MixedScript.Step step : steps) {
            assertThat(lasting(next.next()))
                    .as("%s", step.request())
                    .isEqualTo(lasting(JSON.readTree(new EventWriter().write(step.expected()))));
            if (step.stopAt() >= 0) {
                assertThat(next.next().get("id").asText()).isEqualTo(CANCEL);
            }
        }
        assertThat(next).isExhausted();
    }

    /** A recovered session may repeat a warning, and which operation a cancel stops depends on when it comes. */
    private static JsonNode lasting(JsonNode event) {
        ObjectNode copy = event.deepCopy();
        copy.remove("warnings");
        copy.findValues("error").stream()
                .filter(JsonNode::isObject)
                .forEach(error -> ((ObjectNode) error).retain("code"));
        return copy;
    }
}
