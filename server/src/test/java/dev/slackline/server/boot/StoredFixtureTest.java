package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicSetup;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TestKafka;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each folder of {@code stored} holds what a server of that format left in Kafka, and the requests that led to it. Every
 * later version must open it. Never change one: add another.
 */
@Timeout(300)
class StoredFixtureTest {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final RequestReader READER = new RequestReader(Spelling::suggest);
    private static final ObjectMapper JSON = new ObjectMapper();

    /** These bring out the netlist, a Tcl variable, an assignment, a held-back change and both checkpoints. */
    private static final List<Request> PROBES = List.of(
            Request.of(new Op.GetDesign("v"), new Op.GetDesign("sdc"), new Op.GetPin("low/Q"), new Op.GetEndpoints()),
            Request.of(new Op.Watch(null, null, 0.0)),
            Request.of(new Op.Sdc("set_load $extra {count[1]}")),
            Request.of(new Op.Rollback("after"), new Op.GetDesign("v")),
            Request.of(new Op.Rollback("before"), new Op.GetDesign("v"), new Op.GetPin("low/Q")));

    @TempDir
    Path folder;

    private static List<String> lines(String resource) throws IOException {
        try (InputStream in = StoredFixtureTest.class.getResourceAsStream(resource)) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        }
    }

    private static String text(Event event) {
        return new String(new EventWriter().write(event), UTF_8);
    }

    @ParameterizedTest
    @ValueSource(ints = 1)
    void whatAnEarlierServerStoredOpensWhole(int format) throws Exception {
        Map<String, String> contents = new HashMap<>();
        List<SourceFile> files = new ArrayList<>();
        try (TestKafka kafka = TestKafka.start(folder.resolve("kafka"));
                ForeignClient foreign = new ForeignClient(kafka.address())) {
            TopicSetup.ensure(foreign.cluster());
            for (String line : lines("/stored/" + format + "/records.jsonl")) {
                JsonNode record = JSON.readTree(line);
                String topic = record.get("topic").asText();
                String key = record.get("key").textValue();
                String value = record.get("value").asText();
                foreign.send(topic, record.get("partition").asInt(), key, value);
                if (topic.equals(Cluster.FILES)) {
                    contents.put(key.substring(0, key.indexOf('/')), value);
                } else if (topic.equals(Cluster.JOURNAL) && "counter".equals(key) && files.isEmpty()) {
                    JSON.readTree(value)
                            .get("files")
                            .forEach(file -> files.add(SourceFile.of(
                                    file.get("name").asText(),
                                    contents.get(file.get("sha256").asText()))));
                }
            }
            foreign.flush();
            Session unbroken = FACTORY.open("counter", files, Map.of("analysis", "itr"));
            List<Request> requests = new ArrayList<>();
            for (String line : lines("/stored/" + format + "/requests.jsonl")) {
                requests.add(READER.read(line.getBytes(UTF_8)));
                assertThat(unbroken.apply(requests.get(requests.size() - 1))).isInstanceOf(Event.Applied.class);
            }

            try (Server server = kafka.serve(folder.resolve("data"), FACTORY);
                    Channel stored = Client.connect(server.url()).attach("counter")) {
                assertThat(Client.connect(server.url()).sessions())
                        .extracting(SessionStatus::session)
                        .containsExactly("counter");
                // The fixture has no events, so a remembered request is known and its answer is not.
                assertThat(requests)
                        .filteredOn(request -> request.client() != null)
                        .hasSize(2)
                        .allSatisfy(request ->
                                assertThat(text(stored.send(request).join())).contains("duplicate_too_late"));
                for (Request probe : PROBES) {
                    assertThat(text(stored.apply(probe))).isEqualTo(text(unbroken.apply(probe)));
                }
            }
        }
    }
}
