package dev.slackline.server.ops;

import static dev.slackline.server.ops.OpsFiles.OPS;
import static dev.slackline.server.ops.OpsFiles.matches;
import static dev.slackline.server.ops.OpsFiles.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slackline.server.testing.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.apache.kafka.server.config.AbstractKafkaConfig;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What can be known of the Compose file with no Docker engine: that it agrees with the programs and files it names. */
class ComposeTest {
    private static final List<String> SERVERS = List.of("server-1", "server-2");

    private static JsonNode services;

    @BeforeAll
    static void read() throws IOException {
        services = OpsFiles.yaml("compose.yaml").get("services");
    }

    /** The values that a service's command gives to an option. */
    private static List<String> option(String service, String name) {
        return matches("^" + name + "=(.*)", String.join("\n", command(service)));
    }

    private static List<String> command(String service) {
        return texts(services.get(service).get("command"));
    }

    /** The repository's file that a service sees at a path. */
    private static Path mounted(String service, String path) {
        return texts(services.get(service).get("volumes")).stream()
                .map(volume -> volume.split(":", -1))
                .filter(parts -> parts[0].startsWith(".") && Path.of(path).startsWith(parts[1]))
                .map(parts -> OPS.resolve(parts[0] + path.substring(parts[1].length())))
                .findFirst()
                .orElseThrow(() -> new AssertionError(service + " mounts nothing at " + path))
                .normalize();
    }

    @Test
    void everyServiceIsOnLoopbackUnprivilegedAndChecked() {
        assertThat(services.properties()).isNotEmpty().allSatisfy(named -> {
            JsonNode service = named.getValue();
            assertThat(texts(service.path("ports"))).allMatch(port -> port.startsWith("127.0.0.1:"));
            assertThat(service.path("user").asText()).isNotEmpty().doesNotMatch("(0|root)(:.*)?");
            assertThat(service.at("/healthcheck/test/0").asText()).isEqualTo("CMD");
        });
    }

    @Test
    void noSecretHasADefault() {
        assertThat(services.findValues("environment").stream().flatMap(JsonNode::propertyStream))
                .filteredOn(variable -> variable.getKey().matches(".*(TOKEN|PASSWORD)"))
                .hasSize(SERVERS.size() + 1)
                .allSatisfy(variable -> assertThat(variable.getValue().asText()).matches("\\$\\{\\w+:\\?[^}]+}"));
    }

    @Test
    void serveHasTheOptionsThatTheServersAreGiven() {
        List<String> known = matches(
                "^ +(--[\\w-]+)",
                String.join("\n", Invocation.of("", "serve", "--help").out()));

        for (String server : SERVERS) {
            assertThat(matches("^(--[\\w-]+)", String.join("\n", command(server))))
                    .isNotEmpty()
                    .isSubsetOf(known);
        }
    }

    @Test
    void kafkaAcceptsItsSettingsAndListensWhereServersAndClientsLook() throws IOException {
        JsonNode kafka = services.get("kafka");
        Properties settings = new Properties();
        // The image turns KAFKA_LOG_DIRS into log.dirs.
        kafka.get("environment")
                .forEachEntry((name, value) -> settings.setProperty(
                        name.replaceFirst("^KAFKA_", "")
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        value.asText()));
        String version = matches("<kafka.version>(.+)<", Files.readString(OpsFiles.ROOT.resolve("pom.xml")))
                .get(0);

        assertThat(kafka.get("image").asText()).isEqualTo("apache/kafka:" + version);
        assertThat(settings.stringPropertyNames()).isSubsetOf(AbstractKafkaConfig.CONFIG_DEF.names());
        assertThatNoException().isThrownBy(() -> KafkaConfig.fromProps(settings, false));
        List<String> advertised = matches("://([^,]+)", settings.getProperty("advertised.listeners"));
        for (String server : SERVERS) {
            String outside = option(server, "--advertise-kafka").get(0);
            assertThat(advertised).containsExactly(option(server, "--kafka").get(0), outside);
            assertThat(texts(kafka.get("ports"))).containsExactly(outside + outside.substring(outside.indexOf(':')));
        }
    }

    @Test
    void prometheusScrapesEachServerByANameThatItAllows() throws IOException {
        Path file = mounted("prometheus", option("prometheus", "--config.file").get(0));
        JsonNode config = OpsFiles.yaml(file.toString());
        JsonNode job = config.at("/scrape_configs/0");
        JsonNode tested = OpsFiles.yaml("prometheus/local.yml");

        assertThat(config.get("rule_files")).isEqualTo(tested.get("rule_files"));
        assertThat(job.get("job_name")).isEqualTo(tested.at("/scrape_configs/0/job_name"));
        assertThat(job.at("/authorization/credentials_file").asText())
                .isEqualTo(
                        "/run/secrets/" + services.at("/prometheus/secrets/0").asText());
        assertThat(texts(job.at("/static_configs/0/targets")))
                .isEqualTo(SERVERS.stream()
                        .map(server -> server + ":" + option(server, "--port").get(0))
                        .toList());
        assertThat(SERVERS).allMatch(server -> option(server, "--allow-host").contains(server));
    }

    @Test
    void grafanaFindsTheDashboardAndKnowsTheScrapeInterval() throws IOException {
        String provisioning = "/etc/grafana/provisioning/";
        JsonNode provider = OpsFiles.yaml(
                mounted("grafana", provisioning + "dashboards/slackline.yml").toString());
        JsonNode source = OpsFiles.yaml(
                mounted("grafana", provisioning + "datasources/slackline.yml").toString());
        String home = services.at("/grafana/environment/GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH")
                .asText();

        assertThat(mounted("grafana", home))
                .isRegularFile()
                .hasParent(mounted(
                        "grafana", provider.at("/providers/0/options/path").asText()));
        assertThat(source.at("/datasources/0/jsonData/timeInterval").asText())
                .isEqualTo(OpsFiles.yaml("prometheus/containers.yml")
                        .at("/global/scrape_interval")
                        .asText());
    }
}
