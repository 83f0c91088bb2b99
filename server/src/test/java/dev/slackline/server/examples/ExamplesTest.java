package dev.slackline.server.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Legalizer;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.json.Parts;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.http.Access;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.logging.Logs;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Programs;
import dev.slackline.server.testing.Sessions;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each example as its user would, against one server with a token, and checks its word by other means. */
class ExamplesTest {
    private static final String TOKEN = "the-token-of-the-examples";
    /**
     * The jar is not built until the tests have passed, so their class path stands for it. The compiler would take seconds
     * to look through the libraries that only a server needs.
     */
    private static final String CLASS_PATH = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                    entry -> !entry.endsWith(".jar")
                            || Path.of(entry)
                                    .getFileName()
                                    .toString()
                                    .matches(
                                            "(slackline|jspecify|fastutil|ojalgo|jackson-(core|databind|annotations)|kafka-clients|slf4j|lz4|zstd|snappy)-.*"))
            .collect(Collectors.joining(File.pathSeparator));

    private static final List<String> PIPELINE = Stream.of(
                    "synthetic.lib", "synthetic.lef", "pipeline.sdc", "pipeline.def")
            .map(name -> "examples/pipeline/" + name)
            .toList();
    /** So many copies of the pipeline's DEF make an event of several parts. */
    private static final int COPIES = 16;

    /** Keeps a job going for long enough that the server reports its progress. */
    private static final class Linger implements Method {
        @Override
        public String name() {
            return "linger";
        }

        @Override
        public String summary() {
            return "Takes its time.";
        }

        @Override
        public List<Option<?>> options() {
            return List.of();
        }

        @Override
        public void run(Job job) {
            for (int step = 0; step < 6; step++) {
                job.step("lingering", step, 6);
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
        }
    }

    @TempDir
    static Path folder;

    private static Server server;
    private static Client client;
    private static String url;
    /** A session on the pipeline, for the examples that attach to one. */
    private static Channel shared;

    @BeforeAll
    static void serve() throws Exception {
        Logs.keepOffTerminal();
        server = Server.start(
                new ServerOptions(
                        folder.resolve("data"),
                        new Access(Access.LOOPBACK, 0, TOKEN, Set.of(), null, null),
                        new ServerOptions.Embedded(0, false),
                        ServerLimits.USUAL),
                new TimingSessionFactory(new LibraryCache(), List.of(new Legalizer(), new Linger())));
        server.awaitReady();
        url = server.url().toString();
        client = Client.connect(server.url(), Duration.ofMinutes(2), new Credentials(TOKEN, null, Map.of()));
        shared = client.open(
                "shared",
                PIPELINE.stream().map(Run.ROOT::resolve).map(DesignFile::of).toList(),
                Map.of());
    }

    @AfterAll
    static void stop() {
        shared.close();
        server.close();
    }

    @Test
    void thePythonPlacerLeavesAFasterLegalDesign() throws Exception {
        String python = Programs.requirePythonWith("confluent_kafka");
        // It replaces the session of an earlier run.
        client.open("example-placer", List.of(DesignFile.of(Run.ROOT.resolve(PIPELINE.get(0))), adder()), Map.of())
                .close();
        List<String> out = run("", with(PIPELINE, python, "examples/python/placer.py", url))
                .expect(0);
        try (Channel session = client.attach("example-placer")) {
            assertImproved(out, Files.writeString(folder.resolve("placed.def"), Sessions.design(session, "def")));
        }
    }

    @Test
    void thePythonClientTakesOnlyItsOwnAnswersWhole() throws Exception {
        String program = """
                import sys
                sys.path.insert(0, "examples/python")
                from slackline import Rejected, Session
                with Session(sys.argv[1], "shared") as first, Session(sys.argv[1], "shared") as second:
                    first.apply(id="theirs")
                    print(second.apply({"op": "optimize", "method": "linger"}, id="mine")["results"][0]["method"])
                    try:
                        first.apply({"op": "delete_net", "net": "none"})
                    except Rejected as refusal:
                        print(refusal.code)
                    for result in second.apply(*[{"op": "get_design", "format": "def"}] * %d)["results"]:
                        print(result["text"], end="")
                """.formatted(COPIES);
        List<String> out = run("", List.of(Programs.requirePythonWith("confluent_kafka"), "-c", program, url))
                .expect(0);
        String copies = Sessions.design(shared, "def").repeat(COPIES);
        assertThat(copies.length()).isGreaterThan(Parts.MOST_BYTES);
        assertThat(out).isEqualTo(("linger\nunknown_net\n" + copies).lines().toList());
    }

    @Test
    void curlOpensEditsQueriesAndCloses() throws Exception {
        Programs.require("curl");
        Request upsize = Request.of(new Op.ReplaceCell("r9_8", "DFF_X4"), new Op.GetPin("r9_8/Q"));
        Event.Applied expected = load(PIPELINE).apply(upsize);
        List<String> out = run("", List.of("examples/curl/session.sh", url)).expect(0);

        assertThat(out).hasSize(5);
        assertThat(read(out.get(0), null, Event.Opened.class).setup().tns())
                .isLessThan(expected.setup().tns());
        assertThat(read(out.get(1), upsize, Event.Applied.class).changes())
                .isNotEmpty()
                .isEqualTo(expected.changes());
        assertThat(read(out.get(2), null, Event.Rejected.class).error().code()).isEqualTo("unknown_cell");
        Event.Applied last = read(out.get(3), Request.of(new Op.GetPaths(1, null, null)), Event.Applied.class);
        assertThat(last.setup()).isEqualTo(expected.setup());
        assertThat(((Result.Paths) last.results().get(0)).paths().get(0).slack())
                .isEqualTo(expected.setup().worstSlack());
        read(out.get(4), null, Event.Closed.class);
    }

    @Test
    void kcatPrintsEachRequestsClosingEvent() throws Exception {
        Programs.require("curl");
        Programs.require("kcat");
        // Escapes within escapes, and characters of several bytes, must come through the joining of parts.
        Request large = Request.of(Collections.nCopies(COPIES, new Op.GetDesign("def")))
                .withId("a \\\"größer\\n\" \uD83D\uDE00");
        String input = Files.readString(Run.ROOT.resolve("examples/kcat/requests.jsonl"))
                + "{\"ops\": [{\"op\": \"optimize\", \"method\": \"linger\"}]}\n\n"
                + "{\"ops\": [{\"op\": \"delete_net\", \"net\": \"none\"}]}\n"
                + new String(Json.write(large), UTF_8);
        Summary expected = load(PIPELINE)
                .apply(new Op.ReplaceCell("r9_8", "DFF_X4"), new Op.Optimize("legalize", true))
                .setup();

        List<String> out = whileAnotherClientSends(input, List.of("examples/kcat/send.sh", url, "shared"))
                .expect(2);

        assertThat(out).hasSize(5);
        assertThat(read(out.get(0), null, Event.Applied.class).id()).isEqualTo("upsize");
        assertThat(read(out.get(1), null, Event.Applied.class).setup())
                .isEqualTo(expected)
                .isEqualTo(shared.apply(new Op.GetEndpoints()).setup());
        read(out.get(2), null, Event.Applied.class);
        assertThat(read(out.get(3), null, Event.Rejected.class).error().code()).isEqualTo("unknown_net");
        Event.Applied joined = read(out.get(4), large, Event.Applied.class);
        assertThat(out.get(4).length()).isGreaterThan(Parts.MOST_BYTES);
        assertThat(joined.id()).isEqualTo(large.id());
        assertThat(joined.results()).hasSize(COPIES).containsOnly(new Result.FileText(Sessions.design(shared, "def")));
    }

    @Test
    void theScriptsSayWhenTheTokenIsWrong() throws Exception {
        Programs.require("curl");
        String python = Programs.requirePythonWith("confluent_kafka");
        for (List<String> command : List.of(
                List.of("examples/curl/session.sh", url),
                List.of("examples/kcat/send.sh", url, "shared"),
                with(PIPELINE, python, "examples/python/placer.py", url))) {
            Run run = Run.of(folder, environment(""), "", command);
            assertThat(run.expect(1)).isEmpty();
            assertThat(run.err()).contains("Set SLACKLINE_TOKEN").doesNotContain("Traceback");
        }
    }

    @Test
    void theSearchFindsAPairThatCarriesLate() throws Exception {
        Run run = run("", java("examples/search/Search.java", url, "140"));
        List<String> out = run.expect(0);

        List<String> inputs = new ArrayList<>();
        String[] vectors = {"", ""};
        int[] sums = new int[2];
        for (String decision : out.get(0).split(" ", -1)) {
            String[] nameAndValue = decision.split("=", -1);
            inputs.add(nameAndValue[0]);
            int weight = nameAndValue[0].equals("cin") ? 1 : 1 << (nameAndValue[0].charAt(2) - '0');
            for (int frame = 0; frame < 2; frame++) {
                vectors[frame] += nameAndValue[1].charAt(frame);
                sums[frame] += weight * (nameAndValue[1].charAt(frame) - '0');
            }
        }
        assertThat(inputs).hasSize(9).doesNotHaveDuplicates();
        assertThat(sums[0]).as("the first sum has no carry").isLessThan(16);
        assertThat(sums[1]).as("the second has").isGreaterThanOrEqualTo(16);
        Result.Simulation simulation = Sessions.ask(
                load(List.of(PIPELINE.get(0), "examples/search/adder.v", "examples/search/adder.sdc")),
                new Op.Simulate(inputs, List.of(String.join(" ", vectors)), List.of("cout"), null),
                Result.Simulation.class);
        assertThat(simulation.pairs().get(0).get(0).arrival().late())
                .isGreaterThan(140)
                .isEqualTo(number(out.get(1), "rises at"), within(0.001));
        assertThat(run.err()).doesNotContain("INFO");
        assertThat(number(out.get(1), "after")).as("backtracks").isPositive();
    }

    @Test
    void theEmbeddedSizerWritesAFasterLegalDesign() throws Exception {
        Path def = folder.resolve("sized.def");
        List<String> command = new ArrayList<>(java("examples/embedded/Sizer.java", def.toString()));
        command.addAll(PIPELINE);
        assertImproved(run("", command).expect(0), def);
        // Only the sizes may differ.
        assertThat(Sessions.design(loadPlaced(def), "v").replaceAll("_X\\d", ""))
                .isEqualTo(Sessions.design(load(PIPELINE), "v").replaceAll("_X\\d", ""));
    }

    @Test
    void theJavaExamplesCompileWithoutWarnings() throws IOException {
        List<String> sources;
        try (Stream<Path> all = Files.walk(Run.ROOT.resolve("examples"))) {
            sources = all.map(Path::toString)
                    .filter(name -> name.endsWith(".java"))
                    .toList();
        }
        List<String> arguments = with(
                sources,
                "-Xlint:all,-path,-classfile",
                "-Werror",
                "-proc:none",
                "-cp",
                CLASS_PATH,
                "-d",
                folder.toString());
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertThat(status).as(messages.toString(UTF_8)).isZero();
    }

    /** The first and last slacks that a program printed must be those of the pipeline and of its DEF, loaded afresh. */
    private static void assertImproved(List<String> out, Path def) {
        List<String> lines =
                out.stream().filter(line -> line.contains("worst slack")).toList();
        Channel after = loadPlaced(def);
        Summary before = shared.opened().setup();
        assertThat(number(lines.get(0), "worst slack")).isEqualTo(before.worstSlack());
        assertThat(after.opened().setup().worstSlack())
                .isEqualTo(number(lines.get(lines.size() - 1), "worst slack"))
                .isGreaterThan(before.worstSlack() + 30);
        assertThat(after.opened().setup().tns())
                .isEqualTo(number(lines.get(lines.size() - 1), "TNS"))
                .isGreaterThan(before.tns());
        assertThat(Sessions.ask(after, new Op.GetPlacement(null), Result.Placement.class)
                        .illegal())
                .isEmpty();
    }

    /** The answers to that client come on the same key as the command's. */
    private static Run whileAnotherClientSends(String input, List<String> command) throws Exception {
        ScheduledExecutorService other = Executors.newSingleThreadScheduledExecutor();
        ScheduledFuture<?> sending = other.scheduleWithFixedDelay(
                () -> shared.apply(new Op.GetPin("r0_0/Q")), 0, 100, TimeUnit.MILLISECONDS);
        try {
            Run run = run(input, command);
            assertThat(sending.isDone()).as("the other client has failed").isFalse();
            return run;
        } finally {
            other.shutdown();
        }
    }

    private static double number(String line, String label) {
        Matcher matcher = Pattern.compile(label + " +(-?[0-9.]+)").matcher(line);
        assertThat(matcher.find()).as(line).isTrue();
        return Double.parseDouble(matcher.group(1));
    }

    private static <E extends Event> E read(String line, Request request, Class<E> type) throws IOException {
        Event event = EventReader.read(line.getBytes(UTF_8), request);
        assertThat(event).isInstanceOf(type);
        return type.cast(event);
    }

    private static DesignFile adder() {
        return DesignFile.of(Run.ROOT.resolve("examples/search/adder.v"));
    }

    /** A session in this process, which the server has no part in. */
    private static Channel load(List<String> files) {
        return Sessions.open(
                Map.of(),
                files.stream().map(Run.ROOT::resolve).map(SourceFile::of).toList());
    }

    private static Channel loadPlaced(Path def) {
        return load(with(PIPELINE.subList(0, 3), def.toString()));
    }

    private static List<String> java(String... sourceAndArguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return with(
                List.of(sourceAndArguments), java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", CLASS_PATH);
    }

    private static List<String> with(List<String> last, String... first) {
        return Stream.concat(Stream.of(first), last.stream()).toList();
    }

    private static Map<String, String> environment(String token) {
        return Map.of("SLACKLINE_TOKEN", token, "no_proxy", Access.LOOPBACK, "PYTHONDONTWRITEBYTECODE", "1");
    }

    private static Run run(String input, List<String> command) throws IOException, InterruptedException {
        return Run.of(folder, environment(TOKEN), input, command);
    }
}
