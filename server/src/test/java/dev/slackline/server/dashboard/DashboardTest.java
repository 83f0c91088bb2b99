package dev.slackline.server.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.Summary;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.Credentials;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.server.boot.Server;
import dev.slackline.server.boot.ServerOptions;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.http.Access;
import dev.slackline.server.limits.ServerLimits;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Child;
import dev.slackline.server.testing.Chromium;
import dev.slackline.server.testing.ForeignClient;
import dev.slackline.server.testing.Platforms;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TestKafka;
import dev.slackline.server.testing.TrialMethods;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The page in Chromium, on a server that demands a token. Every figure is held against a client's. */
@Timeout(180)
class DashboardTest {
    private static final String TOKEN = "token/for=this,test\"only";
    private static final String HOSTILE = "<img src=x onerror=alert(1)>";
    private static final List<SourceFile> PLACED = new SyntheticDesign(8, 2, 5, 1).files();

    @TempDir
    static Path folder;

    private static Chromium page;
    private static TestKafka kafka;
    private static Server server;
    private static int port;
    private static Client client;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        page = new Chromium(Files.createDirectories(folder.resolve("downloads")));
        kafka = TestKafka.start(folder.resolve("kafka"));
        port = Child.freePort();
        server = serve("one", port);
        client = Client.connect(server.url(), Duration.ofMinutes(2), new Credentials(TOKEN, null, Map.of()));

        page.driver.get(server.url().toString());
        page.find("#token").sendKeys("not-the-token", Keys.ENTER);
        page.awaitText("dialog", "did not accept");
        page.find("#token").sendKeys(TOKEN, Keys.ENTER);
        page.awaitText("main", "No session is open");
    }

    private static Server serve(String data, int onPort) throws Exception {
        List<Method> methods = new ArrayList<>(Methods.ALL);
        methods.add(new TrialMethods().factory(DashboardTest::neverEnd).jobs().method("custom"));
        Server started = Server.start(
                new ServerOptions(
                        folder.resolve(data),
                        new Access(Access.LOOPBACK, onPort, TOKEN, Set.of(), null, null),
                        new ServerOptions.External(kafka.address(), kafka.address(), Map.of()),
                        ServerLimits.USUAL),
                new TimingSessionFactory(new LibraryCache(), methods));
        started.awaitReady();
        return started;
    }

    private static void neverEnd(Job job) {
        while (true) {
            job.step("pondering", 3, 10);
            LockSupport.parkNanos(10_000_000);
        }
    }

    @AfterEach
    void nothingWentWrongUnseen() {
        assertThat(page.complaints()).isEmpty();
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part :
                Stream.of(page, server, kafka).filter(Objects::nonNull).toList()) {
            part.close();
        }
    }

    private static Channel open(String name, List<SourceFile> files, Map<String, String> settings) {
        return client.open(
                name,
                files.stream()
                        .map(file -> new DesignFile(file.name(), file.content()::open))
                        .toList(),
                settings);
    }

    private static void visit(String place) {
        page.driver.get("http://127.0.0.1:" + port + "/#" + place);
    }

    /** As the page rounds: by the binary value. */
    private static String ps(double value) {
        return new BigDecimal(value).setScale(1, RoundingMode.HALF_UP).toPlainString();
    }

    private static String figures(Summary summary) {
        return ps(summary.worstSlack()) + " " + ps(summary.tns()) + " " + summary.violations();
    }

    private static void awaitTiles(Event.Applied event) {
        page.soon(() -> assertThat(String.join(" ", page.texts(".tiles dd")))
                .startsWith(figures(event.setup()) + " " + figures(event.hold()))
                .endsWith(" " + event.revision()));
    }

    private static Result.Path worstPath(Channel session) {
        return Sessions.ask(session, new Op.GetPaths(1, null, null), Result.Paths.class)
                .paths()
                .get(0);
    }

    private static String criticalGate(Channel session) {
        return worstPath(session).stages().get(3).pin().replaceFirst("/.*", "");
    }

    @Test
    void streamedEditsShowInTheListAndInEveryFigureOfTheirSession() {
        visit("");
        try (Channel session = open("stream", PLACED, Map.of())) {
            page.awaitText(".sessions", "stream " + figures(session.opened().setup()));
            String gate = criticalGate(session);
            for (int step = 1; step < 2000; step++) {
                var unused = session.send(Request.of(new Op.Move(gate, step / 10.0, 0)));
            }
            Event.Applied last = session.apply(new Op.Move(gate, 300, 0));
            assertThat(figures(last.setup()))
                    .isNotEqualTo(figures(session.opened().setup()));
            page.soon(() -> assertThat(page.text(".sessions"))
                    .containsPattern(Pattern.quote("stream " + figures(last.setup()) + " " + figures(last.hold()))
                            + " [\\d.]+ 2000"));

            page.press("stream");
            awaitTiles(last);
            Result.Path path = worstPath(session);
            String endpoint = path.stages().get(path.stages().size() - 1).pin();
            page.awaitText("[aria-label='Worst endpoints'] tbody tr:first-child", endpoint + " " + ps(path.slack()));
            page.awaitText("[aria-label='Worst slack (ps)']", "Setup " + ps(path.slack()));
            page.awaitText("[aria-label='Activity']", "move " + gate + " 300 0");

            Problem refusal = Sessions.refusal(session, new Op.ReplaceCell(gate, "NOT_THERE"));
            page.press("Rejections (1)");
            page.awaitText("[aria-label='Activity']", refusal.message());

            page.find("input[type=search]").sendKeys(endpoint.toUpperCase(Locale.ROOT));
            page.soon(() -> assertThat(page.texts("[aria-label='Worst endpoints'] tbody a"))
                    .containsExactly(endpoint));
            page.find("[aria-label='Worst endpoints'] tbody a").sendKeys(Keys.ENTER);
            page.soon(() -> assertThat(page.texts("[aria-label='Stages'] tbody tr"))
                    .zipSatisfy(
                            path.stages(),
                            (row, stage) ->
                                    assertThat(row).startsWith(stage.pin()).endsWith(ps(stage.arrival()))));
        }
    }

    @Test
    void droppedFilesOpenASessionOrNameTheFaultyLine() throws Exception {
        visit("");
        List<SourceFile> files = new ArrayList<>(TrialMethods.files());
        files.removeIf(file -> file.name().endsWith(".v"));
        files.add(SourceFile.of("dropped.v", "module top(a);\n\ninput a\nendmodule\n"));
        page.drop(files);
        page.awaitText("dialog .error", "dropped.v:4: ");

        page.drop(List.of(SourceFile.of("dropped.v", TrialMethods.VERILOG)));
        page.awaitText("#crumb", "dropped");
        try (Channel session = client.attach("dropped")) {
            awaitTiles(session.apply());
        }
        page.press("Close session");
        page.press("Close the session");
        page.awaitText("h1", "Sessions");
        assertThat(client.sessions()).noneMatch(status -> status.session().equals("dropped"));
    }

    @Test
    void aJobIsFollowedCancelledRunAgainAppliedAndDownloaded() throws Exception {
        try (Channel session = open("jobs", PLACED, Map.of())) {
            Event.Applied spoiled = session.apply(new Op.Move(criticalGate(session), 0, 0));
            visit("session=jobs&tab=jobs");
            page.soon(() -> assertThat(page.text("#job-method")).contains("pyramids"));
            page.find("#job-method").sendKeys("custom");
            page.press("Start");
            page.awaitText("[aria-label='Running']", "pondering, 3 of 10");
            page.press("Cancel");
            page.awaitText(".error", "cancelled");

            page.driver.navigate().refresh();
            page.soon(() -> assertThat(page.text("#job-method")).contains("pyramids"));
            page.find("#job-method").sendKeys("pyramids");
            page.find("#option-seed").sendKeys("many", Keys.ENTER);
            page.awaitText(".error", "seed");
            page.find("#option-seed").clear();
            page.press("Start");
            page.press("Apply");
            page.awaitText(".tiles div:last-child", "2");
            Event.Applied after = session.apply(new Op.GetDesign("def"));
            assertThat(after.setup().worstSlack()).isGreaterThan(spoiled.setup().worstSlack());
            page.awaitText(
                    "[aria-label='Proposal']",
                    "Applied.",
                    ps(spoiled.setup().worstSlack()) + " " + ps(after.setup().worstSlack()));

            page.press("Download");
            page.press("DEF");
            page.soon(() -> assertThat(folder.resolve("downloads/jobs.def"))
                    .hasContent(((Result.FileText) after.results().get(0)).text()));
            page.press("Done");
        }
    }

    @Test
    void aPointOfACurveIsApplied() {
        try (Channel session = open("curve", TrialMethods.files(), Map.of())) {
            Op job = new Op.Optimize("tradeoff", false, Map.of("point_count", 3, "effort", 0));
            List<Result.CurvePoint> points =
                    ((Result.Proposal) session.apply(job).results().get(0)).points();
            visit("session=curve&tab=jobs");
            page.soon(() -> assertThat(page.texts("[aria-label='Trade-off'] tbody tr"))
                    .zipSatisfy(points, (row, point) -> assertThat(row).startsWith(ps(point.delay()))));

            page.find("[aria-label='Trade-off'] tbody tr:first-child button").click();
            page.awaitText(".tiles div:first-child", ps(points.get(0).slack()));
            page.awaitText("[aria-label='Proposal']", "A point of its curve was applied.");
        }
    }

    /** How many of the cells' pixels are redder than they are blue. */
    private static long latePixels() {
        return (Long) page.driver.executeScript("""
                const canvas = document.querySelector(".die canvas");
                const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
                return data.filter((red, at) => at % 4 === 0 && red > data[at + 2] + 40).length;
                """);
    }

    /** How many colours cover much of the lower or the upper canvas. */
    private static long broadColours(int canvas) {
        return (Long) page.driver.executeScript("""
                const canvas = document.querySelectorAll(".die canvas")[arguments[0]];
                const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
                const counts = new Map();
                new Uint32Array(data.buffer).forEach((pixel) => pixel && counts.set(pixel, 1 + (counts.get(pixel) ?? 0)));
                return [...counts.values()].filter((count) => count > 2500).length;
                """, canvas);
    }

    @Test
    void theDieShowsDiesGroupsAndAPlatform() {
        try (Channel session = open("structure", PLACED, Map.of())) {
            session.apply(
                    new Op.SetDies(List.of(new Op.Die("<b>", 1, 0, 0), new Op.Die("east", 999, 1, 0)), null, 5.0, null),
                    new Op.AssignDie("<b>", List.of("*"), null));
            visit("session=structure&tab=die");
            page.press("Dies");
            page.awaitText("[aria-label='Colour']", "for each die");
            page.soon(() -> assertThat(broadColours(0)).isOne());
            session.apply(new Op.AssignDie("east", List.of("g*"), null));
            page.soon(() -> assertThat(broadColours(0)).isEqualTo(2));
            for (Op edit : List.of(
                    new Op.SetGroup("wide", List.of("g*"), "vertical"), new Op.Platform(Platforms.covering(1)))) {
                page.press(edit instanceof Op.SetGroup ? "Groups" : "Platform");
                page.awaitText("[aria-label='Colour']", edit instanceof Op.SetGroup ? "group's box" : "spines");
                long bare = broadColours(1);
                session.apply(edit);
                page.soon(() -> assertThat(broadColours(1)).isGreaterThan(bare));
            }
        }
    }

    @Test
    void theDieShowsMapsOfSupplyTemperatureAndAging() {
        try (Channel session = open("maps", PLACED, Map.of())) {
            String gate = criticalGate(session);
            session.apply(
                    new Op.Sdc("create_clock -name clk -period 1000000 [get_ports clk]"),
                    new Op.Csv("left,bottom,right,top,vdd\n0,0,1000,1000,1.06\n"));
            visit("session=maps&tab=die&cell=" + gate);
            page.awaitText("[aria-label='Cell']", "Rails (V) 1.060, 0.000");
            page.press("Supply");
            page.awaitText("[aria-label='Colour']", "In mV", "40");
            page.soon(() -> assertThat(latePixels()).isGreaterThan(100));
            page.press("Temperature");
            page.awaitText("[aria-label='Colour']", "In °C");
            page.soon(() -> assertThat(latePixels()).isZero());
            session.apply(new Op.Csv("left,bottom,right,top,temperature\n0,0,1000,1000,85\n"));
            page.awaitText("[aria-label='Colour']", "60");
            page.soon(() -> assertThat(latePixels()).isGreaterThan(100));
            page.press("Aging");
            page.awaitText("[aria-label='Colour']", "threshold shift");
            page.soon(() -> assertThat(latePixels()).isZero());
            session.apply(new Op.Sdc("set_power_activity -global -activity 0.1 -duty 0.5"), new Op.SetAge(10, 40.0));
            page.awaitText("[aria-label='Colour']", "40");
            page.soon(() -> assertThat(latePixels()).isGreaterThan(100));
        }
    }

    @Test
    void theDieIsColouredBySlackAndItsCellsAreChosenAndMoved() {
        try (Channel session = open("die", PLACED, Map.of())) {
            session.apply(new Op.Sdc("create_clock -name clk -period 1000000 [get_ports clk]"));
            String gate = criticalGate(session);
            session.apply(new Op.Move(gate, -40, -30));
            visit("session=die&tab=die&cell=" + gate);
            page.awaitText("[aria-label='Cell']", "-40.00, -30.00");
            assertThat(latePixels()).isZero();
            session.apply(new Op.Sdc("create_clock -name clk -period 0.001 [get_ports clk]"));
            page.soon(() -> assertThat(latePixels()).isGreaterThan(100));

            Op.Move best = Sessions.ask(session, new Op.GetOptimalRegion(gate, null), Result.OptimalRegion.class)
                    .move();
            String place = String.format(Locale.ROOT, "%.2f, %.2f", best.x(), best.y());
            page.awaitText("[aria-label='Cell']", "Best place (µm) " + place);
            page.press("Move there");
            page.awaitText("[aria-label='Cell']", "At (µm) " + place);

            WebElement canvas = page.find("canvas[tabindex]");
            canvas.sendKeys(Keys.ESCAPE);
            page.soon(() -> assertThat(page.driver.getCurrentUrl()).doesNotContain("cell="));
            canvas.sendKeys("]");
            String first = worstPath(session).stages().get(0).pin().replaceFirst("/.*", "");
            page.soon(() -> assertThat(page.driver.getCurrentUrl()).endsWith("cell=" + first));

            // With no best place to show beside it, a cell that is found is put in the middle.
            session.apply(new Op.MakeInstance("loner", "DFF_X1"), new Op.Move("loner", 500, 500));
            visit("session=die&tab=die&cell=loner");
            page.awaitText("[aria-label='Cell']", "DFF_X1", "No timed path");
            canvas.sendKeys(Keys.ESCAPE, "+");
            page.soon(() -> assertThat(page.driver.getCurrentUrl()).doesNotContain("cell="));
            new Actions(page.driver).moveToElement(canvas, 20, -8).click().perform();
            page.soon(() -> assertThat(page.driver.getCurrentUrl()).endsWith("cell=loner"));
        }
    }

    @Test
    void windowsShrinkAsValuesAreAssigned() {
        try (Channel session = open("windows", PLACED, Map.of("analysis", "itr"))) {
            List<Result.Stage> stages = worstPath(session).stages();
            String target = stages.get(stages.size() - 1).pin();
            session.apply(new Op.Watch(null, List.of(target), null));
            visit("session=windows&tab=windows");
            Result.Window wide = Sessions.pin(session, target).rise().arrival();
            page.awaitText(".pin", target, "rise " + ps(wide.early()) + " to " + ps(wide.late()));

            page.find("[aria-label='Pin to assign']").sendKeys(stages.get(1).pin());
            page.find("[aria-label='Value']").sendKeys("00");
            page.press("Assign");
            page.awaitText("[aria-label='Assigned values'] tbody", stages.get(1).pin() + " 00");
            Result.Window narrow = Sessions.pin(session, target).rise().arrival();
            assertThat(narrow.late() - narrow.early()).isLessThan(wide.late() - wide.early());
            page.awaitText(".pin", "rise " + ps(narrow.early()) + " to " + ps(narrow.late()));
            page.soon(() -> assertThat((double) page.find(".present").getRect().width
                            / page.find(".track .earlier").getRect().width)
                    .isCloseTo((narrow.late() - narrow.early()) / (wide.late() - wide.early()), within(0.02)));
        }
    }

    @Test
    void namesStayText() {
        // Only a library can have spaces in a name. An instance does without them.
        String instance = HOSTILE.replace(' ', '/');
        List<SourceFile> files = new ArrayList<>(PLACED);
        files.add(SourceFile.of(HOSTILE + ".lib", """
                library (odd) { time_unit : "1ps"; capacitive_load_unit (1, ff);
                  cell ("%s") { pin (A) { direction : input; capacitance : 1; }
                    pin (Y) { direction : output; function : "A"; timing () { related_pin : "A";
                      cell_rise (scalar) { values ("9000"); } rise_transition (scalar) { values ("9"); }
                      cell_fall (scalar) { values ("9000"); } fall_transition (scalar) { values ("9"); } } } } }
                """.formatted(HOSTILE)));
        try (Channel session = open(HOSTILE, files, Map.of())) {
            List<Result.Stage> stages = worstPath(session).stages();
            String driver = stages.get(1).pin();
            String sink = stages.get(2).pin();
            session.apply(Request.of(
                            new Op.MakeInstance(instance, HOSTILE),
                            new Op.Move(instance, 3, 3),
                            new Op.MakeNet("before"),
                            new Op.MakeNet("after"),
                            new Op.DisconnectPin(driver),
                            new Op.DisconnectPin(sink),
                            new Op.ConnectPin(driver, "before"),
                            new Op.ConnectPin(instance + "/A", "before"),
                            new Op.ConnectPin(instance + "/Y", "after"),
                            new Op.ConnectPin(sink, "after"))
                    .withId(HOSTILE));
            Sessions.refusal(session, new Op.DeleteNet(HOSTILE));

            visit("");
            page.press(HOSTILE);
            page.awaitText("#crumb", HOSTILE);
            page.awaitText("[aria-label='Activity']", HOSTILE + ": make_instance " + instance + " " + HOSTILE);
            page.press("Rejections");
            page.awaitText("[aria-label='Activity']", "No net " + HOSTILE);
            page.press("Path");
            page.awaitText("[aria-label='Stages']", instance + "/Y " + HOSTILE);
            page.press(instance);
            page.awaitText("[aria-label='Cell']", HOSTILE);
            assertThat(page.driver.executeScript("return document.querySelectorAll('img[onerror]').length"))
                    .isEqualTo(0L);
            assertThatThrownBy(() -> page.driver.executeScript("document.body.innerHTML = arguments[0]", HOSTILE))
                    .as("the policy would stop markup even if a script tried")
                    .hasMessageContaining("TrustedHTML");
            assertThat(page.complaints()).allMatch(complaint -> complaint.contains("TrustedHTML"));
        }
    }

    /** The first server comes back beside a second one that has taken its sessions, and so shows those of both. */
    @Test
    void thePageSaysWhenItIsStaleAndRecoversByItselfOnAnyServer() throws Exception {
        List<String> names = IntStream.iterate(0, index -> index + 1)
                .mapToObj(index -> "restart" + index)
                .limit(200)
                .collect(Collectors.toMap(Cluster::partitionOf, name -> name, (first, later) -> first))
                .values()
                .stream()
                .toList();
        for (String name : names) {
            open(name, TrialMethods.files(), Map.of()).close();
        }
        visit("session=" + names.get(0));
        page.awaitText("[aria-label='Worst endpoints']", "y");
        server.close();
        page.awaitText("#link", "Stale");
        page.awaitText("#stale", "out of reach");

        try (Server other = serve("two", 0)) {
            server = serve("one", port);
            page.soon(() -> assertThat(page.text("#link") + page.text("#stale")).isEqualTo("Live"));
            Client second = Client.connect(other.url(), Duration.ofMinutes(2), new Credentials(TOKEN, null, Map.of()));
            for (String name : names) {
                try (Channel session = second.attach(name)) {
                    Event.Applied edited = session.apply(new Op.Sdc("set_load " + (10 + names.indexOf(name)) + " y"));
                    visit("session=" + name);
                    awaitTiles(edited);
                    page.awaitText(
                            "[aria-label='Worst endpoints']",
                            "y " + ps(edited.setup().worstSlack()));
                }
            }
            try (ForeignClient foreign = new ForeignClient(kafka.address())) {
                int relayed = 0;
                for (int partition = 0; partition < Cluster.PARTITIONS; partition++) {
                    relayed += foreign.records(Cluster.LOOKS, partition, null).size();
                }
                assertThat(relayed)
                        .as("some of the sessions were the other server's")
                        .isPositive();
            }
        }
    }
}
