package dev.slackline.protocol.client;

import dev.slackline.protocol.wire.KafkaSecurity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a client needs for a server that is secured.
 *
 * @param token the server's bearer token
 * @param trustedCertificates a PEM file to trust for HTTPS, in place of the JDK's authorities
 * @param kafka Kafka's TLS and SASL settings for clients
 */
public record Credentials(@Nullable String token, @Nullable Path trustedCertificates, Map<String, String> kafka) {
    public static final Credentials NOTHING = new Credentials(null, null, Map.of());

    public static final String TOKEN_VARIABLE = "SLACKLINE_TOKEN";
    public static final String CERTIFICATES_VARIABLE = "SLACKLINE_CA_CERT";
    public static final String KAFKA_VARIABLE = "SLACKLINE_KAFKA_CONFIG";

    public Credentials {
        kafka = Map.copyOf(kafka);
        if (token != null && !token.matches("[!-~]+")) {
            throw new IllegalArgumentException("A token is made of ASCII letters, digits and marks, with no spaces.");
        }
    }

    /**
     * From {@code SLACKLINE_TOKEN}, and the files that {@code SLACKLINE_CA_CERT} and {@code SLACKLINE_KAFKA_CONFIG} name.
     *
     * @throws ClientException if one cannot be used
     */
    public static Credentials fromEnvironment() {
        String certificates = variable(CERTIFICATES_VARIABLE);
        String kafka = variable(KAFKA_VARIABLE);
        try {
            return new Credentials(
                    variable(TOKEN_VARIABLE),
                    certificates == null ? null : Path.of(certificates),
                    kafka == null ? Map.of() : KafkaSecurity.read(Path.of(kafka)));
        } catch (IOException e) {
            throw new ClientException(KAFKA_VARIABLE + ": " + e.getMessage(), e);
        } catch (IllegalArgumentException e) {
            throw new ClientException(TOKEN_VARIABLE + ": " + e.getMessage(), e);
        }
    }

    private static @Nullable String variable(String name) {
        String value = System.getenv(name);
        return value == null || value.isBlank() ? null : value.strip();
    }

    /** Shows no secret. */
    @Override
    public String toString() {
        return "Credentials";
    }
}
