package dev.slackline.server.http;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.POST;
import static io.vertx.core.http.HttpMethod.PUT;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Routes;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every route of the API. {@link HttpVerticle} serves these and no others, and {@link OpenApi} describes them. */
@SuppressWarnings("ImmutableEnumChecker") // HttpMethod is immutable, but does not say so.
enum Route {
    GET_DASHBOARD(GET, "/", "The dashboard, for people."),
    GET_READINESS(GET, "/health/ready", "Whether this server's sessions are restored and served."),
    GET_METRICS(GET, "/metrics", "This server's metrics."),
    GET_CLUSTER(GET, Routes.CLUSTER, "Where Kafka is."),
    LIST_SESSIONS(GET, Routes.SESSIONS, "The open sessions of every server. Another server's may be a second old."),
    GET_SESSION(GET, Routes.SESSIONS + "/{name}", "Where one session stands."),
    OPEN_SESSION(PUT, Routes.SESSIONS + "/{name}", "Opens a session from uploaded files."),
    CLOSE_SESSION(DELETE, Routes.SESSIONS + "/{name}", "Ends a session."),
    SEND_REQUEST(
            POST,
            Routes.SESSIONS + "/{name}/requests",
            "Passes a request through Kafka, and waits for its closing event. Hanging up does not stop it."),
    UPLOAD_FILE(POST, Routes.FILES, "Stores a design file, for sessions to be opened from."),
    GET_REQUEST_SCHEMA(GET, "/schemas/request.json", "The JSON Schema of a request and of the commands."),
    GET_EVENT_SCHEMA(GET, "/schemas/event.json", "The JSON Schema of an event."),
    GET_OPEN_API(GET, "/openapi.json", "The OpenAPI document of these routes."),
    GET_ASYNC_API(GET, "/asyncapi.json", "The AsyncAPI document of the Kafka topics.");

    /** The one path parameter: a session's name. */
    static final String NAME = "name";

    /**
     * What a call or a reply carries.
     *
     * @param record what its JSON stands for, if that is one of the protocol's records
     */
    record Body(String mediaType, @Nullable Class<?> record) {
        static final Body TEXT = new Body("text/plain", null);

        static Body json(@Nullable Class<?> record) {
            return new Body(Replies.JSON, record);
        }
    }

    /** One way in which a call can end. */
    record Reply(int status, Body body, String when) {}

    private final HttpMethod method;
    private final String path;
    private final String summary;

    Route(HttpMethod method, String path, String summary) {
        this.method = method;
        this.path = path;
        this.summary = summary;
    }

    HttpMethod method() {
        return method;
    }

    /** As OpenAPI writes it. */
    String path() {
        return path;
    }

    /** As Vert.x writes it. */
    String pattern() {
        return path.replace("{" + NAME + "}", ":" + NAME);
    }

    boolean matches(String calledPath) {
        return calledPath.matches(path.replace(".", "\\.").replace("{" + NAME + "}", "[^/]+") + "/?");
    }

    String summary() {
        return summary;
    }

    boolean needsToken() {
        return this != GET_DASHBOARD && this != GET_READINESS;
    }

    /** Where the jar keeps the document that this route serves. */
    String resource() {
        return "/api" + path;
    }

    @Nullable
    Body body() {
        return switch (this) {
            case OPEN_SESSION -> Body.json(Lifecycle.Open.class);
            case SEND_REQUEST -> Body.json(Request.class);
            case UPLOAD_FILE -> new Body("application/octet-stream", null);
            default -> null;
        };
    }

    /** Beside the refusals that any route can meet. */
    List<Reply> replies() {
        return switch (this) {
            case GET_DASHBOARD -> List.of(new Reply(200, new Body("text/html", null), "The page."));
            case GET_READINESS ->
                List.of(new Reply(200, Body.TEXT, "They are."), new Reply(503, Body.TEXT, "They are not."));
            case GET_METRICS -> List.of(new Reply(200, Body.TEXT, "In Prometheus's text format."));
            case GET_CLUSTER -> List.of(new Reply(200, Body.json(Routes.ClusterReply.class), "The cluster."));
            case LIST_SESSIONS -> List.of(new Reply(200, Body.json(Routes.SessionsReply.class), "The sessions."));
            case GET_SESSION ->
                List.of(
                        new Reply(200, Body.json(SessionStatus.class), "The session."),
                        new Reply(404, Body.TEXT, "No session of that name is open."));
            case OPEN_SESSION -> closing(Event.Opened.class);
            case CLOSE_SESSION -> closing(Event.Closed.class);
            case SEND_REQUEST -> closing(Event.Applied.class);
            case UPLOAD_FILE ->
                List.of(
                        new Reply(200, Body.json(Routes.UploadReply.class), "It is stored."),
                        new Reply(413, Body.TEXT, "It is over the limit `upload_bytes`."));
            case GET_REQUEST_SCHEMA, GET_EVENT_SCHEMA, GET_OPEN_API, GET_ASYNC_API ->
                List.of(new Reply(200, Body.json(null), "The document."));
        };
    }

    private List<Reply> closing(Class<? extends Event> success) {
        Body rejected = Body.json(Event.Rejected.class);
        return Stream.of(
                        new Reply(200, Body.json(success), "The closing event, whole."),
                        new Reply(404, rejected, "Rejected as `unknown_session`."),
                        new Reply(413, rejected, "Rejected as `too_large`."),
                        new Reply(422, rejected, "Rejected with any other code. Nothing has changed."),
                        new Reply(503, Body.TEXT, "Kafka failed. The text says whether it may still be applied."),
                        new Reply(504, Body.TEXT, "The session has not answered. It may still be applied."))
                .filter(reply -> this != OPEN_SESSION || reply.status() != 404)
                .toList();
    }
}
