package dev.slackline.server.http;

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
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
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
        router.route().handler(gate::checkOrigin);
        router.get("/health/ready").handler(this::health);
        content.dashboard().mountFiles(router);
        router.route().handler(gate::checkToken);
        content.dashboard().mountSocket(router);
        router.get("/metrics")
                .blockingHandler(
                        call -> Replies.send(
                                call, 200, PROMETHEUS, content.metrics().scrape()),
                        false);
        router.get(Routes.CLUSTER)
                .handler(call -> Replies.json(call, new Routes.ClusterReply(content.kafka(), Cluster.PARTITIONS)));
        router.get(Routes.SESSIONS).handler(call -> Replies.json(call, new Routes.SessionsReply(sessions())));
        router.get(Routes.SESSIONS + "/:name").handler(this::session);
        router.put(Routes.SESSIONS + "/:name").handler(call -> carry(call, Lifecycle.OPEN));
        router.delete(Routes.SESSIONS + "/:name").handler(call -> carry(call, Lifecycle.CLOSE));
        router.post(Routes.SESSIONS + "/:name/requests").handler(call -> carry(call, null));
        router.post(Routes.FILES)
                .handler(call -> new Upload(call, content.files(), limits.of(Limit.UPLOAD_BYTES)).receive());
        return router;
    }

    private void carry(RoutingContext call, @Nullable String command) {
        new SessionCall(call, content.courier(), limits, command).receive();
    }

    private List<SessionStatus> sessions() {
        return List.copyOf(content.directory().sessions().values());
    }

    private void session(RoutingContext call) {
        SessionStatus status = content.directory().sessions().get(call.pathParam("name"));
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
