package dev.slackline.server.ops;

import static dev.slackline.server.ops.OpsFiles.JSON;
import static dev.slackline.server.ops.OpsFiles.OPS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real Prometheus on loopback, with the settings of {@code local.yml} but for the target and the intervals. */
final class Prometheus implements AutoCloseable {
    private static final int POLL_MS = 100;

    private final HttpClient http = HttpClient.newHttpClient();
    private final Process process;
    private final Path log;
    private URI url;

    /** Returns at once, so that the caller holds the process before anything can fail. */
    Prometheus(Path folder, URI server) throws IOException {
        ObjectNode config = (ObjectNode) OpsFiles.yaml("prometheus/local.yml");
        config.putObject("global").put("scrape_interval", "1s").put("evaluation_interval", "500ms");
        ((ObjectNode) config.at("/scrape_configs/0/static_configs/0"))
                .putArray("targets")
                .add(server.getAuthority());
        Files.createDirectories(folder);
        for (String rules : OpsFiles.texts(config.get("rule_files"))) {
            Files.copy(OPS.resolve("prometheus").resolve(rules), folder.resolve(rules));
        }
        // JSON is YAML too.
        JSON.writeValue(folder.resolve("config.yml").toFile(), config);
        log = folder.resolve("log");
        process = new ProcessBuilder(
                        "prometheus",
                        "--config.file=config.yml",
                        "--storage.tsdb.path=data",
                        "--web.listen-address=127.0.0.1:0")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    void awaitReady() throws IOException, InterruptedException {
        while (true) {
            boolean alive = process.isAlive();
            String text = Files.readString(log);
            assertThat(alive).as("Prometheus runs. Its log:%n%s", text).isTrue();
            List<String> addresses = OpsFiles.matches("\"Listening on\".* address=(\\S+)\\s", text);
            if (!addresses.isEmpty() && text.contains("Server is ready")) {
                url = URI.create("http://" + addresses.get(0) + "/api/v1/");
                return;
            }
            Thread.sleep(POLL_MS);
        }
    }

    /** The series of an instant query, each with its {@code metric} and {@code value}. */
    List<JsonNode> query(String query) throws IOException, InterruptedException {
        return get("query?query=", query).get("result").valueStream().toList();
    }

    /** What Grafana asks for {@code label_values(selector, label)}. */
    List<String> labelValues(String selector, String label) throws IOException, InterruptedException {
        return OpsFiles.texts(get("label/" + label + "/values?match%5B%5D=", selector));
    }

    /** The alerts that Prometheus has evaluated, each with its {@code name}, {@code health} and {@code state}. */
    List<JsonNode> rules() throws IOException, InterruptedException {
        return get("rules?type=", "alert").findParents("health");
    }

    private JsonNode get(String route, String argument) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(url.resolve(route + URLEncoder.encode(argument, UTF_8)))
                .build();
        HttpResponse<String> reply = http.send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(reply.statusCode()).as("%s: %s", argument, reply.body()).isEqualTo(200);
        return JSON.readTree(reply.body()).get("data");
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
