package dev.slackline.server.http;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.net.URI;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Who may call the server over HTTP, and where.
 *
 * @param host the address to listen on
 * @param allowedHosts the names by which it may be called, beside {@code localhost} and any IP address
 * @param tlsCertificate a PEM file, given with {@code tlsKey} for HTTPS
 */
public record Access(
        String host,
        int port,
        @Nullable String token,
        Set<String> allowedHosts,
        @Nullable Path tlsCertificate,
        @Nullable Path tlsKey) {
    public static final String LOOPBACK = "127.0.0.1";

    private static final int LEAST_TOKEN_LENGTH = 16;

    /** Throws {@link InputException} for a combination that would be unsafe. */
    public Access {
        if (token == null && !isLoopback(host)) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "To listen on " + host + " the server needs a token. Give --token-file, or set SLACKLINE_TOKEN.");
        }
        if (token != null && (token.length() < LEAST_TOKEN_LENGTH || !token.matches("[!-~]+"))) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "The token must be at least " + LEAST_TOKEN_LENGTH
                            + " ASCII characters, with no spaces. Make one with `openssl rand -hex 32`.");
        }
        if ((tlsCertificate == null) != (tlsKey == null)) {
            throw new InputException(Refusal.BAD_FIELD, "HTTPS needs both --tls-cert and --tls-key.");
        }
        allowedHosts = allowedHosts.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** With no token. Port 0 stands for any free one. */
    public static Access onLoopback(int port) {
        return new Access(LOOPBACK, port, null, Set.of(), null, null);
    }

    /** By its spelling, since what a name resolves to can change. */
    private static boolean isLoopback(String host) {
        return host.matches("localhost|::1|127(\\.\\d{1,3}){3}");
    }

    /** Where this machine reaches the server. */
    public URI url(int actualPort) {
        String reachable =
                host.equals("0.0.0.0") || host.equals("::") ? LOOPBACK : host.contains(":") ? "[" + host + "]" : host;
        return URI.create((tlsKey == null ? "http" : "https") + "://" + reachable + ":" + actualPort);
    }

    /** Shows no secret. */
    @Override
    public String toString() {
        return url(port).toString();
    }
}
