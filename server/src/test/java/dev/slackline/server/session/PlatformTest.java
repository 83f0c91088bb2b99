package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Generator;
import dev.slackline.engines.platform.Platform;
import dev.slackline.engines.platform.PlatformFile;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.json.EventReader;
import dev.slackline.protocol.json.EventWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Platforms in a session. Legality, lengths and power are judged here from names and positions alone. */
class PlatformTest {
    private static final LibraryCache LIBRARIES = new LibraryCache();
    private static final SourceFile LIBERTY = new SyntheticLibrary(1).liberty();
    private static final JobRunner RUNNER = new JobRunner(Methods.ALL);
    private static final String TEXT = """
            slackline_platform 1
            origin 0 0
            tiles 4 4
            columns LFLF
            sites_per_column 4
            site 2 2
            clocks 3
            clocks_per_tile 1
            supply 1
            column_leakage 1 3
            clock_capacitance 16 8 4 2 1
            """;
    private static final int PAIRS = 30;

    private final List<Op> history = new ArrayList<>();
    private List<SourceFile> files = List.of();
    private Analysis analysis;
    private Session session;

    /** Registers r, each after a gate g. The first third have clock a, the second b through a buffer, and the rest a through it too. */
    private void open(int pairs, int seed, String platform) {
        Random random = new Random(seed);
        StringBuilder verilog = new StringBuilder(
                "module top(a, b); input a, b; BUF_X1 ga(.A(a), .Y(a1)); BUF_X1 gb(.A(b), .Y(b1));\n");
        for (int at = 0; at < pairs; at++) {
            verilog.append(String.format(
                    Locale.ROOT,
                    "NAND2_X1 g%d(.A(q%d), .B(q%d), .Y(d%1$d)); DFF_X1 r%1$d(.D(d%1$d), .Q(q%1$d), .CK(%4$s));%n",
                    at,
                    (at + 1) % pairs,
                    random.nextInt(pairs),
                    pairs > PAIRS ? "a" : List.of("a", "b1", "a1").get(3 * at / pairs)));
        }
        files = List.of(
                LIBERTY,
                SourceFile.of("top.v", verilog + "endmodule"),
                SourceFile.of("top.platform", platform),
                SourceFile.of(
                        "top.sdc",
                        "create_clock -name a -period 500 [get_ports a]\ncreate_clock -name b -period 1000 [get_ports b]"));
        analysis = fresh();
        session = new TimingSession("s", analysis, true, RUNNER);
    }

    private Analysis fresh() {
        return Analysis.open(files, Settings.parse(Map.of("wire_r", "0.004", "wire_c", "0.2")), LIBRARIES);
    }

    private Event send(Op... ops) {
        Session.Answer answer = session.answer(Request.of(ops), Supervisor.ABSENT);
        history.addAll(answer.effects());
        return answer.event();
    }

    private Event.Applied apply(Op... ops) {
        Event event = send(ops);
        assertThat(event).isInstanceOf(Event.Applied.class);
        return (Event.Applied) event;
    }

    private Result.Proposal optimize(String method, Map<String, Object> options) {
        return (Result.Proposal)
                apply(new Op.Optimize(method, true, options)).results().get(0);
    }

    private static Result.Platform report(Session of) {
        return (Result.Platform) ((Event.Applied) of.apply(Request.of(new Op.GetPlatform(null))))
                .results()
                .get(0);
    }

    private record Cell(boolean register, @Nullable Clock clock, int x, int y) {
        int tile() {
            return x / 4 + 4 * (y / 4);
        }

        int column() {
            return x + 16 * (y / 4);
        }

        int spine() {
            return x / 4 + 4 * (y / 8);
        }
    }

    /** Walks back from a pin, where the product walks forwards from the clocks. */
    private @Nullable Clock clockAt(int pin) {
        Netlist netlist = analysis.design().netlist();
        int driver = netlist.net(pin) == Netlist.NONE ? Netlist.NONE : netlist.soleDriver(netlist.net(pin));
        if (driver == Netlist.NONE) {
            return null;
        }
        return analysis.timer().constraints().clocks.values().stream()
                .filter(clock -> clock.sources().contains(driver))
                .findAny()
                .orElseGet(() -> clockAt(netlist.findPin(netlist.instance(driver), "A")));
    }

    private List<Cell> cells() {
        Netlist netlist = analysis.design().netlist();
        Placement placement = analysis.design().placement();
        return IntStream.range(0, netlist.instanceLimit())
                .filter(id -> netlist.hasInstance(id) && placement.isPlaced(id))
                .mapToObj(id -> {
                    boolean register = netlist.instanceName(id).startsWith("r");
                    return new Cell(
                            register,
                            register ? clockAt(netlist.findPin(id, "CK")) : null,
                            (int) Math.floor(placement.x(id) / 2),
                            (int) Math.floor(placement.y(id) / 2));
                })
                .filter(cell -> cell.x() >= 0 && cell.x() < 16 && cell.y() >= 0 && cell.y() < 16)
                .toList();
    }

    private static int count(List<Cell> cells, Function<Cell, ?> part) {
        return (int) cells.stream().map(part).distinct().count();
    }

    private Result.PlatformPower assertRecount() {
        List<Cell> cells = cells();
        double capacitance = 0;
        double power = 0;
        for (Clock clock : analysis.timer().constraints().clocks.values()) {
            List<Cell> own =
                    cells.stream().filter(cell -> clock.equals(cell.clock())).toList();
            double load = own.isEmpty()
                    ? 0
                    : 16 + 8 * count(own, Cell::spine) + 4 * count(own, Cell::tile) + 6 * count(own, Cell::column);
            capacitance += load;
            power += load * 1e-15 / (clock.period() * 1e-12) * 1e6;
        }
        Result.PlatformPower powered = report(session).powered();
        assertThat(powered.clockPower()).isCloseTo(power, within(1e-6));
        assertThat(powered)
                .isEqualTo(new Result.PlatformPower(
                        count(cells, Cell::spine),
                        count(cells, Cell::tile),
                        count(cells, Cell::column),
                        capacitance,
                        cells.stream()
                                .map(Cell::column)
                                .distinct()
                                .mapToInt(column -> column % 2 == 0 ? 1 : 3)
                                .sum(),
                        powered.clockPower()));
        return powered;
    }

    private void assertLegal() {
        List<Cell> cells = cells();
        List<Cell> registers = cells.stream().filter(Cell::register).toList();
        assertThat(cells).allMatch(cell -> cell.register() == (cell.x() % 2 == 1));
        assertThat(count(cells, cell -> List.of(cell.x(), cell.y()))).isEqualTo(2 * PAIRS + 2);
        assertThat(count(registers, cell -> Arrays.asList(cell.tile(), cell.clock())))
                .isEqualTo(count(registers, Cell::tile));
        assertThat(report(session).illegal()).isEmpty();
    }

    private double length() {
        Netlist netlist = analysis.design().netlist();
        Placement placement = analysis.design().placement();
        return IntStream.range(0, netlist.pinLimit())
                .filter(pin -> netlist.net(pin) != Netlist.NONE && placement.isPlaced(netlist.instance(pin)))
                .boxed()
                .collect(
                        Collectors.groupingBy(netlist::net, Collectors.mapping(netlist::instance, Collectors.toList())))
                .values()
                .stream()
                .mapToDouble(ids -> span(ids.stream().map(placement::x).toList())
                        + span(ids.stream().map(placement::y).toList()))
                .sum();
    }

    private static double span(List<Double> values) {
        return Collections.max(values) - Collections.min(values);
    }

    @Test
    void theWorkedExampleOfClockCapacitanceHolds() throws IOException {
        open(
                100,
                1,
                TEXT.replace("tiles 4 4", "tiles 2 2")
                        .replace("LFLF", "FF")
                        .replace("column 4", "column 64")
                        .replace("16 8 4 2 1", "1 1 1 1 1"));
        Event.Applied spread = apply(IntStream.range(0, 100)
                .mapToObj(at -> new Op.Move("r" + at, 4 * (at % 2), 128 * (at % 4 / 2) + 2 * (at / 4)))
                .toArray(Op[]::new));
        assertThat(spread.platform().clockCapacitance()).isEqualTo(269);
        Event.Applied packed = apply(IntStream.range(0, 100)
                .mapToObj(at -> new Op.Move("r" + at, 2 * (at % 2), 2 * (at / 2)))
                .toArray(Op[]::new));
        assertThat(packed.platform()).isEqualTo(new Result.PlatformPower(1, 1, 2, 133, 6, 266));
        assertThat(((Event.Applied) EventReader.read(new EventWriter().write(packed), null)).platform())
                .isEqualTo(packed.platform());
        assertThat(new String(new EventWriter().write(apply(new Op.Move("r0", 0, 120))), StandardCharsets.UTF_8))
                .doesNotContain("platform");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void consolidationKeepsItsPromises(int seed) {
        open(PAIRS, seed, TEXT);
        optimize("platform_placement", Map.of("density_percent", 25));
        assertLegal();
        Result.PlatformPower before = assertRecount();
        double length = length();
        apply(new Op.Checkpoint("placed"));
        Result.Proposal free = optimize("consolidation", Map.of("wire_budget_percent", 1000, "slack", -1e6));
        assertLegal();
        assertThat(assertRecount().clockPower()).isLessThan(before.clockPower());
        assertThat(assertRecount().leakage()).isLessThan(before.leakage());
        assertThat(apply(new Op.Rollback("placed")).platform()).isEqualTo(before);
        assertThat(optimize("consolidation", Map.of("wire_budget_percent", 1000, "slack", -1e6))
                        .edits())
                .isEqualTo(free.edits());

        apply(new Op.Rollback("placed"));
        assertThat(optimize("consolidation", Map.of("wire_budget_percent", 0))
                        .figures()
                        .get("refused_by_budget"))
                .isPositive();
        assertLegal();
        assertThat(length()).isLessThanOrEqualTo(length);

        double slack = apply(new Op.Rollback("placed")).setup().worstSlack();
        assertThat(optimize("consolidation", Map.of("wire_budget_percent", 1000, "slack", 1e6))
                        .figures()
                        .get("refused_by_slack"))
                .isPositive();
        assertLegal();
        assertThat(apply(new Op.Checkpoint("end")).setup().worstSlack()).isGreaterThanOrEqualTo(slack);
    }

    private static Op[] edit(Random random) {
        String register = "r" + random.nextInt(PAIRS);
        String net = List.of("a", "b", "a1", "b1").get(random.nextInt(4));
        Op move = new Op.Move(register, random.nextInt(36) - 2, random.nextInt(36) - 2);
        List<Op> ops = switch (random.nextInt(14)) {
            case 0 -> List.of(new Op.Checkpoint("c"));
            case 1 -> List.of(new Op.Rollback("c"));
            case 2 -> List.of(new Op.DisconnectPin(register + "/CK"));
            case 3 -> List.of(new Op.DisconnectPin(register + "/CK"), new Op.ConnectPin(register + "/CK", net));
            case 4 -> List.of(new Op.DisconnectPin("gb/A"), new Op.ConnectPin("gb/A", net.substring(0, 1)));
            case 5 -> List.of(new Op.DeleteInstance(register));
            case 6 -> List.of(new Op.DeleteInstance(register), new Op.MakeInstance(register, "DFF_X1"), move);
            case 7 ->
                List.of(new Op.Sdc("create_clock -name c -period " + (200 + random.nextInt(900)) + " [get_pins ga/Y]"));
            case 8 -> List.of(move, new Op.Platform(""), new Op.DeleteInstance("nothing"));
            case 9 -> List.of(new Op.Platform(""), move, new Op.Platform(TEXT));
            case 10 -> List.of(new Op.ReplaceCell(register, "DFF_X2"));
            default -> List.of(move);
        };
        return ops.toArray(Op[]::new);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void theLedgerEqualsARecountAfterEditsRollbacksAndRecovery(int seed) {
        open(PAIRS, seed, TEXT);
        optimize("platform_placement", Map.of());
        Random random = new Random(seed);
        Result.PlatformPower told = assertRecount();
        for (int step = 1; step <= 120; step++) {
            if (send(edit(random)) instanceof Event.Applied applied && applied.platform() != null) {
                assertThat(applied.platform()).isNotEqualTo(told);
                told = applied.platform();
            }
            assertThat(assertRecount()).isEqualTo(told);
            if (step % 30 == 0) {
                SessionState saved = session.save(history);
                Result.Platform before = report(session);
                analysis = fresh();
                session = new TimingSession("s", analysis, true, RUNNER);
                session.recover(saved, List.of());
                assertThat(report(session)).isEqualTo(before);
            }
        }
    }

    @Test
    void eachBrokenRuleIsNamed() {
        open(PAIRS, 1, TEXT.replace("clocks 3", "clocks 1"));
        apply(
                new Op.Move("g0", 0, 0),
                new Op.Move("g1", 0, 0),
                new Op.Move("g2", 0.5, 2),
                new Op.Move("g3", 2, 4),
                new Op.Move("g4", 32, 0),
                new Op.Move("r0", 2, 0),
                new Op.Move("r10", 2, 2),
                new Op.Move("r11", 6, 0),
                new Op.Move("r12", 10, 0));
        assertThat(report(session).illegal().stream().map(fault -> fault.instance() + " " + fault.code()))
                .contains(
                        "g1 overlap",
                        "g2 off_site",
                        "g3 site_type",
                        "g4 outside",
                        "g5 unplaced",
                        "r10 column_clock",
                        "r11 tile_clocks",
                        "r12 platform_clocks")
                .hasSize(2 * PAIRS);
        assertThat(refusal(new Op.Optimize("consolidation", true, Map.of())).code())
                .isEqualTo("not_legal");
        assertThat(refusal(new Op.Optimize("platform_placement", true, Map.of()))
                        .message())
                .contains("2 clocks");
        apply(new Op.Platform(TEXT.replace("tiles 4 4", "tiles 1 2")));
        assertThat(refusal(new Op.Optimize("platform_placement", true, Map.of()))
                        .message())
                .contains("lacks 4 logic columns");
        for (String method : List.of("global_placement", "legalize", "pyramids", "pyramids_cp", "strong_motions")) {
            assertThat(refusal(new Op.Optimize(method, true)).code()).as(method).isEqualTo("has_platform");
        }
        apply(new Op.Platform(""));
        assertThat(refusal(new Op.GetPlatform(null)).code()).isEqualTo("no_platform");
    }

    private Problem refusal(Op op) {
        return ((Event.Rejected) send(op)).error();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "platform 1|platform 2|platform:1: slackline_platform is not version 1",
                "tiles 4 4|tiles 4 3|platform:3: tiles is wrong. Give an even number",
                "tiles 4 4|tiles 4.5 4|platform:3: tiles is wrong. Give 2 whole numbers",
                "LFLF|LXF|platform:4: columns is wrong",
                "site 2 2|site 2 NaN|platform:6: site is wrong. Give 2 numbers",
                "supply 1|#|platform:11: supply is missing. Add a line such as",
                "supply 1|clocks 1|platform:9: clocks is on line 7 too",
                "supply 1|volts 1|platform:9: A platform has no field volts"
            })
    void aMalformedPlatformIsRefusedWithItsField(String right, String wrong, String message) {
        open(3, 1, TEXT);
        assertThat(refusal(new Op.Platform(TEXT.replace(right, wrong))).message())
                .startsWith(message);
        assertThat(report(session).tiles()).isEqualTo(16);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 100})
    void aGeneratedPlatformHoldsItsDesign(int utilisation) {
        analysis = Analysis.open(new SyntheticDesign(6, 2, 4, 1).files(), Settings.parse(Map.of()), LIBRARIES);
        session = new TimingSession("s", analysis, true, RUNNER);
        Platform platform = Generator.fit(analysis.design(), analysis.timer().constraints(), utilisation);
        apply(new Op.Platform(PlatformFile.write(platform)));
        assertThat(analysis.fabric().platform()).isEqualTo(platform);
        optimize("platform_placement", Map.of());
        optimize("consolidation", Map.of());
        Result.Platform report = report(session);
        assertThat(report.illegal()).isEmpty();
        assertThat(100.0 * analysis.fabric().cells().length / platform.sites())
                .isBetween(utilisation / 3.0, (double) utilisation);
        assertThat(analysis.fabric().plan().tiles().stream()
                        .mapToInt(Fabric.Tile::poweredColumns)
                        .sum())
                .isEqualTo(report.powered().columns());
        assertThat(analysis.fabric().plan().spines())
                .filteredOn(Fabric.Spine::powered)
                .hasSize(report.powered().spines());
    }
}
