package dev.slackline.server.broker;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer$;
import kafka.server.Server$;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * Kafka's controller and broker in one process, started apart.
 *
 * <p>After a crash the metadata still shows the dead broker as every partition's leader. A broker that starts on that
 * takes up the transactions that were half committed. When the controller then fences the dead one, their partitions
 * have no leader, and Kafka 4.4 takes them for deleted and drops their markers for good. So the dead broker is removed
 * before the new one starts, and a live one is never fenced: see {@link #NEVER_FENCED}.
 */
final class KraftNode implements AutoCloseable {
    /** As {@code broker.session.timeout.ms}. The two share a process, so a silence is only ever a pause of both. */
    static final String NEVER_FENCED = Integer.toString(Integer.MAX_VALUE);

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);
    private static final int POLL_MS = 20;

    private final ControllerServer controller;
    private final BrokerServer broker;
    private final int id;

    KraftNode(Properties properties) {
        KafkaConfig config = KafkaConfig.fromProps(properties, false);
        var storage = KafkaRaftServer$.MODULE$.initializeLogDirs(config, LoggerFactory.getLogger(KraftNode.class), "");
        SharedServer shared = new SharedServer(
                config,
                storage._1(),
                Time.SYSTEM,
                Server$.MODULE$.initializeMetrics(
                        config, Time.SYSTEM, storage._1().clusterId().orElseThrow()),
                CompletableFuture.completedFuture(
                        QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
                List.of(),
                new StandardFaultHandlerFactory(),
                ServerSocketFactory.INSTANCE);
        id = config.nodeId();
        broker = new BrokerServer(shared);
        controller = new ControllerServer(shared, KafkaRaftServer$.MODULE$.configSchema(), storage._2());
    }

    void start() throws InterruptedException, ExecutionException {
        controller.startup();
        await(
                "start",
                () -> controller.controller().isActive()
                        && !controller.metadataCache().currentImage().isEmpty());
        if (controller.metadataCache().hasAliveBroker(id)) {
            controller
                    .controller()
                    .unregisterBroker(
                            new ControllerRequestContext(null, KafkaPrincipal.ANONYMOUS, OptionalLong.empty()), id)
                    .get();
            await(
                    "remove the broker that ran before",
                    () -> !controller.metadataCache().hasAliveBroker(id));
        }
        broker.startup();
    }

    private static void await(String toDo, BooleanSupplier done) throws InterruptedException {
        for (long start = System.nanoTime(); !done.getAsBoolean(); Thread.sleep(POLL_MS)) {
            if (System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
                throw new IllegalStateException("its controller did not " + toDo);
            }
        }
    }

    @Override
    public void close() {
        broker.shutdown();
        controller.shutdown();
    }
}
