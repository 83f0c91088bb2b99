package dev.slackline.server.http;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Routes;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.courier.Courier;
import dev.slackline.server.dashboard.Dashboard;
import dev.slackline.server.directory.Directory;
import dev.slackline.server.files.FileStore;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.metrics.Metrics;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.VerticleBase;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Serves HTTP. */
public final class HttpVerticle extends VerticleBase {
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

    /**
     * What the routes show.
     *
     * @param kafka the brokers, as clients reach them
     */
    public record Content(
            String kafka,
            Directory directory,
            FileStore files,
            Courier courier,
            Metrics metrics,
            BooleanSupplier ready,
            Dashboard dashboard) {}

    private final Access access;
    private final Content content;
    private final ServerLimits limits;
    private volatile int port;

    public HttpVerticle(Access access, Content content, ServerLimits limits) {
        this.access = access;
        this.content = content;
        this.limits = limits;
    }

    /** Once the verticle has started. */
    public URI url() {
        return access.url(port);
    }

    @Override
    public Future<?> start() {
        // HTTP/2 has no Host header to check.
        HttpServerOptions options = new HttpServerOptions().setHttp2ClearTextEnabled(false);
        Dashboard.configure(options);
        if (access.tlsCertificate() != null && access.tlsKey() != null) {
            options.setSsl(true)
                    .setKeyCertOptions(new PemKeyCertOptions()
                            .setCertPath(access.tlsCertificate().toString())
                            .setKeyPath(access.tlsKey().toString()));
        }
        return vertx.createHttpServer(options)
                .requestHandler(routes())
                .listen(access.port(), access.host())
                .map(server -> {
                    port = server.actualPort();
                    return server;
                });
    }

    private Router routes() {
        Gate gate = new Gate(access);
        Router router = Router.router(vertx);
        Misses.explainOn(router);
        router.route().handler(gate::checkOrigin);
        router.route().handler(Misses::checkPath);
        mount(router, false);
        content.dashboard().mountFiles(router);
        router.route().handler(gate::checkToken);
        content.dashboard().mountSocket(router);
        mount(router, true);
        return router;
    }

    private void mount(Router router, boolean guarded) {
        for (Route route : Route.values()) {
            if (route.needsToken() == guarded) {
                router.route(route.method(), route.pattern()).handler(handlerOf(route));
            }
        }
    }

    private Handler<RoutingContext> handlerOf(Route route) {
        return switch (route) {
            // The dashboard mounts its own files, next in line.
            case GET_DASHBOARD -> RoutingContext::next;
            case GET_READINESS -> this::health;
            case GET_METRICS ->
                call -> vertx.executeBlocking(content.metrics()::scrape, false)
                        .onComplete(text -> Replies.send(call, 200, PROMETHEUS, text), call::fail);
            case GET_CLUSTER ->
                call -> Replies.json(call, new Routes.ClusterReply(content.kafka(), Cluster.PARTITIONS));
            case LIST_SESSIONS -> call -> Replies.json(call, new Routes.SessionsReply(sessions()));
            case GET_SESSION -> this::session;
            case OPEN_SESSION -> call -> carry(call, Lifecycle.OPEN);
            case CLOSE_SESSION -> call -> carry(call, Lifecycle.CLOSE);
            case SEND_REQUEST -> call -> carry(call, null);
            case UPLOAD_FILE -> call -> new Upload(call, content.files(), limits.of(Limit.UPLOAD_BYTES)).receive();
            case GET_REQUEST_SCHEMA, GET_EVENT_SCHEMA, GET_OPEN_API, GET_ASYNC_API ->
                call -> vertx.executeBlocking(() -> document(route), false)
                        .onComplete(json -> Replies.send(call, 200, Replies.JSON, json), call::fail);
        };
    }

    private static Buffer document(Route route) throws IOException {
        try (InputStream in = HttpVerticle.class.getResourceAsStream(route.resource())) {
            return Buffer.buffer(requireNonNull(in, route.resource()).readAllBytes());
        }
    }

    private void carry(RoutingContext call, @Nullable String command) {
        new SessionCall(call, content.courier(), limits, command).receive();
    }

    private List<SessionStatus> sessions() {
        return List.copyOf(content.directory().sessions().values());
    }

    private void session(RoutingContext call) {
        SessionStatus status = content.directory().sessions().get(call.pathParam(Route.NAME));
        if (status == null) {
            Replies.refuse(call, 404, "No session of that name is open. GET " + Routes.SESSIONS + " lists them.");
        } else {
            Replies.json(call, status);
        }
    }

    private void health(RoutingContext call) {
        boolean serving = content.ready().getAsBoolean();
        Replies.send(call, serving ? 200 : 503, Replies.TEXT, serving ? "ready\n" : "not ready\n");
    }
}
