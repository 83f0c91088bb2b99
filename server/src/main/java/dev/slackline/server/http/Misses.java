package dev.slackline.server.http;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the calls that no route takes, in plain text that gives the cure. */
final class Misses {
    private static final Logger LOG = LoggerFactory.getLogger(Misses.class);
    private static final Pattern UNENCODED = Pattern.compile("[^!-~]|%(?![0-9A-Fa-f]{2})");

    /** Vert.x would resolve these, and a call meant for the session {@code ..} would reach another route. */
    private static final Pattern DOT_SEGMENT = Pattern.compile("(?i)/(\\.|%2e){1,2}(/|$)");

    private Misses() {}

    static void explainOn(Router router) {
        router.errorHandler(400, Misses::malformed)
                .errorHandler(404, Misses::noRoute)
                .errorHandler(405, Misses::noRoute)
                .errorHandler(500, Misses::fault);
    }

    /** A raw byte beyond ASCII would be read as Latin-1, and so name another session than was meant. */
    static void checkPath(RoutingContext call) {
        String path = call.request().path();
        if (UNENCODED.matcher(path).find()) {
            malformed(call);
        } else if (DOT_SEGMENT.matcher(path).find()) {
            Replies.refuse(call, 400, "A URL cannot name . or .. here. Reach a session of that name through Kafka.");
        } else {
            call.next();
        }
    }

    private static void malformed(RoutingContext call) {
        Replies.refuse(
                call,
                400,
                "The call is malformed. Send a Host header, and percent-encode the URL as UTF-8, with %25 for a %.");
    }

    private static void noRoute(RoutingContext call) {
        List<String> methods = Stream.of(Route.values())
                .filter(route -> route.matches(call.normalizedPath()))
                .map(route -> route.method().name())
                .toList();
        if (methods.isEmpty() || methods.contains(call.request().method().name())) {
            Replies.refuse(
                    call,
                    404,
                    "No such route. GET " + Route.GET_OPEN_API.path()
                            + " lists them. Write a / in a session's name as %2F.");
        } else {
            call.response().putHeader("Allow", String.join(", ", methods));
            Replies.refuse(call, 405, "This route takes " + String.join(" or ", methods) + ".");
        }
    }

    private static void fault(RoutingContext call) {
        LOG.error("An HTTP call failed", call.failure());
        Replies.refuse(call, 500, "The call met a fault in Slackline. The server's log has the details.");
    }
}
