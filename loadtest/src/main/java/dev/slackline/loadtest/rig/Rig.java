package dev.slackline.loadtest.rig;

import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.wire.Routes;
import dev.slackline.server.cli.Main;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;

/** The servers under test and their brokers. Once they are up, any thread may call it. Closing ends all it started. */
public final class Rig implements AutoCloseable {
    /** What the broker and the echo print when they are up. */
    static final String READY = "Ready for the load test";

    private static final String LOOPBACK = "127.0.0.1";
    private static final int POLL_MS = 20;
    private static final int ADMIN_SECONDS = 30;

    @FunctionalInterface
    private interface Condition {
        boolean holds() throws IOException, InterruptedException;
    }

    private final Path folder;
    private final String heap;
    private final Duration patience;
    private final List<Child> children = new CopyOnWriteArrayList<>();
    private final List<Child> ownServers = new ArrayList<>();
    private final List<ServerRoutes> servers = new ArrayList<>();
    private final List<String> ownTopics = new CopyOnWriteArrayList<>();
    private final Set<Integer> ports = new HashSet<>();
    private Brokers brokers = new Brokers("", Credentials.NOTHING);
    private int partitions;
    private boolean closed;

    /** Takes the heap of each process as {@code -Xmx} does. */
    public Rig(Path folder, String heap, Duration patience) {
        this.folder = folder;
        this.heap = heap;
        this.patience = patience;
    }

    public void useRunning(URI url, Credentials credentials) throws IOException, InterruptedException {
        servers.add(new ServerRoutes(url, credentials));
        findBrokers(credentials);
    }

    public void startEmbedded() throws IOException, InterruptedException {
        startServers(1, "--kafka-port", Integer.toString(freePort()));
    }

    public void startCluster(int count) throws IOException, InterruptedException {
        int port = freePort();
        Child broker = start("broker", BrokerProcess.class, Integer.toString(port));
        await("The broker", () -> broker.output().contains(READY));
        startServers(count, "--kafka", LOOPBACK + ":" + port);
    }

    private void startServers(int count, String kafkaOption, String kafka) throws IOException, InterruptedException {
        for (int index = 1; index <= count; index++) {
            String port = Integer.toString(freePort());
            ownServers.add(
                    start("server" + index, Main.class, "serve", "--port", port, "--data", "data", kafkaOption, kafka));
            servers.add(new ServerRoutes(URI.create("http://" + LOOPBACK + ":" + port), Credentials.NOTHING));
        }
        await("A server", this::isReady);
        findBrokers(Credentials.NOTHING);
    }

    private void findBrokers(Credentials credentials) throws IOException, InterruptedException {
        Routes.ClusterReply cluster = firstServer().cluster();
        brokers = new Brokers(cluster.kafka(), credentials);
        partitions = cluster.partitions();
    }

    /** Makes the two topics, of one partition each, and starts an echo between them. */
    public void startEcho(String from, String to) throws IOException, InterruptedException {
        try (Admin admin = brokers.admin()) {
            for (String topic : List.of(from, to)) {
                NewTopic wanted = new NewTopic(topic, Optional.of(1), Optional.empty());
                finish(
                        "create the topic " + topic,
                        admin.createTopics(List.of(wanted)).all());
                ownTopics.add(topic);
            }
        }
        Child echo = start("echo", EchoProcess.class, brokers.address(), from, to);
        await("The echo", () -> echo.output().contains(READY));
    }

    public Brokers brokers() {
        return brokers;
    }

    public int partitions() {
        return partitions;
    }

    public ServerRoutes firstServer() {
        return servers.get(0);
    }

    public int serverCount() {
        return servers.size();
    }

    /** Kills a server that this rig started, and returns {@link System#nanoTime} at its restart. */
    public long killAndRestart(int server) throws IOException {
        return ownServers.get(server).killAndRestart();
    }

    /** Returns when the first server's HTTP port answers, ready or not. */
    public void awaitHttp() throws IOException, InterruptedException {
        await("The server's HTTP port", () -> firstServer().health().isPresent());
    }

    public boolean isReady() throws InterruptedException {
        for (ServerRoutes server : servers) {
            if (!server.isReady()) {
                return false;
            }
        }
        return true;
    }

    /**
     * A server's live heap, if it can be read now.
     *
     * @param collect whether to force a collection first, in a server that this rig started. Left alone, G1 may not
     *     look at its old generation for a whole run
     */
    public OptionalDouble liveHeapBytes(int server, boolean collect) throws IOException, InterruptedException {
        if (collect && !ownServers.isEmpty() && !ownServers.get(server).collectGarbage(servers.get(server))) {
            return OptionalDouble.empty();
        }
        return servers.get(server).liveHeapBytes();
    }

    /** Throws if a process has ended by itself. */
    public void checkAlive() throws IOException {
        for (Child child : children) {
            child.checkAlive();
        }
    }

    private synchronized Child start(String name, Class<?> main, String... arguments) throws IOException {
        if (closed) {
            throw new IOException("The load test is stopping.");
        }
        Child child = new Child(folder.resolve(name), heap, brokers.credentials(), main, List.of(arguments));
        children.add(child);
        return child;
    }

    private void await(String what, Condition condition) throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (!condition.holds()) {
            checkAlive();
            if (System.nanoTime() - start > patience.toNanos()) {
                throw new IOException(what + " was not up in " + patience.toSeconds()
                        + " s. Allow more with --patience, or keep its logs with --keep.");
            }
            Thread.sleep(POLL_MS);
        }
    }

    /** Below the ephemeral range, where an outgoing connection could take the port while its server is down. */
    private int freePort() throws IOException {
        for (int attempt = 0; attempt < 100; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
            if (ports.add(port) && isFree(port)) {
                return port;
            }
        }
        throw new IOException("Found no free port from 20000 to 32000. Start a server, and name it with --server.");
    }

    private static boolean isFree(int port) throws IOException {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            return probe.isBound();
        } catch (BindException taken) {
            return false;
        }
    }

    private static void finish(String what, KafkaFuture<Void> call) throws IOException {
        try {
            call.get(ADMIN_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException("Cannot " + what + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Interrupted while trying to " + what + ".", e);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        children.forEach(Child::close);
        if (ownServers.isEmpty() && !ownTopics.isEmpty()) {
            try (Admin admin = brokers.admin()) {
                finish(
                        "delete the topics " + ownTopics,
                        admin.deleteTopics(ownTopics).all());
            }
        }
    }
}
