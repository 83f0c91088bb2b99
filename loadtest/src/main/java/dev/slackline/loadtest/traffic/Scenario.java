package dev.slackline.loadtest.traffic;

import static java.util.Objects.requireNonNull;

import dev.slackline.loadtest.check.Verdict;
import dev.slackline.loadtest.mixes.Subject;
import dev.slackline.loadtest.report.Report;
import dev.slackline.server.cli.Candidates;
import dev.slackline.server.cli.Commands;
import dev.slackline.server.cli.DesignInput;
import dev.slackline.server.cli.Usage;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What every load test does around its measurement: options, clean-up, the check's rows and the page. */
abstract class Scenario implements Callable<Integer> {
    static final int MOST_CELLS = 5_000_000;
    private static final int FAULTS_SHOWN = 20;

    @Mixin
    RigOptions servers = new RigOptions();

    @Parameters(paramLabel = "FILE", description = "The design, as for run (default generated ones).")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--set",
            completionCandidates = Candidates.SettingKeys.class,
            paramLabel = "KEY=VALUE",
            description = "A setting of every session, such as delay_calc=elmore.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--seed",
            paramLabel = "NUMBER",
            description = "Of the requests and the generated designs (default ${DEFAULT-VALUE}).")
    long seed = 1;

    @Option(
            names = "--write",
            paramLabel = "FILE",
            description = "Saves the results, as .html (default slackline-data/loadtest/COMMAND.html).")
    @Nullable
    Path page;

    @Spec
    @Nullable
    CommandSpec spec;

    private final String runId = UUID.randomUUID().toString().substring(0, 8);

    /** Refuses options that are out of range. */
    abstract void validate();

    /** Drives the sessions and adds its figures to the report. */
    abstract Verdict measure(Run run, Report report) throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        CommandSpec command = requireNonNull(spec);
        servers.validate();
        validate();
        Path html = writable(page != null ? page : Path.of("slackline-data", "loadtest", command.name() + ".html"));
        Report report = new Report("Slackline load test: " + command.name());
        report.row("Servers", "%s", servers.describe());
        report.row(
                "Driver",
                "Java %s on %d cores, seed %d",
                Runtime.version(),
                Runtime.getRuntime().availableProcessors(),
                seed);

        Verdict verdict = measureAndCleanUp(report, command.commandLine().getErr());

        report.row(
                "Check",
                "%,d lost, %,d repeated, %,d sessions different; %,d events compared with a local replay, %,d of them rejections",
                verdict.lost(),
                verdict.repeated(),
                verdict.different(),
                verdict.compared(),
                verdict.rejected());
        verdict.faults().stream().limit(FAULTS_SHOWN).forEach(fault -> report.row("Fault", "%s", fault));
        if (verdict.faults().size() > FAULTS_SHOWN) {
            report.row("Fault", "and %,d more", verdict.faults().size() - FAULTS_SHOWN);
        }
        report.goal("nothing lost, repeated or different", verdict.isClean());
        command.commandLine().getOut().print(report.text());
        command.commandLine().getOut().flush();
        Files.writeString(html, report.html());
        command.commandLine().getErr().println("The page is " + html + ".");
        return verdict.isClean() ? 0 : Commands.FAILED;
    }

    private Verdict measureAndCleanUp(Report report, PrintWriter err) throws IOException, InterruptedException {
        Run run = new Run(servers, err);
        Thread onSignal = new Thread(() -> {
            try {
                run.close();
            } catch (IOException e) {
                err.println(e.getMessage());
            }
        });
        Runtime.getRuntime().addShutdownHook(onSignal);
        try (run) {
            try {
                return measure(run, report);
            } catch (Stalled stalled) {
                return run.giveUp(stalled);
            } catch (IOException | RuntimeException e) {
                if (run.isClosed()) {
                    throw new IOException("The load test was stopped.", e);
                }
                if (e instanceof KafkaException) {
                    throw new IOException(
                            "Kafka: " + e.getMessage() + (e.getCause() == null ? "" : " (" + e.getCause() + ")"), e);
                }
                throw e;
            }
        }
    }

    /** A page that cannot be written must not come to light after a long run. */
    private static Path writable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        try {
            if (folder != null
                    && !Files.isDirectory(file)
                    && Files.isWritable(Files.exists(file) ? file : Files.createDirectories(folder))) {
                return file;
            }
        } catch (IOException e) {
            throw Usage.error(file + ": its folder cannot be made (" + e + "). Choose another with --write.");
        }
        throw Usage.error(file + ": cannot be written. Choose another with --write.");
    }

    /** The user's design, or else a generated one of that size. */
    Subject subject(int cells, int variant) throws IOException {
        if (files.isEmpty()) {
            return Subject.generated(cells, seed + variant, settings);
        }
        DesignInput input = DesignInput.of(files, settings);
        return new Subject(input.files(), input.settings());
    }

    String describe(long cells) {
        return String.format(Locale.ROOT, "%,d cells, ", cells)
                + (files.isEmpty()
                        ? "generated"
                        : files.stream().map(Path::toString).collect(Collectors.joining(" ", "from ", "")));
    }

    /** The same in every run, so that sessions fall on the same partitions; except on a server that others may use. */
    String name(String what) {
        return "loadtest-" + (servers.server == null ? "" : runId + "-") + what;
    }

    static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
}
