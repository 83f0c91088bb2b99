package dev.slackline.loadtest.dashboard;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.programs.Programs;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.session.TimingSessionFactory;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the table of docs/dashboard.md. Server, placer and pages share this process. */
@Command(name = "dashboard", description = "Measures what the dashboard costs a session.")
public final class DashboardStudy implements Callable<Integer> {
    private static final String SESSION = "study";
    private static final int IN_FLIGHT = 4096;
    private static final int MOST_MOVED = 20_000;

    /** Who looks. */
    private record Audience(String name, int onDie, int onOverview, boolean reads) {}

    private static final List<Audience> AUDIENCES = List.of(
            new Audience("None", 0, 0, true),
            new Audience("One on the overview", 0, 1, true),
            new Audience("One on the die", 1, 0, true),
            new Audience("Eight on each", 8, 8, true),
            new Audience("Eight that ask and never read", 8, 0, false));

    @Parameters(paramLabel = "FILE", description = "A placed design; by default a generated one.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--rows", description = "Of the generated design, which has 53 cells in each.")
    private int rows = 320;

    @Option(names = "--seconds", description = "For each audience in each round.")
    private int seconds = 5;

    @Option(names = "--rounds", description = "Audiences take turns, so that they share the machine's moods.")
    private int rounds = 4;

    @Option(names = "--moves", description = "In each request.")
    private int moves = 1;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of the session.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--linger", description = "For how many seconds to stream on afterwards, for a real browser.")
    private int linger;

    private final Random random = new Random(1);
    private List<Op.Move> homes = List.of();

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<SourceFile> sources = files.isEmpty()
                ? new SyntheticDesign(rows, 4, 12, 1).files()
                : files.stream().map(SourceFile::of).toList();
        homes = homes(Analysis.open(sources, Settings.parse(Map.of()), LibraryCache.NONE)
                .design());
        try (Programs scratch = Programs.inNewFolder();
                Server server = Server.start(
                        ServerOptions.embedded(scratch.folder(), 0, 0), new TimingSessionFactory(LibraryCache.NONE))) {
            server.awaitReady();
            List<DesignFile> uploads = sources.stream()
                    .map(file -> new DesignFile(file.name(), file.content()::open))
                    .toList();
            try (Channel placer = Client.connect(server.url()).open(SESSION, uploads, settings)) {
                compare(server.url(), placer);
                if (linger > 0) {
                    System.out.println("Streaming on " + server.url());
                    System.out.printf(Locale.ROOT, "%.0f moves a second%n", stream(placer, linger));
                }
            }
        }
        return 0;
    }

    private List<Op.Move> homes(Design design) {

        int[] cells = IntStream.of(design.netlist().byName().instances())
                .filter(cell ->
                        design.placement().isPlaced(cell) && !design.placement().isFixed(cell))
                .toArray();
        System.out.println(cells.length + " cells");
        return random.ints(MOST_MOVED, 0, cells.length)
                .map(index -> cells[index])
                .mapToObj(cell -> new Op.Move(
                        design.netlist().instanceName(cell),
                        design.placement().x(cell),
                        design.placement().y(cell)))
                .toList();
    }

    private Op.Move move() {
        Op.Move home = homes.get(random.nextInt(homes.size()));
        return new Op.Move(home.instance(), home.x() + random.nextDouble(-5, 5), home.y() + random.nextDouble(-5, 5));
    }

    private void compare(URI server, Channel placer) throws InterruptedException {
        double[] edits = new double[AUDIENCES.size()];
        double[] frames = new double[AUDIENCES.size()];
        // The first round warms up.
        for (int round = 0; round <= rounds; round++) {
            for (int index = 0; index < AUDIENCES.size(); index++) {
                Audience audience = AUDIENCES.get(index);
                List<Page> pages = IntStream.range(0, audience.onDie() + audience.onOverview())
                        .mapToObj(page -> new Page(server, SESSION, page < audience.onDie(), audience.reads()))
                        .toList();
                double rate = stream(placer, seconds);
                edits[index] += round == 0 ? 0 : rate / rounds;
                frames[index] += round == 0
                        ? 0
                        : pages.stream().mapToInt(Page::frames).average().orElse(0) / seconds / rounds;
                pages.forEach(Page::close);
            }
        }
        System.out.println("| Pages | Moves a second | Against none | Frames a second, each |\n|---|---|---|---|");
        for (int index = 0; index < AUDIENCES.size(); index++) {
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.0f | %.2f | %.1f |%n",
                    AUDIENCES.get(index).name(),
                    edits[index],
                    edits[index] / edits[0],
                    frames[index]);
        }
    }

    /** Moves cells about their homes, as fast as they are answered. */
    private double stream(Channel placer, int duration) throws InterruptedException {
        Semaphore room = new Semaphore(Math.max(2, IN_FLIGHT / moves));
        long start = System.nanoTime();
        int sent = 0;
        for (; System.nanoTime() - start < TimeUnit.SECONDS.toNanos(duration); sent += moves) {
            room.acquire();
            var unused = placer.send(
                            Request.of(Stream.generate(this::move).limit(moves).toList()))
                    .whenComplete((event, failure) -> room.release());
        }
        placer.apply();
        return sent * 1e9 / (System.nanoTime() - start);
    }
}
