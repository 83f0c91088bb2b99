package dev.slackline.server.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.wire.KafkaSecurity;
import dev.slackline.server.broker.EmbeddedBroker;
import dev.slackline.server.http.Access;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.TallyFactory;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A server with a token and HTTPS, on a broker that demands TLS and SASL. */
@Timeout(120)
class SecuredServerTest {
    private static final String TOKEN = "token-for-this-test-only";
    private static final String PASSWORD = "password-for-this-test-only";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"timer\" password=\"" + PASSWORD
                    + "\"";

    @TempDir
    static Path folder;

    private static KeyStore keys;
    private static Path certificate;
    private static EmbeddedBroker broker;
    private static Map<String, String> security;
    private static Server server;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        Logs.keepOffTerminal();
        Path store = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        assertThat(new ProcessBuilder(
                                keytool,
                                "-genkeypair",
                                "-alias",
                                "own",
                                "-keyalg",
                                "RSA",
                                "-dname",
                                "CN=test",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                store.toString(),
                                "-storepass",
                                PASSWORD)
                        .start()
                        .waitFor())
                .isZero();
        keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
        certificate = pem("CERTIFICATE", keys.getCertificate("own").getEncoded());
        Path key = pem("PRIVATE KEY", keys.getKey("own", PASSWORD.toCharArray()).getEncoded());
        broker = EmbeddedBroker.start(
                folder.resolve("kafka"),
                0,
                Map.of(
                        "listener.security.protocol.map",
                        "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "sasl.mechanism.inter.broker.protocol",
                        "PLAIN",
                        "listener.name.clients.plain.sasl.jaas.config",
                        LOGIN + " user_timer=\"" + PASSWORD + "\";",
                        "ssl.keystore.location",
                        store.toString(),
                        "ssl.keystore.password",
                        PASSWORD,
                        "ssl.truststore.type",
                        "PEM",
                        "ssl.truststore.location",
                        certificate.toString()));
        security = KafkaSecurity.read(settings(LOGIN + ";"));
        Access access = new Access(Access.LOOPBACK, 0, TOKEN, Set.of("Timing.Example"), certificate, key);
        server = Server.start(
                new ServerOptions(
                        folder.resolve("data"),
                        access,
                        new ServerOptions.External(broker.address(), broker.address(), security),
                        ServerLimits.USUAL),
                new TallyFactory());
        server.awaitReady();
    }

    @AfterAll
    static void stop() {
        server.close();
        broker.close();
    }

    private static Path pem(String kind, byte[] content) throws IOException {
        return Files.writeString(
                folder.resolve(kind + ".pem"),
                "-----BEGIN " + kind + "-----\n" + Base64.getMimeEncoder().encodeToString(content) + "\n-----END "
                        + kind + "-----\n");
    }

    private static Path settings(String login) throws IOException {
        return Files.writeString(
                Files.createTempFile(folder, "kafka", ".properties"),
                "\uFEFFsecurity.protocol=SASL_SSL \r\nsasl.mechanism=PLAIN\r\nssl.truststore.type=PEM\r\nssl.truststore.location="
                        + certificate + "\r\nsasl.jaas.config=" + login);
    }

    private static Client connect(String token, Path trusted, Map<String, String> kafka) {
        return Client.connect(server.url(), Duration.ofSeconds(20), new Credentials(token, trusted, kafka));
    }

    /** The JDK's client will not send a Host header of the caller's choosing. */
    private static String get(String route, String... headers) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        try (Socket socket = tls.getSocketFactory()
                .createSocket(Access.LOOPBACK, server.url().getPort())) {
            socket.getOutputStream()
                    .write(("GET " + route + " HTTP/1.1\r\nConnection: close\r\n" + String.join("\r\n", headers)
                                    + "\r\n\r\n")
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void aClientWithEveryCredentialIsServedAndNoSecretIsShown() throws Exception {
        try (Channel session =
                connect(TOKEN, certificate, security).open("../up/a b", TallyFactory.design("plain"), Map.of())) {
            assertThat(session.apply(new Op.MakeNet("a")).revision()).isEqualTo(1);
        }

        String[] headers = {"Host: localhost", "Authorization: Bearer " + TOKEN};
        assertThat(get("/sessions/..%2Fup%2Fa%20b", headers)).contains("\"session\":\"../up/a b\",\"revision\":1");
        assertThat(get("/metrics", headers)).contains("slackline_sessions").doesNotContain(TOKEN, PASSWORD);
        assertThat(folder.resolve("data/logs/server.0.log"))
                .content(UTF_8)
                .contains("Took over")
                .doesNotContain(TOKEN, PASSWORD);
    }

    @Test
    void aClientThatLacksOneIsToldWhich() throws IOException {
        Map<String, String> wrong = KafkaSecurity.read(settings(LOGIN.replace(PASSWORD, "wrong") + ";"));

        assertThatThrownBy(() -> connect(TOKEN, null, security)).hasMessageContaining("SLACKLINE_CA_CERT");
        assertThatThrownBy(() -> connect(null, certificate, security))
                .hasMessageContainingAll("401", "SLACKLINE_TOKEN");
        assertThatThrownBy(() -> connect(TOKEN, certificate, wrong).attach("any"))
                .hasMessageContainingAll("Authentication failed", "SLACKLINE_KAFKA_CONFIG");
    }

    @ParameterizedTest
    @CsvSource({
        "/health/ready, 127.0.0.1:1, , , 200",
        "/metrics, 127.0.0.1:1, , , 401",
        "/sessions, localhost, , " + TOKEN + "x, 401",
        "/sessions, timing.example:8080, https://timing.example:8080, " + TOKEN + ", 200",
        "/sessions, [::1]:8080, , " + TOKEN + ", 200",
        "/sessions/none, localhost, , " + TOKEN + ", 404",
        "/health/ready, other.example, , , 403",
        "/sessions, localhost.other.example, , " + TOKEN + ", 403",
        "/sessions, localhost:8080, https://localhost:9090, " + TOKEN + ", 403",
        "/sessions, localhost, null, " + TOKEN + ", 403"
    })
    void hostOriginAndTokenAreChecked(String route, String host, String origin, String token, int status)
            throws Exception {
        String headers = "Host: " + host + (origin == null ? "" : "\r\nOrigin: " + origin)
                + (token == null ? "" : "\r\nAuthorization: Bearer " + token);

        assertThat(get(route, headers)).startsWith("HTTP/1.1 " + status);
    }

    @Test
    void anUnsafeOrBrokenSettingStopsServeWithoutShowingASecret() throws IOException {
        Map<List<String>, String> cures = Map.of(
                List.of("--host=0.0.0.0"), "needs a token",
                List.of("--token-file=" + Files.writeString(folder.resolve("short"), "short\n")), "at least 16",
                List.of("--tls-cert=" + certificate), "both --tls-cert and --tls-key",
                List.of("--kafka=" + broker.address(), "--kafka-config=" + settings(LOGIN.replace("password=", ""))),
                        "end with a semicolon",
                List.of("--kafka=" + broker.address(), "--kafka-config=" + settings(LOGIN + ";\nacks=0")),
                        "acks is no security.");
        cures.forEach((options, cure) -> {
            Invocation serve = Invocation.of(
                    "",
                    Stream.concat(Stream.of("serve", "--data=" + folder.resolve("unused")), options.stream())
                            .toArray(String[]::new));

            assertThat(serve.status()).isEqualTo(2);
            assertThat(serve.err()).contains(cure).doesNotContain(PASSWORD);
        });
    }
}
