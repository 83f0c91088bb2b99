package dev.slackline.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A published document, as an outside validator applies it. */
final class Spec {
    static final ObjectMapper JSON = new ObjectMapper();
    static final SchemaRegistry VALIDATOR = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            // Loading ahead would follow the recursive references many levels deep.
            registry -> registry.schemaRegistryConfig(
                    SchemaRegistryConfig.builder().preloadSchema(false).build()));
    static final Spec REQUEST = load(Route.GET_REQUEST_SCHEMA);
    static final Spec EVENT = load(Route.GET_EVENT_SCHEMA);
    static final Spec CLOSED_EVENT = EVENT.closed();
    static final Spec OPEN_API = load(Route.GET_OPEN_API).closed();
    static final Spec ASYNC_API = load(Route.GET_ASYNC_API).closed();

    private final JsonNode document;
    private final Map<JsonNode, Schema> compiled = new ConcurrentHashMap<>();

    private Spec(JsonNode document) {
        this.document = document;
    }

    private static Spec load(Route route) {
        try (InputStream in = Spec.class.getResourceAsStream(route.resource())) {
            return new Spec(JSON.readTree(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Open schemas would let a field pass that this release writes and does not describe. */
    private Spec closed() {
        JsonNode copy = document.deepCopy();
        for (JsonNode schema : copy.has("$defs") ? copy.get("$defs") : copy.at("/components/schemas")) {
            if (schema.has("properties") && !schema.has("additionalProperties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        }
        return new Spec(copy);
    }

    JsonNode at(String pointer) {
        return document.at(pointer);
    }

    /** What is wrong with a value, by the document's root schema. */
    List<String> faults(JsonNode value) {
        return faults(at("/allOf/0"), value);
    }

    /** The same by a schema from anywhere in the document. */
    List<String> faults(JsonNode schema, JsonNode value) {
        assertThat(schema.isObject())
                .as("the document has a schema for %s", value)
                .isTrue();
        return compiled.computeIfAbsent(schema, this::compile).validate(value).stream()
                .map(Object::toString)
                .toList();
    }

    private Schema compile(JsonNode schema) {
        ObjectNode root = schema.deepCopy();
        String shared = document.has("$defs") ? "$defs" : "components";
        return VALIDATOR.getSchema(root.<JsonNode>set(shared, document.get(shared)));
    }

    /** Holds an event to its schema, and each of its results to the one that its operation names. */
    static void checkAnswer(JsonNode request, JsonNode event) {
        assertThat(CLOSED_EVENT.faults(event)).as("%s", request).isEmpty();
        checkResults(request.path("ops"), event.path("results"));
    }

    private static void checkResults(JsonNode ops, JsonNode results) {
        for (int index = 0; index < results.size(); index++) {
            JsonNode op = ops.get(index);
            JsonNode schema = CLOSED_EVENT.at(
                    "/$defs/ResultByOp/properties/" + op.get("op").asText());
            assertThat(CLOSED_EVENT.faults(schema, results.get(index)))
                    .as("%s", op)
                    .isEmpty();
            for (int tried = 0; tried < op.path("alternatives").size(); tried++) {
                checkResults(
                        op.get("alternatives").get(tried).get("ops"),
                        results.get(index).get(tried).get("results"));
            }
        }
    }
}
