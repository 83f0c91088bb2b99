package dev.slackline.server.session;

import static dev.slackline.server.session.DiesTest.partition;
import static dev.slackline.server.testing.DieEdits.on;
import static dev.slackline.server.testing.DieEdits.row;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.json.Json;
import dev.slackline.server.local.LocalChannel;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.Sessions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code partition} job, judged by the timer and the query, and not by the solver. */
class PartitionJobTest {
    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final List<String> CELLS = List.of("first", "g", "h", "last");

    private static Channel open(List<SourceFile> files) {
        return new LocalChannel(FACTORY.open("s", files, Map.of()));
    }

    private static Channel open(String verilog, String sdc) {
        return open(List.of(
                RandomCircuit.LIBRARY.liberty(), SourceFile.of("top.v", verilog), SourceFile.of("top.sdc", sdc)));
    }

    private static Op.Optimize job(Map<String, Object> options) {
        return new Op.Optimize("partition", false, options);
    }

    private static Result.Proposal propose(Channel session, Map<String, Object> options) {
        return (Result.Proposal) session.apply(job(options)).results().get(0);
    }

    /** Of all cells or of some, which it leaves unassigned. */
    private static double area(Channel session, String instances) {
        session.apply(row(0), on("a", instances));
        double area = partition(session, 0).dies().get(0).area();
        session.apply(on(null, instances));
        return area;
    }

    private static boolean isLegal(Channel session, double slack) {
        Event.Applied state = session.apply(new Op.GetPartition(null, null, null, null));
        Result.Partition found = (Result.Partition) state.results().get(0);
        return state.setup().worstSlack() >= slack
                && found.unassigned().isEmpty()
                && found.dies().stream().allMatch(die -> die.area() <= die.capacity());
    }

    private static List<Op> placing(int code) {
        return IntStream.range(0, CELLS.size())
                .<Op>mapToObj(cell -> on(Character.toString('a' + digit(code, cell)), CELLS.get(cell)))
                .toList();
    }

    private static int digit(int code, int cell) {
        return code / (int) Math.pow(3, cell) % 3;
    }

    /** With 45 ps the path may cross once, and with 85 twice, though each of its wires alone could span the row. */
    @ParameterizedTest
    @ValueSource(ints = {45, 85})
    void comesCloseToTimingEveryAssignment(int spare) {
        Channel session = open(DiesTest.VERILOG, DiesTest.SDC);
        double slack = session.opened().setup().worstSlack() - spare;
        double[] areas = CELLS.stream().mapToDouble(cell -> area(session, cell)).toArray();
        session.apply(row(areas[0] + areas[1] + 0.01));
        int[] legal = IntStream.range(0, 81)
                .filter(code -> {
                    session.apply(Request.of(placing(code)));
                    return isLegal(session, slack);
                })
                .toArray();
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        IntStream.iterate(0, start -> start < 81, start -> start + 5).forEach(start -> {
            double least = IntStream.of(legal)
                    .mapToDouble(code -> IntStream.range(0, areas.length)
                            .mapToDouble(cell -> areas[cell] * Math.abs(digit(code, cell) - digit(start, cell)))
                            .sum())
                    .min()
                    .orElseThrow();
            session.apply(Request.of(placing(start)));
            Result.Proposal proposal = propose(session, Map.of("slack", slack));
            assertThat(proposal.edits().isEmpty()).isEqualTo(least == 0);
            session.apply(Request.of(proposal.edits()));
            assertThat(isLegal(session, slack)).isTrue();
            if (least > 0) {
                ratios.accept(proposal.figures().get("disturbance") / least);
            }
        });
        assertThat(ratios.getMin()).isCloseTo(1, within(1e-9));
        assertThat(ratios.getAverage()).isLessThan(1.15);
    }

    @Test
    void saysWhatStandsInTheWay() {
        Channel session = open(DiesTest.VERILOG, DiesTest.SDC);
        double whole = session.opened().setup().worstSlack();
        assertThat(Sessions.refusal(session, job(Map.of())).code()).isEqualTo("no_dies");
        double register = area(session, "first");
        double all = area(session, "*");
        session.apply(row(all / 4), on("a", "*"), on("c", "last"));
        assertRefused(session, Map.of(), "infeasible", "The cells have an area of");
        session.apply(row(all - 0.1));
        assertRefused(session, Map.of("slack", whole - 39), "infeasible", "first, g, h, last must share a die");
        session.apply(row(all));
        Map<String, Object> pinned = Map.of("slack", whole - 39, "dont_touch", List.of("first", "last"));
        assertRefused(session, pinned, "infeasible", "Neither of first, last may move. Their distance is 2");
        // No die holds a register and a gate, so the path crosses twice.
        session.apply(row(all - 2 * register + 0.01));
        assertRefused(session, Map.of("slack", whole - 60, "rounds", 5), "search_failed", "is late at last/D");
        Result.Proposal nearest = propose(session, Map.of("slack", whole - 60, "rounds", 40, "best_effort", true));
        assertThat(nearest.figures()).containsEntry("feasible", 0.0).containsEntry("late_endpoints", 1.0);
        assertThat(nearest.after().setup().worstSlack()).isCloseTo(whole - 80, within(0.01));
    }

    private static void assertRefused(Channel session, Map<String, Object> options, String code, String text) {
        Result.Partition before = partition(session, 0);
        Problem problem = Sessions.refusal(session, job(options));
        assertThat(problem.message()).contains(text);
        assertThat(problem.code()).isEqualTo(code);
        assertThat(partition(session, 0)).isEqualTo(before);
    }

    @Test
    void aPathThatIsLateWithNoCrossingIsReportedAndKeptWhole() {
        Channel session = open(DiesTest.VERILOG, DiesTest.SDC);
        double whole = session.opened().setup().worstSlack();
        session.apply(row(100), on("a", "*"), on("b", "g"));
        Result.Proposal proposal = propose(session, Map.of("slack", whole + 1));
        assertThat(proposal.edits()).containsExactly(on("a", "g"));
        assertThat(proposal.figures()).containsEntry("feasible", 0.0);
        assertThat(proposal.notes()).singleElement().asString().contains("Even with no crossing", "last/D");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void splitsAPipelineFromARandomStartOrNone(boolean started) {
        Channel session = open(new SyntheticDesign(10, 2, 5, 1).files());
        double slack = session.opened().setup().worstSlack() - 60;
        session.apply(row(1.2 * area(session, "*") / 3));
        Random random = new Random(1);
        if (started) {
            partition(session, 0)
                    .unassigned()
                    .forEach(cell -> session.apply(on(Character.toString('a' + random.nextInt(3)), cell)));
        }
        session.apply(on("c", "g2_1"), new Op.Checkpoint("start"));
        Result.Partition start = partition(session, slack);
        Map<String, Object> options = Map.of("slack", slack, "dont_touch", "g2_1");
        assertThat(isLegal(session, slack)).isFalse();
        Result.Proposal proposal = propose(session, options);
        assertThat(proposal.edits())
                .noneMatch(edit -> ((Op.AssignDie) edit).instances().contains("g2_1"));
        assertThat(session.apply(new Op.Apply(proposal.proposal())).setup())
                .isEqualTo(proposal.after().setup());
        assertThat(isLegal(session, slack)).isTrue();
        assertThat(proposal.figures()).containsEntry("feasible", 1.0);
        assertThat(propose(session, options).edits()).isEmpty();
        session.apply(new Op.Rollback("start"));
        assertThat(partition(session, slack)).isEqualTo(start);
        assertThat(propose(session, options).edits()).isEqualTo(proposal.edits());
    }

    /** With loops, latches, gated and propagated clocks, and nets with two drivers. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void itsVerdictOnATangledDesignIsTheTimers(int seed) {
        Random random = new Random(seed);
        RandomCircuit circuit = new RandomCircuit(random, 6, 20, RandomCircuit.Style.TANGLED);
        Channel session = open(
                circuit.verilog(),
                new RandomConstraints(random, circuit).clocksAndPorts()
                        + (seed % 2 == 0 ? "" : "set_propagated_clock [get_clocks {a b div}]\n"));
        double slack = session.opened().setup().worstSlack() - 20;
        session.apply(row(area(session, "*") / 2));
        circuit.cells.keySet().forEach(cell -> session.apply(on(circuit.pick(List.of("a", "a", "b", "c")), cell)));
        Result.Proposal proposal = propose(session, Map.of("slack", slack, "best_effort", true, "rounds", 40));
        session.apply(Request.of(proposal.edits()));
        assertThat(partition(session, slack).dies()).allMatch(die -> die.overflow() == 0);
        assertThat(proposal.figures().get("feasible") == 1).isEqualTo(isLegal(session, slack));
    }

    @Test
    void worksFromFiles(@TempDir Path folder) throws IOException {
        List<String> design = new ArrayList<>(List.of("optimize", "partition", "--option", "slack=150"));
        for (SourceFile file : List.of(
                RandomCircuit.LIBRARY.liberty(),
                SourceFile.of("top.v", DiesTest.VERILOG),
                SourceFile.of("top.sdc", DiesTest.SDC))) {
            design.add(Files.writeString(folder.resolve(file.name()), TextFiles.read(file))
                    .toString());
        }
        Path start = folder.resolve("start.json");
        Path result = folder.resolve("result.json");
        Files.writeString(start, """
                {"ops": [
                  {"op": "set_dies", "crossing_delay": 200, "distances": [[0, 1], [1, 0]],
                   "dies": [{"name": "a", "capacity": 50}, {"name": "b", "capacity": 50}]},
                  {"op": "assign_die", "die": "a", "instances": ["*"], "ports": ["in"]},
                  {"op": "assign_die", "die": "b", "instances": ["g"]}]}
                """, UTF_16);
        assertThat(run(design, "--dies", start.toString(), "--write-dies", result.toString())
                        .out())
                .contains("  instances_moved: 1", "  feasible: 1");
        assertThat(Files.readString(result))
                .contains("\"instances\":[\"first\",\"g\",\"h\",\"last\"],\"ports\":[\"in\"]");
        assertThat(run(design, "--dies", result.toString()).out()).contains("partition made no edits.");
        Files.write(start, Json.write(Request.of(row(1), row(-1))));
        Invocation refused = run(design, "--dies", start.toString());
        assertThat(refused.status()).isNotZero();
        assertThat(refused.err()).contains("start.json: ops[1]: dies[0].capacity is -1.0. Give");
        Files.writeString(start, "{\"ops\":\n[\n,]}");
        assertThat(run(design, "--dies", start.toString()).err()).contains("start.json:3: Not valid JSON");
    }

    private static Invocation run(List<String> design, String... more) {
        return Invocation.on(
                FACTORY,
                InputStream.nullInputStream(),
                new ByteArrayOutputStream(),
                Stream.concat(design.stream(), Stream.of(more)).toArray(String[]::new));
    }
}
