package dev.slackline.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns away calls that a web page could have made a browser send, and those without the token. */
final class Gate {
    /** No page can make an address stand for another host, as it can a name of its own. */
    private static final Pattern ADDRESS = Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

    private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+)");

    /** A page cannot set a WebSocket's headers, but can name protocols. Unlike a URL, those stay out of logs. */
    private static final Pattern AS_PROTOCOL = Pattern.compile("(?:^|,) *bearer\\.([0-9a-f]+) *(?:,|$)");

    private final Access access;

    Gate(Access access) {
        this.access = access;
    }

    void checkOrigin(RoutingContext call) {
        String authority = Objects.requireNonNullElse(call.request().getHeader(HttpHeaders.HOST), "")
                .toLowerCase(Locale.ROOT);
        String host = authority.replaceFirst(":\\d+$", "");
        String origin = call.request().getHeader(HttpHeaders.ORIGIN);
        if (!ADDRESS.matcher(host).matches() && !access.allowedHosts().contains(host)) {
            Replies.refuse(
                    call, 403, "The server is not known by the name in this Host header. Add it with --allow-host.");
        } else if (origin != null
                && !origin.toLowerCase(Locale.ROOT)
                        .replaceFirst("^https?://", "")
                        .equals(authority)) {
            Replies.refuse(call, 403, "Pages from another origin may not call this server.");
        } else {
            call.next();
        }
    }

    private static byte[] tokenIn(HttpServerRequest request) {
        Matcher header = BEARER.matcher(Objects.requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), ""));
        if (header.matches()) {
            return header.group(1).getBytes(UTF_8);
        }
        Matcher protocol =
                AS_PROTOCOL.matcher(Objects.requireNonNullElse(request.getHeader("Sec-WebSocket-Protocol"), ""));
        return protocol.find() && protocol.group(1).length() % 2 == 0
                ? HexFormat.of().parseHex(protocol.group(1))
                : new byte[0];
    }

    void checkToken(RoutingContext call) {
        String token = access.token();
        if (token == null || MessageDigest.isEqual(tokenIn(call.request()), token.getBytes(UTF_8))) {
            call.next();
        } else {
            call.response().putHeader("WWW-Authenticate", "Bearer");
            Replies.refuse(
                    call,
                    401,
                    "This server needs its token. Set SLACKLINE_TOKEN, or send `Authorization: Bearer TOKEN`.");
        }
    }
}
