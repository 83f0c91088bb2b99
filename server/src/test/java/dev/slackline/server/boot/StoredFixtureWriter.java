package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import dev.slackline.server.cluster.TopicLogs;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Catalogue;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.TestKafka;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Writes the present format's folder of {@code stored}, from what real servers leave in Kafka after the requests of
 * {@code stored/source}. Three sessions get them: one is put away, one is trimmed, and one keeps its plain entries.
 */
@Timeout(300)
@EnabledIfSystemProperty(named = "test", matches = "StoredFixtureWriter")
class StoredFixtureWriter {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Path ROOT = Files.isDirectory(Path.of("examples")) ? Path.of("") : Path.of("..");
    private static final Path STORED = ROOT.resolve("server/src/test/resources/stored");
    private static final String ASLEEP = "asleep";
    private static final String TRIMMED = "trimmed";
    private static final String PLAIN = "plain";

    private final List<String> requests = new ArrayList<>();
    private final List<DesignFile> files = new ArrayList<>();
    private final List<Request> script = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void write() throws Exception {
        readSource();
        assertThat(Stream.of(ASLEEP, TRIMMED, PLAIN).map(Cluster::partitionOf)).doesNotHaveDuplicates();
        script.forEach(request -> note(request, ASLEEP, TRIMMED, PLAIN));
        try (TestKafka kafka = TestKafka.start(folder.resolve("kafka"));
                ForeignClient foreign = new ForeignClient(kafka.address())) {
            try (Server server = kafka.serve(folder.resolve("first"), FACTORY, Map.of("idle_seconds", "2"))) {
                run(server, ASLEEP, Map.of("min_lib", "fast.lib", "max_lib", "slow.lib", "delay_calc", "elmore"));
                Eventually.get(() -> last(foreign, ASLEEP), entry -> entry.contains("\"asleep\":true"));
            }
            try (Server server = kafka.serve(folder.resolve("second"), FACTORY, Map.of("journal_bytes", "1k"))) {
                run(server, TRIMMED, Map.of("corner.fast", "fast.lib", "corner.slow", "slow.lib"));
                // A query leaves no entry, but its bytes bring on a snapshot that holds the whole script.
                foreign.sendAstray(TRIMMED, "{\"ops\": [{\"op\": \"get_endpoints\"}]}" + " ".repeat(50_000));
                Eventually.get(() -> last(foreign, TRIMMED), entry -> entry.contains("\"snapshot\""));
            }
            try (Server server = kafka.serve(folder.resolve("third"), FACTORY)) {
                runTheRest(server);
            }
            Request waiting = Request.of(new Op.MakeNet("waited")).withId("waiting");
            note(waiting, PLAIN);
            save(foreign, waiting);
        }
    }

    private void readSource() throws IOException {
        try (Stream<Path> source = Files.list(STORED.resolve("source"))) {
            for (Path path : source.sorted().toList()) {
                if (path.endsWith("requests.jsonl")) {
                    Files.readAllLines(path).forEach(line -> script.add(Catalogue.read(line)));
                } else {
                    add(path.getFileName().toString(), Files.readString(path));
                }
            }
        }
        Path example = ROOT.resolve("examples/counter");
        add("counter.v", Files.readString(example.resolve("counter.v")));
        add("counter.sdc", Files.readString(example.resolve("counter.sdc")));
        String library = Files.readString(example.resolve("cells.lib"))
                .replace("  time_unit", "  nom_voltage : 1.1;\n  nom_temperature : 25;\n  time_unit");
        String inverter = library.substring(library.indexOf("  cell (INV_X1)"), library.indexOf("  cell (XOR2_X1)"));
        library = library.replace(
                inverter, inverter + inverter.replace("X1", "X2").replace("0.001", "0.002"));
        add("fast.lib", library);
        add(
                "slow.lib",
                library.replace("\"0.0", "\"0.1")
                        .replace("index_1 (\"0.1", "index_1 (\"0.0")
                        .replace("index_2 (\"0.1", "index_2 (\"0.0"));
    }

    private void add(String name, String text) {
        files.add(new DesignFile(name, () -> new ByteArrayInputStream(text.getBytes(UTF_8))));
    }

    private void run(Server server, String name, Map<String, String> own) {
        Map<String, String> settings = new TreeMap<>(Map.of(
                "top", "counter",
                "analysis", "itr",
                "switching", "simultaneous",
                "driver_cap", "false",
                "pin_credit", "endpoint",
                "wire_r", "0.004",
                "wire_c", "0.1",
                "watch", "none",
                "activity_scope", "bench",
                "threads", "1"));
        settings.putAll(own);
        try (Channel session = Client.connect(server.url()).open(name, files, settings)) {
            script.forEach(session::apply);
        }
    }

    private void runTheRest(Server server) {
        Client client = Client.connect(server.url());
        run(server, PLAIN, Map.of("min_lib", "fast.lib", "max_lib", "slow.lib"));
        try (Channel plain = client.attach(PLAIN);
                Channel trimmed = client.attach(TRIMMED)) {
            // A job with over a thousand effects is stored in parts. Its edits are noted, since a later optimiser may
            // differ.
            List<Op> ops = new ArrayList<>(Collections.nCopies(1000, new Op.Watch(null, null, null)));
            ops.add(Catalogue.optimize("partition", true, Map.of()));
            Result.Proposal proposal =
                    (Result.Proposal) plain.apply(Request.of(ops)).results().get(1000);
            assertThat(proposal.edits()).isNotEmpty();
            note(Request.of(proposal.edits()), PLAIN);

            Request afterTheSnapshot = Request.of(new Op.MakeNet("later"));
            trimmed.apply(afterTheSnapshot);
            note(afterTheSnapshot, TRIMMED);
        }
        client.open("closed", files, Map.of("min_lib", "fast.lib", "max_lib", "slow.lib", "activity_scope", "bench"))
                .close();
        client.closeSession("closed");
    }

    private void note(Request request, String... sessions) {
        requests.add("{\"sessions\":%s,\"request\":%s}"
                .formatted(new String(Json.write(sessions), UTF_8), new String(Json.write(request), UTF_8)));
    }

    private static String last(ForeignClient foreign, String session) throws IOException {
        try {
            List<ConsumerRecord<byte[], byte[]>> entries =
                    foreign.records(Cluster.JOURNAL, Cluster.partitionOf(session), session);
            return new String(entries.get(entries.size() - 1).value(), UTF_8);
        } catch (ClusterException trimmedMeanwhile) {
            return "";
        }
    }

    /** Requests that have been answered are never read again, so they are left out. */
    private void save(ForeignClient foreign, Request waiting) throws IOException {
        List<String> records = new ArrayList<>();
        for (String topic : List.of(Cluster.UPLOADS, Cluster.FILES, Cluster.JOURNAL)) {
            for (int partition = 0; partition < Cluster.PARTITIONS; partition++) {
                foreign.cluster().scan(new TopicPartition(topic, partition), TopicLogs.EDGE, TopicLogs.EDGE, record -> {
                    String key = record.key() == null ? null : new String(record.key(), UTF_8);
                    return records.add(line(topic, record.partition(), key, record.value()));
                });
            }
        }
        // Only a crash at the right instant makes a server write this one.
        records.add(line(Cluster.JOURNAL, Cluster.partitionOf(PLAIN), null, new Entry.Seal().encode()));
        records.add(line(Topics.EDITS, Cluster.partitionOf(PLAIN), PLAIN, Json.write(waiting)));
        Path target = Files.createDirectories(STORED.resolve(Integer.toString(Entry.VERSION)));
        Files.write(target.resolve("records.jsonl"), records);
        Files.write(target.resolve("requests.jsonl"), requests);
    }

    private static String line(String topic, int partition, String key, byte[] value) {
        return JSON.createObjectNode()
                .put("topic", topic)
                .put("partition", partition)
                .put("key", key)
                .put("value", new String(value, UTF_8))
                .toString();
    }
}
