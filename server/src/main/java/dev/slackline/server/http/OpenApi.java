package dev.slackline.server.http;

import static dev.slackline.protocol.schema.Nodes.object;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.schema.AsyncApi;
import dev.slackline.protocol.schema.Comments;
import dev.slackline.protocol.schema.Definitions;
import dev.slackline.protocol.schema.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The OpenAPI document of every {@link Route}. */
final class OpenApi {
    private static final String DESCRIPTION = "description";
    private static final Pattern WORD_START = Pattern.compile("_(.)");

    private static final Route.Reply NO_TOKEN = refusal(401, "The server has a token, and the call lacks it.");
    private static final List<Route.Reply> ON_ANY_ROUTE = List.of(
            refusal(400, "The URL is malformed."),
            refusal(403, "The `Host` or the `Origin` is not this server's."),
            refusal(500, "A fault in the server."));

    private final Definitions definitions;

    private OpenApi(Comments comments) {
        definitions = new Definitions(comments, Definitions.Dialect.OPEN_API);
    }

    static ObjectNode document(Comments comments) {
        return new OpenApi(comments).build();
    }

    private static Route.Reply refusal(int status, String when) {
        return new Route.Reply(status, Route.Body.TEXT, when);
    }

    private ObjectNode build() {
        ObjectNode document = object("openapi", "3.1.0");
        document.putObject("info")
                .put("title", "Slackline over HTTP")
                .put("version", String.valueOf(EventWriter.VERSION))
                .put(DESCRIPTION, "Upload files, open a session from them, and send it requests. " + Definitions.UNITS);
        document.putArray("servers").add(object("url", "/"));
        // The empty choice is for a server that has no token.
        document.putArray("security").add(object("token", List.of())).add(object());
        ObjectNode paths = document.putObject("paths");
        for (Route route : Route.values()) {
            paths.withObjectProperty(route.path())
                    .set(route.method().name().toLowerCase(Locale.ROOT), operation(route));
        }
        ObjectNode schemes = object("token", object("type", "http", "scheme", "bearer"));
        return document.set("components", object("securitySchemes", schemes, "schemas", definitions.all()));
    }

    private ObjectNode operation(Route route) {
        String id = WORD_START
                .matcher(route.name().toLowerCase(Locale.ROOT))
                .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
        ObjectNode operation = object("operationId", id, "summary", route.summary());
        if (route.path().contains("{" + Route.NAME + "}")) {
            operation
                    .putArray("parameters")
                    .add(object("name", Route.NAME, "in", "path", "required", true, "schema", AsyncApi.sessionName())
                            .put(DESCRIPTION, "The session's. No URL can name `.` or `..`."));
        }
        Route.Body body = route.body();
        if (body != null) {
            operation.set("requestBody", object("required", true, "content", content(body, Side.SENT)));
        }
        List<Route.Reply> replies = new ArrayList<>(route.replies());
        replies.addAll(ON_ANY_ROUTE);
        if (route.needsToken()) {
            replies.add(NO_TOKEN);
        } else {
            operation.putArray("security");
        }
        replies.sort(Comparator.comparingInt(Route.Reply::status));
        ObjectNode responses = operation.putObject("responses");
        for (Route.Reply reply : replies) {
            responses.set(
                    String.valueOf(reply.status()),
                    object(DESCRIPTION, reply.when(), "content", content(reply.body(), Side.RECEIVED)));
        }
        return operation;
    }

    private ObjectNode content(Route.Body body, Side side) {
        ObjectNode schema = body.record() != null
                ? definitions.ref(body.record(), side)
                : switch (body.mediaType()) {
                    case Replies.JSON -> object("type", "object", "additionalProperties", true);
                    case "application/octet-stream" -> object("type", "string", "format", "binary");
                    default -> object("type", "string");
                };
        return object(body.mediaType(), object("schema", schema));
    }
}
