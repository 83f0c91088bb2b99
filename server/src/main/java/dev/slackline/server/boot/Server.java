package dev.slackline.server.boot;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.server.broker.EmbeddedBroker;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.TopicSetup;
import dev.slackline.server.courier.Courier;
import dev.slackline.server.dashboard.Dashboard;
import dev.slackline.server.dashboard.Relay;
import dev.slackline.server.directory.Directory;
import dev.slackline.server.files.FileStore;
import dev.slackline.server.files.SweepVerticle;
import dev.slackline.server.hosting.Services;
import dev.slackline.server.http.Access;
import dev.slackline.server.http.HttpVerticle;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.metrics.Metrics;
import dev.slackline.server.session.SessionFactory;
import dev.slackline.server.stream.EditsVerticle;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.micrometer.MicrometerMetricsFactory;
import io.vertx.micrometer.MicrometerMetricsOptions;
import java.io.IOException;
import java.net.SocketException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A whole server in this process. It takes over the process's log, which goes to its data folder. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);
    private static final int READY_POLL_MS = 10;

    /** In the order in which they must be closed. */
    private final Deque<AutoCloseable> parts;

    private final URI url;
    private final String kafka;
    private final EditsVerticle edits;
    private final CountDownLatch closed = new CountDownLatch(1);

    private Server(Deque<AutoCloseable> parts, URI url, String kafka, EditsVerticle edits) {
        this.parts = parts;
        this.url = url;
        this.kafka = kafka;
        this.edits = edits;
    }

    /**
     * Returns once HTTP is served and Kafka takes requests. They are answered as soon as their sessions are restored.
     *
     * @throws IOException with a message for the user, if a port, the folder or the cluster cannot be used
     */
    public static Server start(ServerOptions options, SessionFactory factory) throws IOException {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            return assemble(options, factory, parts);
        } catch (IOException | RuntimeException e) {
            closeAll(parts);
            throw e;
        }
    }

    /** Such as {@code http://127.0.0.1:8080}. */
    public URI url() {
        return url;
    }

    /** The brokers' {@code HOST:PORT}. */
    public String kafka() {
        return kafka;
    }

    /** Waits until stored sessions are restored and served. Returns false if the server was closed first. */
    public boolean awaitReady() throws InterruptedException {
        while (!edits.isReady()) {
            if (closed.await(READY_POLL_MS, TimeUnit.MILLISECONDS)) {
                return false;
            }
        }
        return true;
    }

    public void awaitClose() throws InterruptedException {
        closed.await();
    }

    /** Sessions stay in Kafka, for the next start or for another server. */
    @Override
    public synchronized void close() {
        closeAll(parts);
        closed.countDown();
    }

    private static Server assemble(ServerOptions options, SessionFactory factory, Deque<AutoCloseable> parts)
            throws IOException {
        Path data = options.data().toAbsolutePath();
        parts.push(lock(data));
        try {
            parts.push(Logs.toFolder(data.resolve("logs")));
        } catch (FileSystemException e) {
            throw unwritable(data, e);
        }
        ServerLimits limits = options.limits();
        Heap.limitTo(limits.of(Limit.HEAP_PERCENT) / 100.0);
        ServerOptions.External kafka = startKafka(options, parts);
        Cluster cluster = connect(kafka);
        parts.push(cluster);
        TopicSetup.ensure(cluster);
        FileStore files = new FileStore(cluster, data.resolve("files"), limits.duration(Limit.UPLOAD_SECONDS));
        parts.push(files);
        Metrics metrics = new Metrics();
        parts.push(metrics);
        Directory directory = new Directory(cluster, metrics.sessions());
        parts.push(directory);
        Courier courier = new Courier(cluster);
        parts.push(courier);
        Vertx vertx = newVertx(metrics);
        parts.push(() -> vertx.close().await());

        EditsVerticle edits = new EditsVerticle(
                cluster,
                new Services(cluster, factory, files, metrics, limits),
                options.kafka() instanceof ServerOptions.Embedded);
        metrics.showReadiness(edits::isReady);
        Relay relay = new Relay(cluster, edits::look);
        parts.push(relay);
        HttpVerticle http = new HttpVerticle(
                options.access(),
                new HttpVerticle.Content(
                        kafka.advertised(),
                        directory,
                        files,
                        courier,
                        metrics,
                        edits::isReady,
                        new Dashboard(vertx, directory, relay, edits::isReady)),
                limits);
        listen(vertx, http, options.access());
        vertx.deployVerticle(new SweepVerticle(
                        files,
                        metrics.sessions()::partitions,
                        limits.duration(Limit.UPLOAD_SECONDS).dividedBy(4)))
                .await();
        String consumer = vertx.deployVerticle(edits).await();
        // The partitions must be handed back while Vert.x still runs their verticles.
        parts.push(() -> vertx.undeploy(consumer).await());
        return new Server(parts, http.url(), kafka.advertised(), edits);
    }

    private static ServerOptions.External startKafka(ServerOptions options, Deque<AutoCloseable> parts)
            throws IOException {
        if (!(options.kafka() instanceof ServerOptions.Embedded embedded)) {
            return (ServerOptions.External) options.kafka();
        }
        EmbeddedBroker broker = EmbeddedBroker.start(
                options.data().toAbsolutePath().resolve("kafka"),
                embedded.port(),
                embedded.syncs() ? EmbeddedBroker.SYNC_EACH_WRITE : Map.of());
        parts.push(broker);
        return new ServerOptions.External(broker.address(), broker.address(), Map.of());
    }

    private static Cluster connect(ServerOptions.External kafka) throws IOException {
        try {
            return new Cluster(kafka.brokers(), kafka.security());
        } catch (KafkaException e) {
            throw new IOException(
                    "Cannot use Kafka at " + kafka.brokers() + " (" + causeOf(e)
                            + "). Check --kafka and --kafka-config.",
                    e);
        }
    }

    private static void listen(Vertx vertx, HttpVerticle http, Access access) throws IOException {
        try {
            vertx.deployVerticle(http).toCompletionStage().toCompletableFuture().join();
        } catch (CompletionException e) {
            boolean bound = access.tlsKey() == null || e.getCause() instanceof SocketException;
            throw new IOException(
                    "Cannot listen on " + access + " (" + causeOf(e) + "). "
                            + (bound
                                    ? "Check --host, or choose another --port."
                                    : "Check that --tls-cert and --tls-key are PEM files, and the key is not encrypted."),
                    e);
        }
    }

    private static @Nullable String causeOf(Throwable failure) {
        return failure.getCause() == null ? failure.getMessage() : causeOf(failure.getCause());
    }

    private static FileChannel lock(Path data) throws IOException {
        FileChannel file;
        try {
            Path lock = Files.createDirectories(data).resolve("lock");
            file = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (FileSystemException e) {
            throw unwritable(data, e);
        }
        try {
            if (file.tryLock() != null) {
                return file;
            }
        } catch (OverlappingFileLockException e) {
            LOG.debug("This process holds the lock on {}", data, e);
        }
        file.close();
        throw new IOException("Another server is using " + data + ". Stop it, or choose another folder with --data.");
    }

    /** The JDK gives its commonest faults a class, and no words. */
    private static IOException unwritable(Path data, FileSystemException fault) {
        String reason = fault instanceof AccessDeniedException
                ? ": Permission denied"
                : fault instanceof FileAlreadyExistsException ? ": Not a directory" : "";
        return new IOException(
                "Cannot write to the data folder " + data + " (" + fault.getMessage() + reason
                        + "). Choose another with --data.",
                fault);
    }

    private static Vertx newVertx(Metrics metrics) {
        VertxOptions options = new VertxOptions()
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false))
                .setMetricsOptions(new MicrometerMetricsOptions()
                        .setEnabled(true)
                        .setRegistryName(UUID.randomUUID().toString()));
        return Vertx.builder()
                .with(options)
                .withMetrics(new MicrometerMetricsFactory(metrics.registry()))
                .build();
    }

    private static void closeAll(Deque<AutoCloseable> parts) {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the server did not close cleanly", e);
            }
        }
    }
}
