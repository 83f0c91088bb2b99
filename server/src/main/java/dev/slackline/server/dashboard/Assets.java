package dev.slackline.server.dashboard;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page's files, from the jars. Thread-safe. */
final class Assets {
    /** Nothing runs or loads but these files, and no string can be made into markup. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";

    private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Pattern NAME = Pattern.compile("[A-Za-z]+(?:[.-][a-z]+)*\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private final Map<String, byte[]> loaded = new ConcurrentHashMap<>();

    /** Leaves a name that it does not have to the routes after it. */
    void send(RoutingContext call, String name) {
        Matcher parts = NAME.matcher(name);
        byte[] content = name.length() < 40 && parts.matches() ? loaded.computeIfAbsent(name, Assets::load) : null;
        if (content == null) {
            call.next();
            return;
        }
        call.response()
                .putHeader("Content-Type", TYPES.get(parts.group(1)) + "; charset=utf-8")
                .putHeader("Content-Security-Policy", POLICY)
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader("Referrer-Policy", "same-origin")
                // After an upgrade, an old script must not meet a new server.
                .putHeader("Cache-Control", "no-cache")
                .end(Buffer.buffer(content));
    }

    private static byte @Nullable [] load(String name) {
        try (InputStream in =
                Assets.class.getResourceAsStream((name.startsWith("uPlot.") ? CHARTS : "/dashboard/") + name)) {
            return in == null ? null : in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
