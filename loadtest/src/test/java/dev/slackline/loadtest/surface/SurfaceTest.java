package dev.slackline.loadtest.surface;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slackline.server.limits.Limit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds all that is public to docs/surface. It is in this module because no other sees everything. */
class SurfaceTest {
    private static final Path DOCS = Path.of(Files.isDirectory(Path.of("docs")) ? "docs" : "../docs");
    private static final String RECORD = "mvn -q test -Dquick -pl loadtest -am -Dtest=SurfaceTest -Dregenerate";

    static Stream<Arguments> parts() {
        return Stream.of(
                part("requests", SchemaFacts::requests),
                part("events", SchemaFacts::events),
                part("routes", SchemaFacts::routes),
                part("topics", SchemaFacts::topics),
                part("methods", SessionFacts::methods),
                part("words", SessionFacts::words),
                part("settings", SessionFacts::settings),
                part("commands", ProcessFacts::commands),
                part("metrics", ProcessFacts::metrics),
                part("java", JavaFacts::exported));
    }

    private static Arguments part(String name, Supplier<Stream<String>> facts) {
        return Arguments.argumentSet(name, name, facts);
    }

    @ParameterizedTest
    @MethodSource("parts")
    void nothingIsRemovedOrChangedAndAllIsRecorded(String name, Supplier<Stream<String>> facts) throws IOException {
        FactFile found = FactFile.compare(
                DOCS.resolve("surface/" + name + ".txt"),
                facts.get().toList(),
                System.getProperty("regenerate") != null);
        assertThat(found.broken())
                .as("What users rely on, and is gone or changed. Put it back: see docs/compatibility.md")
                .isEmpty();
        assertThat(found.unrecorded())
                .as("What is new. If it is to stay for good, run `%s`", RECORD)
                .isEmpty();
    }

    @Test
    void recordingWhatIsNewDoesNotExcuseWhatIsGone(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("facts.txt"), "kept\nold\n");
        List<String> facts = List.of("kept", "new");
        assertThat(FactFile.compare(file, facts, false)).isEqualTo(new FactFile(List.of("old"), List.of("new")));
        assertThat(FactFile.compare(file, facts, true)).isEqualTo(new FactFile(List.of("old"), List.of()));
        assertThat(file).hasContent("kept\nnew\nold");
    }

    @Test
    void aFieldThatAClientMustNowSendIsABreakAndOneThatItMayIsNot() throws IOException {
        List<String> before = requestFacts("\"a\": {\"type\": \"string\"}", "\"a\"");
        String both = "\"a\": {\"type\": \"string\"}, \"b\": {\"type\": \"number\"}";
        assertThat(requestFacts(both, "\"a\"")).containsAll(before);
        assertThat(requestFacts(both, "\"a\", \"b\"").containsAll(before)).isFalse();
        assertThat(requestFacts("\"a\": {\"type\": \"number\"}", "\"a\"").containsAll(before))
                .isFalse();
    }

    private static List<String> requestFacts(String fields, String required) throws IOException {
        String schema = "{\"Op\": {\"properties\": {" + fields + "}, \"required\": [" + required + "]}}";
        return SchemaFacts.definitions(new ObjectMapper().readTree(schema), true)
                .toList();
    }

    @Test
    void theManualListsEveryErrorCodeSettingAndLimit() throws IOException {
        String protocol = Files.readString(DOCS.resolve("protocol.md"));
        assertThat(firstColumn(protocol, "## Error codes"))
                .containsExactlyInAnyOrderElementsOf(SessionFacts.errorCodes());
        assertThat(firstColumn(protocol, "## Settings"))
                .containsExactlyInAnyOrderElementsOf(SessionFacts.settingNames());
        assertThat(firstColumn(Files.readString(DOCS.resolve("operations.md")), "## Sizing"))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Limit.values()).map(Limit::key).toList());
    }

    /** The names in code style there, in the tables of one section. */
    private static List<String> firstColumn(String page, String heading) {
        return page.substring(page.indexOf(heading + "\n") + heading.length())
                .lines()
                .takeWhile(line -> !line.startsWith("## "))
                .filter(line -> line.startsWith("| `"))
                .flatMap(line -> Pattern.compile("`([^`]+)`")
                        .matcher(line.substring(0, line.indexOf('|', 1)))
                        .results())
                .map(name -> name.group(1))
                .toList();
    }
}
