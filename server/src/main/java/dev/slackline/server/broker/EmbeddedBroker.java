package dev.slackline.server.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;

/** One KRaft node, both broker and controller, on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    /** Settings under which what has been acknowledged survives a power cut. */
    public static final Map<String, String> SYNC_EACH_WRITE = Map.of("log.flush.interval.messages", "1");

    private static final String LOOPBACK = "127.0.0.1";

    private final KraftNode node;
    private final String address;

    private EmbeddedBroker(KraftNode node, String address) {
        this.node = node;
        this.address = address;
    }

    /** Starts on the folder's data, if it has any. Port 0 stands for any free port. */
    public static EmbeddedBroker start(Path folder, int port) throws IOException {
        return start(folder, port, Map.of());
    }

    /** Takes broker settings that replace the usual ones. Its listener for clients is named {@code CLIENTS}. */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> settings) throws IOException {
        Files.createDirectories(folder);
        Path logs = folder.toAbsolutePath().resolve("logs");
        if (logs.toString().contains(",")) {
            throw new IOException("Kafka cannot keep its data under " + folder + ": choose a path with no comma.");
        }
        String address;
        Properties config;
        // Both probes are held at once so that they differ. Kafka's own report of a taken port comes late and is vague.
        try (ServerSocket clients = probe(port);
                ServerSocket controller = probe(0)) {
            address = LOOPBACK + ":" + clients.getLocalPort();
            config = config(logs, address, LOOPBACK + ":" + controller.getLocalPort());
        }
        config.putAll(settings);
        KraftNode node = null;
        try {
            if (!Files.exists(logs.resolve("meta.properties"))) {
                format(folder.resolve("broker.properties"), config);
            }
            node = new KraftNode(config);
            node.start();
            return new EmbeddedBroker(node, address);
        } catch (InterruptedException | ExecutionException | RuntimeException e) {
            if (node != null) {
                node.close();
            }
            throw new IOException("The embedded broker did not start in " + folder + ": " + e.getMessage(), e);
        }
    }

    /** {@code HOST:PORT}, for clients. */
    public String address() {
        return address;
    }

    @Override
    public void close() {
        node.close();
    }

    private static ServerSocket probe(int port) throws IOException {
        try {
            return new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        } catch (IOException e) {
            throw new IOException(
                    "The broker cannot listen on port " + port + " (" + e.getMessage()
                            + "). Choose another with --kafka-port.",
                    e);
        }
    }

    private static void format(Path file, Properties config) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            config.store(out, null);
        }
        String[] arguments = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file, "--ignore-formatted"};
        ByteArrayOutputStream report = new ByteArrayOutputStream();
        int status = StorageTool.execute(arguments, new PrintStream(report, true, UTF_8));
        Files.delete(file);
        if (status != 0) {
            throw new IOException("Cannot format the broker's storage: " + report.toString(UTF_8));
        }
    }

    private static Properties config(Path logs, String clients, String controller) {
        Properties config = new Properties();
        config.setProperty("process.roles", "broker,controller");
        config.setProperty("node.id", "1");
        config.setProperty("controller.quorum.voters", "1@" + controller);
        config.setProperty("listeners", "CLIENTS://" + clients + ",CONTROLLER://" + controller);
        config.setProperty("advertised.listeners", "CLIENTS://" + clients);
        config.setProperty("inter.broker.listener.name", "CLIENTS");
        config.setProperty("controller.listener.names", "CONTROLLER");
        config.setProperty("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        config.setProperty("log.dirs", logs.toString());
        config.setProperty("auto.create.topics.enable", "false");

        // Kafka's defaults for its own topics assume three brokers.
        config.setProperty("offsets.topic.replication.factor", "1");
        config.setProperty("offsets.topic.num.partitions", "1");
        config.setProperty("transaction.state.log.replication.factor", "1");
        config.setProperty("transaction.state.log.min.isr", "1");
        config.setProperty("transaction.state.log.num.partitions", "1");

        config.setProperty("broker.session.timeout.ms", KraftNode.NEVER_FENCED);
        config.setProperty("broker.heartbeat.interval.ms", "250");
        config.setProperty("group.initial.rebalance.delay.ms", "0");
        // Transactions follow each other at once, and each must wait for the markers of the one before.
        config.setProperty("add.partitions.to.txn.retry.backoff.ms", "1");

        // Trimmed records leave the disk at the next check.
        config.setProperty("log.retention.check.interval.ms", "30000");
        // The heap is for designs.
        config.setProperty("log.cleaner.dedupe.buffer.size", "2097152");
        return config;
    }
}
