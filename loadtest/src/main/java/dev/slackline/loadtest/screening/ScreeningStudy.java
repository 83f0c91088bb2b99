package dev.slackline.loadtest.screening;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.loadtest.speed.EditStream;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.server.session.Session;
import dev.slackline.server.session.TimingSessionFactory;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints how many times as fast as the default each delay model is. They take turns at the same work, on one thread. */
@Command(name = "ScreeningStudy", showDefaultValues = true)
public final class ScreeningStudy implements Callable<Integer> {
    private static final List<String> MODELS = List.of("ceff", "elmore", "swa_static", "swa_dynamic");

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "The design's files.")
    private List<Path> paths = new ArrayList<>();

    @Option(names = "--rounds", description = "The median one counts, after as many to warm up.")
    private int rounds = 9;

    @Option(names = "--resizes", description = "In each round.")
    private int resizes = 200;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true)
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new ScreeningStudy()).execute(arguments));
    }

    @Override
    public Integer call() {
        if (rounds < 1 || resizes < 1) {
            System.err.println("--rounds and --resizes must be at least 1.");
            return 2;
        }
        List<SourceFile> files = paths.stream().map(SourceFile::of).toList();
        LibraryCache libraries = new LibraryCache();
        EditStream edits = new EditStream(
                Analysis.open(files, Settings.parse(Map.of()), libraries).design(), "");
        double[][] opening = new double[MODELS.size()][2 * rounds];
        double[][] retiming = new double[MODELS.size()][2 * rounds];
        double[][] resizing = new double[MODELS.size()][2 * rounds];
        TimingSessionFactory factory = new TimingSessionFactory(libraries);
        List<Session> sessions =
                MODELS.stream().map(model -> open(factory, files, model)).toList();
        // Other programs disturb a thread's own time less. It will not do for opening, which reads files on other
        // threads.
        LongSupplier busy = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
        for (int round = 0; round < 2 * rounds; round++) {
            // A derate of the whole design times everything again, on the wires as they are.
            Request derate = Request.of(new Op.Sdc("set_timing_derate -late 1.0" + (1 + round % 2)));
            List<Request> resized =
                    Stream.generate(edits::resize).limit(resizes).toList();
            for (int index = 0; index < MODELS.size(); index++) {
                String model = MODELS.get(index);
                Session session = sessions.get(index);
                opening[index][round] = nanos(System::nanoTime, () -> open(factory, files, model));
                retiming[index][round] = nanos(busy, () -> apply(session, derate));
                resizing[index][round] = nanos(busy, () -> resized.forEach(request -> apply(session, request)));
            }
        }
        System.out.println("| `delay_calc` | Opening | Timing everything | A resize |\n|---|---|---|---|");
        for (int index = 1; index < MODELS.size(); index++) {
            System.out.printf(
                    Locale.ROOT,
                    "| `%s` | %.1f | %.1f | %.1f |%n",
                    MODELS.get(index),
                    speedUp(opening, index),
                    speedUp(retiming, index),
                    speedUp(resizing, index));
        }
        return 0;
    }

    private static Session open(TimingSessionFactory factory, List<SourceFile> files, String model) {
        return factory.open(model, files, Map.of("delay_calc", model, "threads", "1", "watch", "none"));
    }

    private static void apply(Session session, Request request) {
        if (session.apply(request) instanceof Event.Rejected rejected) {
            throw new IllegalStateException(rejected.error().message());
        }
    }

    private static double nanos(LongSupplier clock, Runnable work) {
        long start = clock.getAsLong();
        work.run();
        return (double) (clock.getAsLong() - start);
    }

    private double speedUp(double[][] times, int model) {
        double[] ratios = new double[rounds];
        Arrays.setAll(ratios, round -> times[0][rounds + round] / times[model][rounds + round]);
        Arrays.sort(ratios);
        return ratios[rounds / 2];
    }
}
