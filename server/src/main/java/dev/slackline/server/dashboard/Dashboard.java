package dev.slackline.server.dashboard;

import dev.slackline.server.directory.Directory;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The dashboard's routes. What they carry is for its own page, and may change in any release. */
public final class Dashboard {
    private static final String FOLDER = "/dashboard/";
    private static final String PROTOCOL = "slackline";

    private final Assets assets = new Assets();
    private final Trends trends = new Trends();
    private final Relay relay;
    private final BooleanSupplier ready;

    /** From now on it follows every session, so that a page opened later has a past to show. */
    public Dashboard(Vertx vertx, Directory directory, Relay relay, BooleanSupplier ready) {
        this.relay = relay;
        this.ready = ready;
        vertx.setPeriodic(
                1, Trends.PERIOD_MS, timer -> trends.sample(directory.sessions(), System.currentTimeMillis()));
    }

    public static void configure(HttpServerOptions options) {
        // Compressing would take the event loop's time, on a network that is seldom the limit.
        options.setWebSocketSubProtocols(List.of(PROTOCOL))
                .setPerMessageWebSocketCompressionSupported(false)
                .setPerFrameWebSocketCompressionSupported(false);
    }

    /** They hold nothing of a user's, so they need no token. The page asks for it. */
    public void mountFiles(Router router) {
        router.get("/").handler(call -> assets.send(call, "index.html"));
        router.get(FOLDER + ":file").handler(call -> assets.send(call, call.pathParam("file")));
    }

    public void mountSocket(Router router) {
        router.get(FOLDER + "live/socket")
                .handler(call -> call.request()
                        .toWebSocket()
                        .onSuccess(socket ->
                                new Browser(socket, call.vertx().getOrCreateContext(), trends, relay, ready).listen())
                        .onFailure(failure -> {
                            if (!call.response().ended()) {
                                call.response().setStatusCode(400).end("This route is the dashboard's WebSocket.\n");
                            }
                        }));
    }
}
