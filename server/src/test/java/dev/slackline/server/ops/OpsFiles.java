package dev.slackline.server.ops;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.Yaml;

/** The files under {@code ops}, and the page that describes them. */
final class OpsFiles {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final Path OPS = ROOT.resolve("ops");
    static final ObjectMapper JSON = new ObjectMapper();

    private OpsFiles() {}

    /** Jackson's own YAML reader leaves anchors unresolved. */
    static JsonNode yaml(String file) throws IOException {
        Object tree = new Yaml().load(Files.readString(OPS.resolve(file)));
        return JSON.valueToTree(tree);
    }

    static List<JsonNode> alerts() throws IOException {
        return yaml("prometheus/alerts.yml").findParents("alert");
    }

    static JsonNode dashboard() throws IOException {
        return JSON.readTree(OPS.resolve("grafana/dashboards/slackline.json").toFile());
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    /** The first group of each match in the manual's page. */
    static List<String> documented(String regex) throws IOException {
        return matches(regex, Files.readString(ROOT.resolve("docs/monitoring.md")));
    }

    /** The first group of each match. */
    static List<String> matches(String regex, String text) {
        return Pattern.compile(regex, Pattern.MULTILINE)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
