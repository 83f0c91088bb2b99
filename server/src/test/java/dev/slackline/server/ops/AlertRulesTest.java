package dev.slackline.server.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slackline.server.testing.Programs;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The rules on made-up series. {@link MonitoringTest} shows that a server has the series that they read. */
@Timeout(120)
class AlertRulesTest {
    private static void promtool(String... arguments) throws IOException, InterruptedException {
        Programs.require("promtool");
        Process process = new ProcessBuilder(Stream.concat(Stream.of("promtool"), Stream.of(arguments))
                        .toList())
                .directory(OpsFiles.OPS.resolve("prometheus").toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    @Test
    void promtoolAcceptsTheSettingsAndTheRules() throws Exception {
        promtool("check", "config", "local.yml");
        // The token's file exists only in the container.
        promtool("check", "config", "--syntax-only", "containers.yml");
    }

    @Test
    void theRulesPassTheirCases() throws Exception {
        promtool("test", "rules", "alerts.test.yml");
    }

    /** To promtool, a case for a misspelt alert is one more that does not fire. */
    @Test
    void everyAlertHasACaseThatFiresAndOneThatDoesNot() throws IOException {
        String[] alerts = OpsFiles.alerts().stream()
                .map(rule -> rule.get("alert").asText())
                .toArray(String[]::new);
        List<JsonNode> cases = OpsFiles.yaml("prometheus/alerts.test.yml").findParents("alertname");

        for (boolean quiet : List.of(true, false)) {
            assertThat(cases)
                    .filteredOn(one -> one.get("exp_alerts").isEmpty() == quiet)
                    .extracting(one -> one.get("alertname").asText())
                    .as(quiet ? "quiet cases" : "firing cases")
                    .containsOnly(alerts);
        }
    }

    @Test
    void theManualListsEveryAlertWithItsSeverity() throws IOException {
        List<String> rows = OpsFiles.alerts().stream()
                .map(rule -> "`" + rule.get("alert").asText() + "` | "
                        + rule.at("/labels/severity").asText())
                .toList();

        assertThat(OpsFiles.documented("^\\| (`Slackline\\w+` \\| \\w+)")).containsExactlyInAnyOrderElementsOf(rows);
    }
}
