package dev.slackline.protocol.schema;

import static dev.slackline.protocol.schema.Nodes.object;
import static dev.slackline.protocol.schema.Nodes.ref;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.SessionNames;
import dev.slackline.protocol.wire.Topics;
import java.util.List;
import java.util.stream.Stream;

/** The AsyncAPI document of the two topics that clients use. As AsyncAPI has it, its operations are the server's. */
public final class AsyncApi {
    private static final String EDITS = "#/channels/edits";
    private static final String EVENTS = "#/channels/events";
    private static final String DESCRIPTION = "description";

    private final Comments comments;
    private final Definitions definitions;
    private final ObjectNode edits = object();
    private final ObjectNode events = object();
    private final ObjectNode operations = object();

    private AsyncApi(Comments comments) {
        this.comments = comments;
        definitions = new Definitions(comments, Definitions.Dialect.ASYNC_API);
    }

    public static ObjectNode document(Comments comments) {
        return new AsyncApi(comments).build();
    }

    private ObjectNode build() {
        for (Class<?> type : Definitions.membersOf(Event.class)) {
            ObjectNode headers = headers().put(DESCRIPTION, "Any other header is the server's own.");
            ObjectNode key = key().put(DESCRIPTION, "The session's name. There is no key where `session` is `null`.");
            events.set(Definitions.tagOf(type), message(type, Side.RECEIVED, headers, key));
        }
        request();
        command(Lifecycle.OPEN, Lifecycle.Open.class, "opened", "Opens a session from files uploaded over HTTP.");
        command(Lifecycle.ATTACH, Lifecycle.Plain.class, "opened", "Asks where an open session stands.");
        command(Lifecycle.CLOSE, Lifecycle.Plain.class, "closed", "Ends a session.");
        operations.set(
                "sendEvents",
                object("action", "send", "summary", "Tells every reader of each answer.", "channel", ref(EVENTS)));

        ObjectNode document = object("asyncapi", "3.0.0", "defaultContentType", "application/json");
        document.putObject("info")
                .put("title", "Slackline over Kafka")
                .put("version", String.valueOf(EventWriter.VERSION))
                .put(DESCRIPTION, "Every record that a client sends gets one closing event. " + Definitions.UNITS);
        document.putObject("servers")
                .putObject("embedded")
                .put("host", "127.0.0.1:9092")
                .put("protocol", "kafka")
                .put(DESCRIPTION, "The broker of `slackline serve`. `GET /cluster` gives any server's.");
        ObjectNode channels = document.putObject("channels");
        channels.putObject("edits")
                .put("address", Topics.EDITS)
                .put(DESCRIPTION, "Requests and commands. Any partitioner will do. One producer's apply in order.")
                .set("messages", edits);
        channels.putObject("events")
                .put("address", Topics.EVENTS)
                .put(
                        DESCRIPTION,
                        "Read it with `isolation.level=read_committed`. A session's events are in order, on the"
                                + " partition that Java's default partitioner gives its name. Join `part` records"
                                + " before reading the event that they carry, and skip types that you do not know.")
                .set("messages", events);
        document.set("operations", operations);
        return document.set("components", object("schemas", definitions.all()));
    }

    private void request() {
        ObjectNode headers = headers();
        headers.withObjectProperty("properties")
                .setAll(object(
                        Topics.CLIENT_HEADER,
                        header("CLIENT_HEADER").put("maxLength", Topics.MOST_HEADER_BYTES),
                        Topics.RESENT_HEADER,
                        header("RESENT_HEADER").put("pattern", "^" + Topics.RESENT_FORMAT + "$")));
        headers.set("not", object("required", List.of(Topics.COMMAND_HEADER)));
        edits.set("request", message(Request.class, Side.SENT, headers, key()));
        receive("request", "Applies a request, or refuses all of it.", "applied", "progress");
    }

    private void command(String name, Class<?> body, String answer, String summary) {
        ObjectNode headers = headers();
        headers.withObjectProperty("properties")
                .set(Topics.COMMAND_HEADER, header("COMMAND_HEADER").put("const", name));
        headers.putArray("required").add(Topics.COMMAND_HEADER);
        edits.set(name, message(body, Side.SENT, headers, key()));
        receive(name, summary, answer);
    }

    private void receive(String message, String summary, String... answers) {
        List<ObjectNode> replies = Stream.concat(Stream.of(answers), Stream.of("rejected", "part"))
                .map(answer -> ref(EVENTS + "/messages/" + answer))
                .toList();
        ObjectNode operation = object("action", "receive", "summary", summary, "channel", ref(EDITS));
        operation.putArray("messages").add(ref(EDITS + "/messages/" + message));
        operations.set(message, operation.set("reply", object("channel", ref(EVENTS), "messages", replies)));
    }

    private ObjectNode message(Class<?> payload, Side side, ObjectNode headers, ObjectNode key) {
        return object(DESCRIPTION, comments.of(payload), "headers", headers, "payload", definitions.ref(payload, side))
                .setAll(object(
                        "correlationId",
                        object("location", "$message.header#/" + Topics.CORRELATION_HEADER),
                        "bindings",
                        object("kafka", object("key", key, "bindingVersion", "0.5.0"))));
    }

    private ObjectNode headers() {
        ObjectNode correlation = header("CORRELATION_HEADER").put("maxLength", Topics.MOST_HEADER_BYTES);
        return object("type", "object", "properties", object(Topics.CORRELATION_HEADER, correlation));
    }

    private ObjectNode header(String constant) {
        return object("type", "string", DESCRIPTION, comments.of(Topics.class, constant));
    }

    private static ObjectNode key() {
        return sessionName().put(DESCRIPTION, SessionNames.BAD_NAME.message());
    }

    /** The schema of a session's name. */
    public static ObjectNode sessionName() {
        return object("type", "string", "minLength", 1, "maxLength", SessionNames.MOST_CHARACTERS);
    }
}
