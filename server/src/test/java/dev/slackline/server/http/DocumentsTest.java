package dev.slackline.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import dev.slackline.protocol.schema.AsyncApi;
import dev.slackline.protocol.schema.Comments;
import dev.slackline.protocol.schema.JsonSchemas;
import dev.slackline.protocol.schema.Nodes;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The published documents are what the code gives, and well formed. With {@code -Dregenerate} it writes them. */
class DocumentsTest {
    private static final String REGENERATE = "mvn -q test -Dquick -pl server -am -Dtest=DocumentsTest -Dregenerate";
    private static final Path ROOT = Path.of(Files.isDirectory(Path.of("protocol")) ? "." : "..");

    private static Map<Route, JsonNode> documents;

    @BeforeAll
    static void generate() throws IOException {
        Comments comments = new Comments(ROOT.resolve("protocol/src/main/java"));
        documents = Map.of(
                Route.GET_REQUEST_SCHEMA, JsonSchemas.request(comments),
                Route.GET_EVENT_SCHEMA, JsonSchemas.event(comments),
                Route.GET_OPEN_API, OpenApi.document(comments),
                Route.GET_ASYNC_API, AsyncApi.document(comments));
    }

    @Test
    void theCommittedDocumentsAreCurrent() throws IOException {
        for (Map.Entry<Route, JsonNode> document : documents.entrySet()) {
            Path file =
                    ROOT.resolve("server/src/main/resources" + document.getKey().resource());
            String text = Nodes.print(document.getValue());
            if (System.getProperty("regenerate") != null) {
                Files.createDirectories(file.getParent());
                Files.writeString(file, text);
            }
            assertThat(Files.readString(file).replace("\r\n", "\n").equals(text))
                    .withFailMessage("%s is stale. Run `%s`, and commit the result.", file, REGENERATE)
                    .isTrue();
        }
    }

    @Test
    void eachStandsAloneAndSpeaksNoJava() {
        documents.values().forEach(document -> {
            assertThat(document.findValuesAsText("$ref"))
                    .isNotEmpty()
                    .allMatch(ref -> ref.startsWith("#/")
                            && document.at(ref.substring(1)).isObject());
            assertThat(document.findValuesAsText("description")).noneMatch(text -> text.contains("{@"));
        });
    }

    @Test
    void theSchemasMeetTheMetaSchema() {
        // The validator has this one in its jar.
        Schema meta = Spec.VALIDATOR.getSchema(SchemaLocation.of("https://json-schema.org/draft/2020-12/schema"));
        assertThat(meta.validate(documents.get(Route.GET_REQUEST_SCHEMA))).isEmpty();
        assertThat(meta.validate(documents.get(Route.GET_EVENT_SCHEMA))).isEmpty();
        assertThat(meta.validate(Spec.parse("{\"$defs\": {\"A\": {\"type\": \"text\"}}}")))
                .isNotEmpty();
    }

    @Test
    void swaggersParserFindsNoFault() {
        String text = Nodes.print(documents.get(Route.GET_OPEN_API));
        SwaggerParseResult parsed = new OpenAPIV3Parser().readContents(text, null, null);
        assertThat(parsed.getMessages()).isEmpty();
        assertThat(parsed.getOpenAPI().getPaths().values().stream().flatMap(path -> path.readOperations().stream()))
                .hasSize(Route.values().length);
        String broken = text.replace("\"in\": \"path\"", "\"in\": \"road\"");
        assertThat(new OpenAPIV3Parser().readContents(broken, null, null).getMessages())
                .isNotEmpty();
    }

    @Test
    void descriptionsComeFromTheJavadocInTheWiresWords() {
        JsonNode request = documents.get(Route.GET_REQUEST_SCHEMA).get("$defs");
        assertThat(request.at("/SetConditionOp/description").asText()).contains("`later_than`");
        assertThat(request.at("/GetPinOp/description").asText()).contains("`PinResult`");
        assertThat(request.at("/GetPathsOp/properties/count/description").asText())
                .contains("1 if left out");
        JsonNode event = documents.get(Route.GET_EVENT_SCHEMA).get("$defs");
        assertThat(event.at("/ClosedEvent/properties/id/description").asText()).contains("request that this answers");
    }

    @Test
    void theManualListsEveryRoute() throws IOException {
        List<String> listed = Pattern.compile("(?m)^\\| `([A-Z]+ /[^`]*)` \\|")
                .matcher(Files.readString(ROOT.resolve("docs/server.md")))
                .results()
                .map(row -> row.group(1).replace("NAME", "{name}"))
                .toList();
        assertThat(listed)
                .containsExactlyInAnyOrderElementsOf(Stream.of(Route.values())
                        .map(route -> route.method() + " " + route.path())
                        .toList());
    }
}
