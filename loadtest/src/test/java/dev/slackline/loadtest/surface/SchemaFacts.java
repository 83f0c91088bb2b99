package dev.slackline.loadtest.surface;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The published schemas as facts, such that whatever may be added to them is a new fact and changes none. */
final class SchemaFacts {
    private static final Set<String> PROSE = Set.of("description", "summary", "title");
    private static final Set<String> ALTERNATIVES = Set.of("oneOf", "anyOf");

    private SchemaFacts() {}

    static Stream<String> requests() {
        return definitions(read("schemas/request.json").get("$defs"), true);
    }

    static Stream<String> events() {
        return definitions(read("schemas/event.json").get("$defs"), false);
    }

    static Stream<String> routes() {
        JsonNode api = read("openapi.json");
        JsonNode events = read("schemas/event.json").get("$defs");
        Stream<String> replies = definitions(api.at("/components/schemas"), false)
                .filter(fact -> fact.matches("(\\w+Reply|SessionStatus)\\b.*") && !events.has(fact.split("\\W", 2)[0]));
        return Stream.concat(
                api.get("paths")
                        .propertyStream()
                        .flatMap(path -> path.getValue()
                                .propertyStream()
                                .filter(call -> call.getValue().has("responses"))
                                .flatMap(call -> route(
                                        call.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
                                        call.getValue()))),
                replies);
    }

    private static Stream<String> route(String name, JsonNode call) {
        return Stream.concat(
                Stream.of(name + " is " + call.get("operationId").asText() + " and takes "
                        + body(call.path("requestBody"))),
                call.get("responses")
                        .propertyStream()
                        .map(reply -> name + " replies " + reply.getKey() + " " + body(reply.getValue())));
    }

    private static String body(JsonNode body) {
        return body.path("content")
                .propertyStream()
                .map(type -> type.getKey() + " " + shape(type.getValue().path("schema")))
                .findFirst()
                .orElse("nothing")
                .strip();
    }

    static Stream<String> topics() {
        return read("asyncapi.json")
                .get("channels")
                .valueStream()
                .flatMap(channel -> channel.get("messages").propertyStream().flatMap(message -> {
                    String name = channel.get("address").asText() + " " + message.getKey();
                    return Stream.concat(
                            Stream.of(name + " carries "
                                    + shape(message.getValue().get("payload"))),
                            object(name + " headers", message.getValue().get("headers"), true));
                }));
    }

    static Stream<String> definitions(JsonNode all, boolean sent) {
        return all.propertyStream().flatMap(named -> {
            JsonNode schema = named.getValue();
            if (schema.has("properties")) {
                return object(named.getKey(), schema, sent);
            }
            JsonNode choices = schema.has("oneOf") ? schema.get("oneOf") : schema.path("anyOf");
            return choices.isEmpty()
                    ? Stream.of(named.getKey() + " is " + shape(schema))
                    : choices.valueStream().map(choice -> named.getKey() + " may be " + shape(choice));
        });
    }

    /** What a client must send is one fact, since one more such field would break it. One more that it gets would not. */
    private static Stream<String> object(String name, JsonNode schema, boolean sent) {
        List<String> required = schema.path("required")
                .valueStream()
                .map(JsonNode::asText)
                .sorted()
                .toList();
        Stream<String> fields = schema.path("properties")
                .propertyStream()
                .map(field -> name + "." + field.getKey() + ": " + shape(field.getValue())
                        + (sent || required.contains(field.getKey()) ? "" : ", or left out"));
        return sent ? Stream.concat(Stream.of(name + " needs " + required), fields) : fields;
    }

    private static String shape(JsonNode schema) {
        if (schema.isArray()) {
            return schema.valueStream().map(SchemaFacts::shape).collect(Collectors.joining("|"));
        }
        if (!schema.isObject()) {
            return schema.asText().replaceAll("^#/.*/", "");
        }
        return schema.propertyStream()
                .filter(word -> !PROSE.contains(word.getKey()) && !isWholeRange(word.getValue()))
                .map(word -> word.getKey().equals("type")
                                || word.getKey().equals("$ref")
                                || ALTERNATIVES.contains(word.getKey())
                        ? shape(word.getValue())
                        : word.getKey() + "(" + shape(word.getValue()) + ")")
                .collect(Collectors.joining(" "));
    }

    private static boolean isWholeRange(JsonNode bound) {
        return bound.isIntegralNumber() && Math.abs(bound.asDouble()) >= Integer.MAX_VALUE;
    }

    private static JsonNode read(String name) {
        try (InputStream in = SchemaFacts.class.getResourceAsStream("/api/" + name)) {
            return new ObjectMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
