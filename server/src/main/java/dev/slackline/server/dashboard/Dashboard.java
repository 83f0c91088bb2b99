package dev.slackline.server.dashboard;

import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;

/** The dashboard's routes. */
public final class Dashboard {
    public static void configure(HttpServerOptions options) {}

    public void mountFiles(Router router) {}

    public void mountSocket(Router router) {}
}
