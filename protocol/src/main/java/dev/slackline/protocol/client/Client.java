package dev.slackline.protocol.client;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.Routes;
import dev.slackline.protocol.wire.SessionNames;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A Slackline server. Any thread may call it. It holds nothing that needs closing; the channels and subscriptions that
 * it makes do.
 *
 * <p>Every method throws {@link ClientException} if the server cannot be reached, and {@link RejectedException} if the
 * server refuses.
 */
public final class Client {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(15);

    private final ServerHttp http;
    private final Duration timeout;
    private final Routes.ClusterReply cluster;

    private final Credentials credentials;

    private Client(URI server, Duration timeout, Credentials credentials) {
        this.http = new ServerHttp(server, timeout, credentials);
        this.credentials = credentials;
        this.timeout = timeout;
        this.cluster = http.cluster();
    }

    /** Connects with a time-out of 15 minutes and {@link Credentials#fromEnvironment}. */
    public static Client connect(URI server) {
        return connect(server, DEFAULT_TIMEOUT);
    }

    /** Connects with {@link Credentials#fromEnvironment}. */
    public static Client connect(URI server, Duration timeout) {
        return connect(server, timeout, Credentials.fromEnvironment());
    }

    /**
     * Asks the server where its brokers are.
     *
     * @param server such as {@code http://127.0.0.1:8080}
     * @param timeout how long requests may wait with no answer and no progress of a job. A server that is out of reach is given up on
     *     after 30 seconds, if that is sooner. Requests are sent again after a quarter of it, or 15 seconds, and apply once.
     * @throws IllegalArgumentException if the URL is not HTTP or the time-out is not positive
     */
    public static Client connect(URI server, Duration timeout, Credentials credentials) {
        if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("The time-out must be positive, not " + timeout + ".");
        }
        return new Client(server, timeout, credentials);
    }

    /**
     * Uploads the files and opens a session on them.
     *
     * @param name {@code null} for a session with a made-up name, which ends when the channel is closed
     * @param settings one that names a file, such as {@code min_lib}, holds the name of one of {@code files}
     * @throws UncheckedIOException if a file cannot be read
     */
    public RemoteSession open(@Nullable String name, List<DesignFile> files, Map<String, String> settings) {
        String session = name == null ? "temp-" + UUID.randomUUID() : checked(name);
        Lifecycle.Open open =
                new Lifecycle.Open(null, files.stream().map(http::upload).toList(), settings);
        Link link = link(session, null);
        return new RemoteSession(link, greet(link, Lifecycle.OPEN, open), name == null);
    }

    /** Makes a channel to a session that is open. */
    public RemoteSession attach(String name) {
        Link link = link(name, null);
        return new RemoteSession(link, greet(link, Lifecycle.ATTACH, new Lifecycle.Plain(null)), false);
    }

    /**
     * Passes a session's events to a listener, whoever caused them, in order and on one thread. The first is an
     * {@link Event.Opened} with the present state, and results are {@link Result.Untyped}.
     */
    public Subscription follow(String name, Consumer<Event> listener) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        AtomicBoolean attached = new AtomicBoolean();
        Link link = link(name, json -> {
            Event event = Answers.decode(json, null);
            if (event instanceof Event.Opened) {
                attached.set(true);
            }
            if (attached.get() && !done.isDone() && !event.duplicate()) {
                listener.accept(event);
            }
            if (event instanceof Event.Closed) {
                done.complete(null);
            }
        });
        greet(link, Lifecycle.ATTACH, new Lifecycle.Plain(null));
        return new Subscription(link, done);
    }

    /** The open sessions of every server on the cluster, sorted by name. */
    public List<SessionStatus> sessions() {
        return http.sessions();
    }

    /** Ends a session, after the requests that Kafka has already taken for it. */
    public void closeSession(String name) {
        try (Link link = link(name, null)) {
            Answers.expect(command(link, Lifecycle.CLOSE, new Lifecycle.Plain(null)), Event.Closed.class);
        }
    }

    private Link link(String name, @Nullable Consumer<byte[]> observer) {
        return new Link(checked(name), cluster, credentials.kafka(), new Watchdog(http, timeout), observer);
    }

    private static String checked(String name) {
        if (!SessionNames.isValid(name)) {
            throw new RejectedException(SessionNames.BAD_NAME);
        }
        return name;
    }

    private static Event.Opened greet(Link link, String command, Object body) {
        try {
            return Answers.expect(command(link, command, body), Event.Opened.class);
        } catch (RuntimeException e) {
            link.close();
            throw e;
        }
    }

    private static Event command(Link link, String command, Object body) {
        return Answers.decode(Answers.await(link.send(command, Json.write(body))), null);
    }
}
