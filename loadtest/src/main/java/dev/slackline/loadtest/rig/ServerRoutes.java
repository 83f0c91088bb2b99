package dev.slackline.loadtest.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Routes;
import dev.slackline.protocol.wire.Trust;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** One server's HTTP routes. Thread-safe. */
public final class ServerRoutes {
    private static final Duration QUICK_CALL = Duration.ofSeconds(10);
    private static final Duration UPLOAD = Duration.ofMinutes(15);
    private static final String LIVE_HEAP = "jvm_gc_live_data_size_bytes";

    private final HttpClient http;
    private final URI url;
    private final String token;

    ServerRoutes(URI url, Credentials credentials) throws IOException {
        this.url = url;
        token = Objects.requireNonNullElse(credentials.token(), "");
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(QUICK_CALL);
        Path trusted = credentials.trustedCertificates();
        http = (trusted == null ? builder : builder.sslContext(Trust.only(trusted))).build();
    }

    public URI url() {
        return url;
    }

    Routes.ClusterReply cluster() throws IOException, InterruptedException {
        return EventReader.readReply(call(to(Routes.CLUSTER)), Routes.ClusterReply.class);
    }

    public Lifecycle.StoredFile upload(SourceFile file) throws IOException, InterruptedException {
        try (InputStream content = file.content().open()) {
            byte[] reply = call(to(Routes.FILES)
                    .timeout(UPLOAD)
                    .header("Content-Type", "application/octet-stream")
                    .POST(HttpRequest.BodyPublishers.ofInputStream(() -> content)));
            return new Lifecycle.StoredFile(
                    file.name(),
                    EventReader.readReply(reply, Routes.UploadReply.class).sha256());
        }
    }

    /** The status of {@code /health/ready}, if the port answers. */
    OptionalInt health() throws InterruptedException {
        try {
            return OptionalInt.of(http.send(to("/health/ready").build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode());
        } catch (IOException down) {
            return OptionalInt.empty();
        }
    }

    boolean isReady() throws InterruptedException {
        return health().orElse(0) == 200;
    }

    /** The old generation after its last collection. Empty if there has been none, or if the server is down. */
    OptionalDouble liveHeapBytes() throws InterruptedException {
        try {
            return new String(call(to("/metrics")), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(LIVE_HEAP))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                    .filter(bytes -> bytes > 0)
                    .findFirst();
        } catch (IOException down) {
            return OptionalDouble.empty();
        }
    }

    private HttpRequest.Builder to(String route) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(url.toString().replaceFirst("/+$", "") + route))
                .timeout(QUICK_CALL);
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    private byte[] call(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<byte[]> reply;
        try {
            reply = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new IOException("Cannot reach a server at " + url + " (" + e + "). Check the address.", e);
        }
        if (reply.statusCode() != 200) {
            String cure = reply.statusCode() == 401
                    ? "Set " + Credentials.TOKEN_VARIABLE + " to the server's token."
                    : new String(reply.body(), UTF_8).lines().findFirst().orElse("");
            throw new IOException(reply.uri() + " answered with status " + reply.statusCode() + ". " + cure);
        }
        return reply.body();
    }
}
