package dev.slackline.server.demo;

import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.session.SessionFactory;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** A server with its own broker on free ports, a generated design, and two clients that edit it in turn. */
public final class Demo implements AutoCloseable {
    private static final String SESSION = "demo";
    private static final String START = "start";

    private final PrintStream out;
    private final Path data;
    private final Server server;
    private final Encore encore;
    private final SyntheticDesign design = new SyntheticDesign(64, 4, 12, 1);

    public Demo(SessionFactory sessions, PrintStream out) throws IOException {
        this.out = out;
        encore = new Encore(out);
        data = Files.createTempDirectory("slackline-demo");
        server = Server.start(ServerOptions.embedded(data, 0, 0), sessions);
    }

    public void play() throws InterruptedException {
        server.awaitReady();
        URI url = server.url();
        out.println("Kafka is on " + server.kafka() + ", and the dashboard on " + url);
        try (Channel placer = open(SESSION, "itr")) {
            placer.apply(new Op.Checkpoint(START));
            out.println("Opened " + design.cellCount() + " placed cells: "
                    + Placer.describe(placer.opened().setup()));
            new Placer(placer, out).run();
        }
        try (Channel generator = Client.connect(url).attach(SESSION)) {
            new TestGenerator(generator, out, new Random(1)).run();
        }
    }

    private Channel open(String session, String analysis) {
        List<DesignFile> files = design.files().stream()
                .map(file -> new DesignFile(file.name(), file.content()::open))
                .toList();
        return Client.connect(server.url()).open(session, files, Map.of("analysis", analysis));
    }

    /** Goes on editing, and returns when the server is closed. */
    public void serveOn() throws InterruptedException {
        Random forPlacer = new Random(1);
        Random forGenerator = new Random(1);
        Channel placer = Client.connect(server.url()).attach(SESSION);
        placer.apply(new Op.Rollback(START), new Op.DropCheckpoint(START));
        encore.repeat(placer, (session, pace) -> new Placer(session, out).shakeAndRepair(forPlacer, pace));
        encore.repeat(
                open("atpg", "itr"), (session, pace) -> new TestGenerator(session, out, forGenerator).runSlowly(pace));
        open("sandbox", "itr").close();
        out.println("Open " + server.url()
                + " to watch the sessions demo and atpg, or to run jobs on sandbox. Ctrl-C stops.");
        server.awaitClose();
    }

    @Override
    public synchronized void close() {
        encore.stop();
        server.close();
        if (!Files.exists(data)) {
            return;
        }
        try (Stream<Path> paths = Files.walk(data)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot remove " + data, e);
        }
    }
}
