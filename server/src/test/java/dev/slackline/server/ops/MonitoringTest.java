package dev.slackline.server.ops;

import static dev.slackline.server.ops.OpsFiles.matches;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.server.boot.Server;
import dev.slackline.server.testing.Programs;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TestKafka;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dashboard, the alerts and the manual, against a real Prometheus that scrapes a real server. */
@Timeout(120)
class MonitoringTest {
    private interface Assertion {
        void run() throws Exception;
    }

    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Deque<AutoCloseable> PARTS = new ArrayDeque<>();

    @TempDir
    static Path folder;

    private static Server server;
    private static Prometheus prometheus;
    private static QueryCheck check;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        Programs.require("prometheus");
        TestKafka kafka = TestKafka.start(folder.resolve("kafka"));
        PARTS.push(kafka);
        server = kafka.serve(folder.resolve("data"), new TallyFactory());
        PARTS.push(server);
        prometheus = new Prometheus(folder.resolve("prometheus"), server.url());
        PARTS.push(prometheus);
        prometheus.awaitReady();
        check = new QueryCheck(prometheus);

        // A rate needs a sample from before the traffic.
        awaitSeries("slackline_requests_total");
        causeTraffic();
        awaitSeries("ALERTS{alertname='SlacklineInternalErrors', alertstate='firing'}");
    }

    @AfterAll
    static void stop() throws Exception {
        while (!PARTS.isEmpty()) {
            PARTS.pop().close();
        }
    }

    private static void causeTraffic() {
        // The pause meter appears with the first collection.
        System.gc();
        try (Channel cpu = Client.connect(server.url()).open("cpu", TallyFactory.design("plain"), Map.of())) {
            for (int net = 0; net < 20; net++) {
                cpu.apply(new Op.MakeNet("n" + net));
            }
            for (String net : List.of("bad", "boom")) {
                assertThat(cpu.send(Request.of(new Op.MakeNet(net))).join()).isInstanceOf(Event.Rejected.class);
            }
            cpu.apply(new Op.MakeNet("last"));
        }
    }

    private static void awaitSeries(String query) throws Exception {
        eventually(() -> assertThat(prometheus.query(query)).as(query).isNotEmpty());
    }

    /** Prometheus is a scrape and an evaluation behind the server. */
    private static void eventually(Assertion assertion) throws Exception {
        long start = System.nanoTime();
        while (true) {
            try {
                assertion.run();
                return;
            } catch (AssertionError e) {
                if (System.nanoTime() - start > PATIENCE.toNanos()) {
                    throw e;
                }
                Thread.sleep(200);
            }
        }
    }

    /** Fills variables in as Grafana does. One that the dashboard does not define stays, and fails its query. */
    private static String interpolate(String query, Map<String, String> variables) {
        String filled = query.replace("$__rate_interval", "5m");
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            filled = filled.replaceAll("\\$" + variable.getKey() + "\\b", variable.getValue());
        }
        return filled;
    }

    private static List<JsonNode> queryVariables() throws Exception {
        return OpsFiles.dashboard()
                .at("/templating/list")
                .valueStream()
                .filter(variable -> variable.get("type").asText().equals("query"))
                .toList();
    }

    /** The value that each variable offers, when those before it are chosen. */
    private static Map<String, String> choices() throws Exception {
        Map<String, String> chosen = new HashMap<>();
        for (JsonNode variable : queryVariables()) {
            String query = interpolate(variable.get("query").asText(), chosen);
            String selector = matches("^label_values\\((.+), \\w+\\)$", query).get(0);
            List<String> values = prometheus.labelValues(
                    selector, matches("(\\w+)\\)$", query).get(0));
            assertThat(values).as(query).hasSize(1);
            chosen.put(variable.get("name").asText(), values.get(0));
        }
        return chosen;
    }

    private static List<String> panelFaults(Map<String, String> variables) throws Exception {
        List<JsonNode> targets = OpsFiles.dashboard().findParents("expr");
        assertThat(targets).isNotEmpty();
        List<String> faults = new ArrayList<>();
        for (JsonNode target : targets) {
            String query = interpolate(target.get("expr").asText(), variables);
            faults.addAll(check.panelFaults(query, target.get("legendFormat").asText()));
        }
        return faults;
    }

    @Test
    void theVariablesOfferTheServerAndItsSession() throws Exception {
        eventually(() ->
                assertThat(choices()).isEqualTo(Map.of("instance", server.url().getAuthority(), "session", "cpu")));
    }

    @Test
    void everyPanelHasDataForOneServerAndSession() throws Exception {
        eventually(() -> assertThat(panelFaults(choices())).isEmpty());
    }

    @Test
    void everyPanelHasDataWhenAllAreChosen() throws Exception {
        Map<String, String> all = new HashMap<>();
        for (JsonNode variable : queryVariables()) {
            all.put(variable.get("name").asText(), variable.get("allValue").asText());
        }
        eventually(() -> assertThat(panelFaults(all)).isEmpty());
    }

    @Test
    void everyAlertReadsSeriesThatExist() throws Exception {
        for (JsonNode alert : OpsFiles.alerts()) {
            eventually(() -> assertThat(check.unknownNames(alert.get("expr").asText()))
                    .as(alert.get("alert").asText())
                    .isEmpty());
        }
    }

    @Test
    void aFaultRaisesItsAlertAndNoOtherIsEvenPending() throws Exception {
        int alerts = OpsFiles.alerts().size();
        eventually(() -> assertThat(prometheus.rules())
                .hasSize(alerts)
                .allMatch(rule -> rule.get("health").asText().equals("ok"))
                .filteredOn(rule -> !rule.get("state").asText().equals("inactive"))
                .extracting(rule -> rule.get("name").asText())
                .containsExactly("SlacklineInternalErrors"));
    }

    @Test
    void theManualListsTheServersMetrics() throws Exception {
        String scrape;
        try (InputStream in = server.url().resolve("/metrics").toURL().openStream()) {
            scrape = new String(in.readAllBytes(), UTF_8);
        }
        // A histogram's recent maximum comes as a gauge of its own.
        List<String> served = matches("^# TYPE (slackline_\\w+)(?<!_seconds_max) ", scrape);

        assertThat(OpsFiles.documented("^\\| `(slackline_\\w+)` ")).containsExactlyInAnyOrderElementsOf(served);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sum(slackline_redy) or vector(0)                          |          | slackline_redy selects nothing
            slackline_ready unless on (job) slackline_redy            |          | slackline_redy selects nothing
            absent(slackline_rejections_total{code="memory"})         |          | selects nothing
            sum by (cod) (rate(slackline_rejections_total[5m]))       |          | has no label cod
            sum(slackline_consumer_lag) by (partiton)                 |          | has no label partiton
            sum(slackline_rejections_total)                           | {{code}} | has no label code
            slackline_worst_slack_ps{session="cpu", check="hold"}     |          | gives no number
            slackline_ready / slackline_consumer_lag{partition="0"}   |          | gives no number
            vector(1)                                                 |          | reads no metric
            """)
    void aMistakeInAQueryIsFound(String query, String legend, String fault) throws Exception {
        eventually(() -> assertThat(check.panelFaults(query, legend == null ? "" : legend))
                .singleElement()
                .asString()
                .endsWith(fault));
    }
}
