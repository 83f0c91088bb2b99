package dev.slackline.server.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.client.Client;
import dev.slackline.server.broker.EmbeddedBroker;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.testing.Child;
import dev.slackline.server.testing.Eventually;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.Scrape;
import dev.slackline.server.testing.TallyFactory;
import dev.slackline.server.testing.TallySession;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A broker and two servers, each a process, meet every fault in turn while requests flow. */
@Timeout(420)
class ClusterFaultsTest {
    /** One on each partition, so that both servers have some. */
    private static final Collection<String> SESSIONS = IntStream.range(0, 100)
            .mapToObj(i -> "s" + i)
            .collect(Collectors.toMap(Cluster::partitionOf, name -> name, (first, other) -> first))
            .values();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final List<Child> children = new ArrayList<>();
    private final List<String> nets = new CopyOnWriteArrayList<>();
    private ForeignClient foreign;
    private volatile boolean sending = true;

    /** A broker alone, given its folder and port. */
    static final class Broker {
        private Broker() {}

        public static void main(String[] args) throws IOException, InterruptedException {
            Logs.keepOffTerminal();
            System.out.println(EmbeddedBroker.start(Path.of(args[0]), Integer.parseInt(args[1]))
                    .address());
            Thread.currentThread().join();
        }
    }

    @AfterEach
    void stop() {
        sending = false;
        children.forEach(Child::kill);
        foreign.close();
    }

    private Child child(Class<?> main, String... arguments) throws IOException {
        children.add(new Child(folder, "384m", main, arguments));
        return children.get(children.size() - 1);
    }

    private Child server(String name, String kafka) throws IOException {
        return child(
                TallyFactory.class,
                "serve",
                "--port=0",
                "--kafka=" + kafka,
                "--data=" + folder.resolve(name),
                "--limit=journal_bytes=64k");
    }

    private static URI url(String serving) {
        return URI.create(serving.split("[ ,]", -1)[2]);
    }

    /** Until every session has answered a request that is sent from now on. */
    private void awaitService() throws Exception {
        String net = "n" + nets.size();
        for (String session : SESSIONS) {
            foreign.eventsUntil(session, net);
        }
    }

    private static void awaitSharing(URI server) throws Exception {
        Eventually.get(() -> Scrape.value(server, "slackline_partitions"), count -> count == Cluster.PARTITIONS / 2);
    }

    @Test
    void nothingIsLostOrRepeated() throws Exception {
        Child broker = child(Broker.class, folder.resolve("kafka").toString(), Integer.toString(Child.freePort()));
        String kafka = broker.start();
        foreign = new ForeignClient(kafka);
        Child first = server("first", kafka);
        Child second = server("second", kafka);
        URI firstUrl = url(first.start());
        SESSIONS.forEach(name -> Client.connect(firstUrl)
                .open(name, TallyFactory.design("plain"), Map.of())
                .close());
        CompletableFuture<Void> traffic = CompletableFuture.runAsync(() -> {
            while (sending && nets.size() < 10_000) {
                String net = "n" + nets.size();
                SESSIONS.forEach(name -> foreign.sendAstray(name, ForeignClient.makeNet(net)));
                nets.add(net);
                LockSupport.parkNanos(40_000_000);
            }
        });

        URI secondUrl = url(second.start());
        awaitSharing(secondUrl);
        Eventually.get(() -> Client.connect(secondUrl).sessions().size(), count -> count == SESSIONS.size());
        awaitService();

        first.signal("STOP");
        awaitService();
        first.signal("CONT");
        awaitSharing(secondUrl);
        awaitService();

        broker.kill();
        broker.start();
        awaitService();

        second.kill();
        awaitService();
        awaitSharing(url(second.start()));

        first.terminate();
        awaitService();

        sending = false;
        traffic.get();
        for (String name : SESSIONS) {
            List<Event> events = foreign.eventsUntil(name, nets.get(nets.size() - 1));
            assertThat(events.stream().skip(1).map(Event::id).toList()).as(name).isEqualTo(nets);
            assertThat(((Event.Applied) events.get(nets.size())).setup().worstSlack())
                    .isEqualTo(TallySession.digest(nets));
        }
    }
}
