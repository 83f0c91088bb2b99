package dev.slackline.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Routes;
import dev.slackline.protocol.wire.Trust;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** The client's calls over HTTP. */
final class ServerHttp {
    private static final Duration QUICK_CALL = Duration.ofSeconds(10);

    private final URI server;
    private final Duration timeout;
    private final @Nullable String token;
    private final HttpClient http;

    ServerHttp(URI server, Duration timeout, Credentials credentials) {
        if (server.getHost() == null || !Set.of("http", "https").contains(String.valueOf(server.getScheme()))) {
            throw new IllegalArgumentException(server + " is no server's URL. Write it like http://127.0.0.1:8080.");
        }
        this.server = server;
        this.timeout = timeout;
        token = credentials.token();
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(QUICK_CALL);
        Path trusted = credentials.trustedCertificates();
        try {
            http = (trusted == null ? builder : builder.sslContext(Trust.only(trusted))).build();
        } catch (IOException e) {
            throw new ClientException(String.valueOf(e.getMessage()), e);
        }
    }

    URI server() {
        return server;
    }

    Routes.ClusterReply cluster() {
        return call(quick(Routes.CLUSTER), Routes.ClusterReply.class);
    }

    /** Completes with whether the server answers at all. */
    CompletableFuture<Boolean> probe() {
        return http.sendAsync(quick(Routes.CLUSTER), HttpResponse.BodyHandlers.discarding())
                .handle((reply, failure) -> failure == null && reply.statusCode() == 200);
    }

    List<SessionStatus> sessions() {
        return call(quick(Routes.SESSIONS), Routes.SessionsReply.class).sessions();
    }

    Lifecycle.StoredFile upload(DesignFile file) {
        try (InputStream content = file.content().open()) {
            HttpRequest request = to(Routes.FILES)
                    .timeout(timeout)
                    .header("Content-Type", "application/octet-stream")
                    .POST(HttpRequest.BodyPublishers.ofInputStream(() -> content))
                    .build();
            return new Lifecycle.StoredFile(
                    file.name(), call(request, Routes.UploadReply.class).sha256());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file.name() + ": " + e, e);
        }
    }

    private HttpRequest quick(String route) {
        return to(route)
                .timeout(timeout.compareTo(QUICK_CALL) < 0 ? timeout : QUICK_CALL)
                .build();
    }

    private HttpRequest.Builder to(String route) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(server.toString().replaceFirst("/+$", "") + route));
        return token == null ? request : request.header("Authorization", "Bearer " + token);
    }

    private <T> T call(HttpRequest request, Class<T> type) {
        HttpResponse<byte[]> reply;
        try {
            reply = http.send(request, HttpResponse.BodyHandlers.ofByteArray());
        } catch (SSLHandshakeException e) {
            throw new ClientException(
                    "No trusted connection to " + server + " (" + e.getMessage()
                            + "). To trust its certificate, name a PEM file in SLACKLINE_CA_CERT.",
                    e);
        } catch (IOException e) {
            String why = e.getMessage() == null ? "" : " (" + e.getMessage() + ")";
            throw new ClientException(
                    "Cannot reach a server at " + server + why
                            + ". Check the address, or start one with `slackline serve`.",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("Interrupted while calling " + request.uri() + ".", e);
        }
        if (reply.statusCode() != 200) {
            String firstLine =
                    new String(reply.body(), UTF_8).lines().findFirst().orElse("");
            throw new ClientException(
                    request.uri() + " answered with status " + reply.statusCode() + ": " + firstLine, null);
        }
        try {
            return EventReader.readReply(reply.body(), type);
        } catch (IOException e) {
            throw new ClientException(
                    request.uri() + " does not answer as a Slackline server does. Check the address.", e);
        }
    }
}
