package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.OpenSta;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the placement methods promise, on random designs with tangled clocks, scattered over a wide floor. */
class PlacementPropertyTest {
    private static final List<String> METHODS = List.of("pyramids", "pyramids_cp", "strong_motions");
    private static final int ROWS = 40;
    private static final int SITES = 900;

    @TempDir
    Path folder;

    private Random random;
    private RandomCircuit circuit;
    private Map<String, String> settings;
    private Channel session;

    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("firstSeed", 0), Integer.getInteger("seeds", 18));
    }

    private void open(int seed, RandomCircuit.Style style, String constraints) {
        random = new Random(HashCommon.murmurHash3(seed + 1));
        circuit = new RandomCircuit(random, 8, 50, style);
        settings = seed % 7 == 3
                ? Sessions.TWO_CORNERS
                : Map.of(
                        "analysis",
                        seed % 7 == 5 ? "itr" : "static",
                        "switching",
                        seed % 7 == 1 ? "simultaneous" : "single");
        session = Sessions.open(
                settings,
                "top.v",
                circuit.verilog(),
                "top.def",
                def(),
                "top.sdc",
                new RandomConstraints(random, circuit).clocksAndPorts() + constraints);
        session.apply(new Op.Optimize("legalize", true));
    }

    private String def() {
        StringBuilder def = new StringBuilder("DESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\n");
        IntStream.range(0, ROWS)
                .forEach(row -> def.append("ROW r" + row + " core 0 " + 1400 * row + (row % 2 == 0 ? " N" : " FS")
                        + " DO " + SITES + " BY 1 STEP 200 0 ;\n"));
        Supplier<String> place =
                () -> " ( " + random.nextInt(200 * SITES) + " " + random.nextInt(1400 * ROWS) + " ) N ;\n";
        def.append("COMPONENTS " + circuit.cells.size() + " ;\n");
        circuit.cells.forEach((name, cell) ->
                def.append("- " + name + " " + cell + (name.equals("g7") ? " + FIXED" : " + PLACED") + place.get()));
        def.append("END COMPONENTS\nPINS 10 ;\n");
        Stream.of(List.of("clk0", "clk1"), RandomCircuit.INPUTS, RandomCircuit.OUTPUTS)
                .flatMap(List::stream)
                .forEach(port -> def.append("- " + port + " + NET " + port + " + FIXED" + place.get()));
        return def.append("END PINS\nEND DESIGN\n").toString();
    }

    private Channel freshLoad() {
        return Sessions.open(
                settings,
                Stream.of("v", "def", "sdc")
                        .flatMap(format -> Stream.of("top." + format, Sessions.design(session, format)))
                        .toArray(String[]::new));
    }

    private static Result.Proposal optimize(Channel session, String method, Map<String, Object> options) {
        return (Result.Proposal)
                session.apply(new Op.Optimize(method, true, options)).results().get(0);
    }

    /** Each pin that is not a buffer's, with the drivers that reach it through buffers. The same means the same logic. */
    private Map<String, Set<String>> sourcesThroughBuffers() {
        Netlist netlist = Analysis.open(
                        List.of(RandomCircuit.LIBRARY.liberty(), SourceFile.of("top.v", Sessions.design(session, "v"))),
                        Settings.parse(Map.of()),
                        LibraryCache.NONE)
                .design()
                .netlist();
        IntPredicate onBuffer =
                pin -> netlist.cell(netlist.instance(pin)).name().startsWith("BUF");
        Map<String, Set<String>> sources = new TreeMap<>();
        IntStream.range(0, netlist.pinLimit())
                .filter(pin -> !netlist.isDriver(pin) && !onBuffer.test(pin))
                .forEach(sink -> {
                    Set<String> found = new TreeSet<>();
                    IdSet reached = new IdSet();
                    reached.add(sink);
                    for (int index = 0; index < reached.size(); index++) {
                        int net = netlist.net(reached.get(index));
                        for (int driver = net == NONE ? NONE : netlist.firstDriver(net);
                                driver != NONE;
                                driver = netlist.next(driver)) {
                            if (onBuffer.test(driver)) {
                                reached.add(driver - 1);
                            } else {
                                found.add(netlist.pinName(driver));
                            }
                        }
                    }
                    sources.put(netlist.pinName(sink), found);
                });
        return sources;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyPromiseHolds(int seed) {
        // Hold is made tight, so that shorter wires would break it.
        open(
                seed,
                RandomCircuit.Style.TANGLED,
                (seed % 2 == 0 ? "" : "set_propagated_clock [get_clocks {a b div}]\n")
                        + "set_clock_uncertainty -hold 90 [all_clocks]\n");
        String method = METHODS.get(seed % 3);
        int budget = List.of(0, 1, 10).get(random.nextInt(3));
        boolean fixRegisters = random.nextBoolean();
        Map<String, Object> options = Map.of(
                "wire_budget_percent",
                budget,
                "dont_touch",
                List.of("g1*", "out0_buf"),
                "fix_registers",
                fixRegisters,
                "margin_percent",
                100,
                "effort",
                30,
                "seed",
                seed);
        Map<String, PinSlack> before = Sessions.endpoints(session);
        Map<String, Set<String>> logic = sourcesThroughBuffers();
        Channel twin = freshLoad();

        Result.Proposal proposal = optimize(session, method, options);

        assertThat(proposal.edits()).isNotEmpty();
        assertThat(proposal.after().setup().worstSlack())
                .isGreaterThanOrEqualTo(proposal.before().setup().worstSlack());
        assertThat(proposal.after().setup().tns())
                .isGreaterThanOrEqualTo(proposal.before().setup().tns());
        assertThat(proposal.after().hold().worstSlack())
                .isGreaterThanOrEqualTo(Math.min(0, proposal.before().hold().worstSlack()));
        Sessions.endpoints(session)
                .forEach((pin, now) -> assertThat(now.hold() != null
                                && now.hold() < 0
                                && before.get(pin).hold() >= 0)
                        .as("new hold violation at " + pin)
                        .isFalse());
        assertThat(proposal.after().halfPerimeter())
                .isLessThanOrEqualTo(proposal.before().halfPerimeter() * (1 + budget / 100.0));
        assertThat(Sessions.ask(session, new Op.GetPlacement(null), Result.Placement.class)
                        .illegal())
                .isEmpty();
        assertThat(proposal.edits())
                .extracting(Object::toString)
                .noneMatch(edit -> edit.matches(".*(instance|pin)=(g1\\d*|out0_buf|ck_\\w+/Y)\\b.*")
                        || edit.matches("Move.instance=(g7|ck_\\w+" + (fixRegisters ? "|r\\d" : "") + "),.*"))
                .allMatch(edit -> edit.startsWith("Move") || method.equals("pyramids_cp"));
        assertThat(sourcesThroughBuffers()).isEqualTo(logic);
        assertThat(Sessions.endpoints(freshLoad())).isEqualTo(Sessions.endpoints(session));
        assertThat(optimize(twin, method, options).edits())
                .as("on a load with other ids")
                .isEqualTo(proposal.edits());
    }

    @ParameterizedTest
    @ValueSource(strings = {"pyramids", "pyramids_cp", "strong_motions"})
    void openStaSeesTheGainInTheWrittenFiles(String method) throws IOException, InterruptedException {
        open(2, RandomCircuit.Style.NO_LATCHES, "");
        double before = worstInOpenSta();
        Result.Proposal proposal = optimize(session, method, Map.of("margin_percent", 100));
        double gain = proposal.after().setup().worstSlack()
                - proposal.before().setup().worstSlack();
        assertThat(gain).isGreaterThan(30);
        assertThat(worstInOpenSta() - before).isCloseTo(gain, within(0.1 * gain));
    }

    private double worstInOpenSta() throws IOException, InterruptedException {
        Map<String, String> files = Stream.of("v", "sdc", "spef")
                .collect(Collectors.toMap(format -> "top." + format, format -> Sessions.design(session, format)));
        return OpenSta.endpoints(folder, files).values().stream()
                .map(PinSlack::setup)
                .filter(Objects::nonNull)
                .mapToDouble(slack -> slack)
                .min()
                .orElseThrow();
    }
}
