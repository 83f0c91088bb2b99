package dev.slackline.server.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.DesignReader;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.Names;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicSetup;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Catalogue;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TestKafka;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each folder of {@code stored} holds what servers of that format left in Kafka, and the requests that led to it. Every
 * later version must open it. Never change a released one: {@link StoredFixtureWriter} adds another.
 */
@Timeout(300)
class StoredFixtureTest {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final Request EVERYTHING = Request.of(
            new Op.GetDesign("v"),
            new Op.GetDesign("def"),
            new Op.GetDesign("sdc"),
            new Op.GetDesign("spef"),
            new Op.GetDesign("sdf"),
            new Op.GetEndpoints(),
            new Op.GetPin("low/Q"),
            new Op.GetPin("high/Q"),
            new Op.GetConditions(),
            new Op.GetGroups(null),
            new Op.GetPlatform(null),
            new Op.GetPartition(null, null, true, null),
            new Op.GetPower(9, null));

    /** Releases the changes that are held back. */
    private static final Request NO_THRESHOLD = Request.of(new Op.Watch(null, null, 0.0));

    /** These bring out a Tcl variable, and the state now and at both checkpoints. */
    private static final List<Request> PROBES = List.of(
            EVERYTHING,
            NO_THRESHOLD,
            Request.of(new Op.Sdc("set_load $extra {count[1]}")),
            Request.of(new Op.Rollback("after")),
            EVERYTHING,
            Request.of(new Op.Rollback("before")),
            EVERYTHING);

    /** One line of {@code records.jsonl}. */
    private record Kept(String topic, int partition, String key, String value) {}

    @TempDir
    Path folder;

    static IntStream formats() {
        return IntStream.rangeClosed(1, Entry.VERSION);
    }

    private static <T> List<T> lines(int format, String name, Class<T> type) throws IOException {
        try (InputStream in = StoredFixtureTest.class.getResourceAsStream("/stored/" + format + "/" + name)) {
            return JSON.readerFor(type).<T>readValues(in).readAll();
        }
    }

    /** Without the warnings, which a recovered session may repeat. */
    private static JsonNode written(Event event) throws IOException {
        return ((ObjectNode) JSON.readTree(new EventWriter().write(event))).without("warnings");
    }

    @Test
    void theNewestHoldsEveryKindOfState() throws IOException {
        Set<String> types = new TreeSet<>();
        Set<String> applied = new TreeSet<>();
        Set<String> settings = new TreeSet<>();
        Set<String> extensions = new TreeSet<>();
        Map<Boolean, JsonNode> bodiesByAsleep = new HashMap<>();
        String part = "";
        for (Kept record : lines(Entry.VERSION, "records.jsonl", Kept.class)) {
            if (record.topic().equals(Cluster.JOURNAL)) {
                JsonNode entry = JSON.readTree(record.value());
                types.add(entry.get("type").asText());
                applied.addAll(entry.findValuesAsText("op"));
                entry.path("settings").fieldNames().forEachRemaining(settings::add);
                entry.path("files").findValuesAsText("name").forEach(name -> extensions.add(name.split("\\.", -1)[1]));
                part = entry.path("data").asText(part);
                if (entry.has("asleep")) {
                    byte[] packed = Base64.getDecoder().decode(part);
                    bodiesByAsleep.put(
                            entry.get("asleep").asBoolean(),
                            JSON.readTree(new GZIPInputStream(new ByteArrayInputStream(packed))));
                }
            }
        }

        assertThat(types).isEqualTo(Names.recordsOf(Entry.class).keySet());
        assertThat(settings).containsAll(Settings.NAMES).anyMatch(name -> name.startsWith(Settings.CORNER));
        assertThat(extensions).containsAll(DesignReader.EXTENSIONS);
        Set<String> operations = Catalogue.lasting();
        // It is stored as the proposal's edits.
        operations.remove("apply");
        assertThat(applied)
                .as("add the rest to stored/source, and write the fixture again")
                .containsAll(operations);
        // A snapshot has only their effects.
        operations.removeAll(Set.of("rollback", "drop_checkpoint", "drop_condition"));
        assertThat(bodiesByAsleep).hasSize(2).allSatisfy((asleep, body) -> {
            assertThat(body.get("state").findValuesAsText("op")).containsAll(operations);
            assertThat(body.get("state").get("held_back_endpoints")).isNotEmpty();
            assertThat(body.get("state").get("held_back_pins")).isNotEmpty();
            assertThat(body.get("receipts").asText()).isNotEmpty();
        });
    }

    @ParameterizedTest
    @MethodSource("formats")
    void whatAnEarlierServerStoredOpensWhole(int format) throws Exception {
        List<Kept> records = lines(format, "records.jsonl", Kept.class);
        Map<String, List<Request>> requests = new TreeMap<>();
        for (JsonNode line : lines(format, "requests.jsonl", JsonNode.class)) {
            line.get("sessions")
                    .forEach(name -> requests.computeIfAbsent(name.asText(), unused -> new ArrayList<>())
                            .add(Catalogue.read(line.get("request").toString())));
        }
        try (TestKafka kafka = TestKafka.start(folder.resolve("kafka"))) {
            restore(kafka, records);
            try (Server server = kafka.serve(folder.resolve("data"), FACTORY)) {
                Client client = Client.connect(server.url());
                for (String name : requests.keySet()) {
                    try (Channel stored = client.attach(name)) {
                        compare(stored, open(name, records), requests.get(name));
                    }
                }
                assertThat(client.sessions())
                        .extracting(SessionStatus::session)
                        .containsExactlyInAnyOrderElementsOf(requests.keySet());
            }
        }
    }

    private static void restore(TestKafka kafka, List<Kept> records) throws IOException {
        try (ForeignClient foreign = new ForeignClient(kafka.address())) {
            TopicSetup.ensure(foreign.cluster());
            long[] filled = new long[Cluster.PARTITIONS];
            for (Kept record : records) {
                foreign.send(record.topic(), record.partition(), record.key(), record.value());
                long answered = record.key() == null
                        ? JSON.readTree(record.value()).path("next").asLong()
                        : 0;
                // In the places of the answered requests. A server that read one would close its session.
                for (; filled[record.partition()] < answered; filled[record.partition()]++) {
                    foreign.send(Topics.EDITS, record.partition(), "plain", "{}", Topics.COMMAND_HEADER, "close");
                }
            }
            foreign.flush();
        }
    }

    /** In this process, from the stored files and settings. */
    private static Session open(String name, List<Kept> records) throws IOException {
        Map<String, String> contents = new HashMap<>();
        for (Kept record : records) {
            if (record.topic().equals(Cluster.FILES)) {
                contents.put(record.key().substring(0, record.key().indexOf('/')), record.value());
            } else if (name.equals(record.key())
                    && JSON.readTree(record.value()).has("files")) {
                JsonNode entry = JSON.readTree(record.value());
                List<SourceFile> files = new ArrayList<>();
                entry.get("files")
                        .forEach(file -> files.add(SourceFile.of(
                                file.get("name").asText(),
                                contents.get(file.get("sha256").asText()))));
                return FACTORY.open(name, files, JSON.convertValue(entry.get("settings"), new TypeReference<>() {}));
            }
        }
        throw new AssertionError("Nothing opens " + name);
    }

    private static void compare(Channel stored, Session unbroken, List<Request> requests) throws IOException {
        requests.forEach(request -> assertThat(unbroken.apply(request)).isInstanceOf(Event.Applied.class));
        // The fixture has no events, so a remembered request is known and its answer is not.
        assertThat(requests)
                .filteredOn(request -> request.client() != null)
                .hasSize(2)
                .allSatisfy(request -> assertThat(
                                ((Event.Rejected) stored.send(request).join())
                                        .error()
                                        .code())
                        .isEqualTo("duplicate_too_late"));
        for (Request probe : PROBES) {
            Event.Applied answer = stored.apply(probe);
            assertThat(written(answer)).isEqualTo(written(unbroken.apply(probe)));
            if (probe.equals(NO_THRESHOLD)) {
                assertThat(answer.changes()).isNotEmpty();
            }
        }
    }
}
