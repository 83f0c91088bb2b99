package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Test generation on full-scan designs, against simulating every pair with the fault given as SDF. */
class GenerateTestsTest {
    private static final List<String> INPUTS = List.of("a", "b", "r0/Q", "r1/Q");
    private static final List<String> ENDPOINTS = List.of("r0/D", "r1/D", "y");
    private static final double SKEW = 45.3;
    private static final double DELAY = 40;
    private static final int GATES = 9;

    /** Each net's driver, and its sinks. */
    private final Map<String, String> drivers = new LinkedHashMap<>();

    private final Map<String, List<String>> sinks = new HashMap<>();

    private String verilog(Random random) {
        List.of("a", "b").forEach(port -> drivers.put(port, port));
        drivers.put("q0", "r0/Q");
        drivers.put("q1", "r1/Q");
        StringBuilder text = new StringBuilder("module top (clk, a, b, y); input clk, a, b; output y;\n");
        for (int index = 0; index < GATES; index++) {
            SyntheticCell gate = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
            List<String> nets = new ArrayList<>(drivers.keySet());
            Collections.shuffle(nets.subList(0, nets.size() - random.nextInt(2)), random);
            String output = index == GATES - 1 ? "y" : "n" + index;
            text.append(gate.name(1) + " g" + index + " (.Y(" + output + ")");
            for (String pin : gate.inputs()) {
                text.append(", ." + pin + "(" + use(nets.remove(nets.size() - 1), "g" + index + "/" + pin) + ")");
            }
            text.append(");\n");
            drivers.put(output, "g" + index + "/Y");
        }
        use("y", "y");
        return text + "DFF_X1 r0 (.CK(clk), .D(" + use("n6", "r0/D") + "), .Q(q0));\nDFF_X1 r1 (.CK(clk), .D("
                + use("n7", "r1/D") + "), .Q(q1));\nendmodule\n";
    }

    private String use(String net, String sink) {
        sinks.computeIfAbsent(net, unused -> new ArrayList<>()).add(sink);
        return net;
    }

    private Channel open(int seed, Map<String, String> settings) {
        Channel session = Sessions.open(
                settings,
                "top.v",
                verilog(new Random(HashCommon.murmurHash3(seed + 1))),
                "top.sdc",
                "create_clock -name c -period 1000 clk; set_input_delay 51 -clock c a; set_input_delay 33 -clock c b; set_output_delay 20 -clock c y");
        session.apply(new Op.Sdc("create_clock -name c -period "
                + Math.rint(0.97 * (1000 - session.opened().setup().worstSlack())) + " clk"));
        return session;
    }

    private static Op.GenerateTests drawn(int count) {
        return new Op.GenerateTests(null, count, null, 7, null, SKEW, DELAY, 100_000, null, null, null);
    }

    private static Result.Tests generate(Channel session, Op.GenerateTests query) {
        return Sessions.ask(session, query, Result.Tests.class);
    }

    /** For each pair, a sample by pin. */
    private List<Map<String, Result.Sample>> simulate(Channel session, List<String> pairs) {
        List<String> pins =
                Stream.concat(drivers.values().stream(), ENDPOINTS.stream()).toList();
        return Sessions.ask(session, new Op.Simulate(INPUTS, pairs, pins, null), Result.Simulation.class)
                .pairs()
                .stream()
                .map(samples ->
                        IntStream.range(0, pins.size()).boxed().collect(Collectors.toMap(pins::get, samples::get)))
                .toList();
    }

    private List<Map<String, Result.Sample>> simulateFaulty(Channel session, List<String> pairs, String victim) {
        String wires = sinks.get(victim).stream()
                .map(sink -> "(INTERCONNECT " + drivers.get(victim) + " " + sink + " (" + DELAY + "))")
                .collect(Collectors.joining(" "));
        session.apply(
                new Op.Checkpoint("good"),
                new Op.Sdf(
                        "(DELAYFILE (DIVIDER /) (TIMESCALE 1ps) (CELL (CELLTYPE \"top\") (INSTANCE) (DELAY (ABSOLUTE "
                                + wires + "))))"));
        List<Map<String, Result.Sample>> samples = simulate(session, pairs);
        session.apply(new Op.Rollback("good"));
        return samples;
    }

    private boolean detects(
            Map<String, Result.Sample> good, Map<String, Result.Sample> faulty, Result.TargetOutcome target) {
        Result.Sample victim = faulty.get(drivers.get(target.victim()));
        Result.Sample aggressor = faulty.get(drivers.get(target.aggressor()));
        return (victim.value() + aggressor.value()).matches("0110|1001")
                && Math.abs(victim.arrival().late() - aggressor.arrival().late()) <= SKEW
                && ENDPOINTS.stream()
                        .anyMatch(pin -> faulty.get(pin).setup() != null
                                && faulty.get(pin).setup() < 0
                                && good.get(pin).setup() >= 0);
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyVerdictEqualsSimulatingAllPairs(int seed) {
        Channel session = open(
                seed,
                Map.of(
                        "analysis",
                        seed % 2 == 0 ? "static" : "itr",
                        "switching",
                        seed % 4 < 2 ? "single" : "simultaneous"));
        Map<String, PinSlack> before = Sessions.endpoints(session);
        Event.Applied event = session.apply(drawn(1000));
        Result.Tests tests = (Result.Tests) event.results().get(0);
        assertThat(event.changes()).isEmpty();
        assertThat(Sessions.endpoints(session)).isEqualTo(before);
        assertThat(tests.inputs()).isEqualTo(INPUTS);
        assertThat(tests.aborted()).isZero();
        assertThat(tests.detected() + tests.undetectable())
                .isEqualTo(tests.targets().size())
                .isGreaterThan(50);

        List<String> pairs = IntStream.range(256, 512)
                .mapToObj(bits -> new StringBuilder(Integer.toBinaryString(bits).substring(1))
                        .insert(4, ' ')
                        .toString())
                .toList();
        List<Map<String, Result.Sample>> good = simulate(session, pairs);
        Map<String, List<Map<String, Result.Sample>>> faulty = new HashMap<>();
        for (Result.TargetOutcome target : tests.targets()) {
            List<Map<String, Result.Sample>> slowed =
                    faulty.computeIfAbsent(target.victim(), victim -> simulateFaulty(session, pairs, victim));
            List<String> detecting = IntStream.range(0, pairs.size())
                    .filter(pair -> detects(good.get(pair), slowed.get(pair), target))
                    .mapToObj(pairs::get)
                    .toList();
            assertThat(target.outcome()).as("%s", target).isEqualTo(detecting.isEmpty() ? "undetectable" : "detected");
            if (target.pattern() != null) {
                int pair = pairs.indexOf(target.pattern().pair());
                assertThat(detecting).contains(target.pattern().pair());
                assertThat(target.pattern().slack())
                        .isEqualTo(slowed.get(pair)
                                .get(target.pattern().endpoint())
                                .setup());
                assertThat(target.pattern().goodSlack())
                        .isEqualTo(
                                good.get(pair).get(target.pattern().endpoint()).setup());
                assertThat(target.pattern().response())
                        .isEqualTo(ENDPOINTS.stream()
                                .map(pin -> good.get(pair).get(pin).value().substring(1))
                                .collect(Collectors.joining()));
            }
        }
    }

    @Test
    void assignedInputsConstrainThePatternsAndUntimedOnesAreHeld() {
        Channel session = open(1, Map.of("analysis", "itr"));
        session.apply(new Op.Sdc("unset_input_delay -clock c b"), new Op.Assign("a", "x1"));
        assertThat(generate(session, drawn(1000)).targets())
                .filteredOn(target -> target.pattern() != null)
                .isNotEmpty()
                .allMatch(target -> target.pattern().pair().matches(".(.).. 1\\1.."));
        session.apply(new Op.Assign(
                "y",
                "x"
                        + generate(session, drawn(1000)).targets().stream()
                                .filter(target -> target.pattern() != null)
                                .findFirst()
                                .orElseThrow()
                                .pattern()
                                .response()
                                .charAt(2)));
        assertThat(Sessions.refusal(session, drawn(1)).message()).contains("Unassign it first");
    }

    @Test
    void couplingsRankTheTargets() {
        Channel session = open(1, Map.of());
        Op.GenerateTests ranked = new Op.GenerateTests(null, null, 2, null, null, null, null, null, null, null, null);
        assertThat(Sessions.refusal(session, ranked).code()).isEqualTo("no_couplings");
        session.apply(new Op.Spef("""
                *SPEF "IEEE 1481-1998"
                *DELIMITER : *C_UNIT 1 FF *R_UNIT 1 KOHM *T_UNIT 1 PS
                *NAME_MAP
                *1 n7
                *D_NET n6 99
                *CAP
                1 n6:1 *1:4 20
                2 r1:D n6:2 25
                3 n6:1 y:1 30
                4 n6:2 q0:3 1
                5 n6:2 VSS:3 50
                *END
                """));
        assertThat(generate(session, ranked).targets())
                .extracting(target -> target.aggressor() + " " + target.victim())
                .containsExactly("n7 n6", "y n6");
    }

    @Test
    void wrongTargetsAreRefusedByName() {
        Channel session = open(1, Map.of());
        BiFunction<String, String, Op.GenerateTests> named = (aggressor, victim) -> new Op.GenerateTests(
                List.of(new Op.Target(aggressor, victim)), null, null, null, null, null, null, null, null, null, null);
        assertThat(generate(session, named.apply("g6/Y", "y")).targets().get(0).aggressor())
                .isEqualTo("n6");
        assertThat(Sessions.refusal(session, named.apply("clk", "y")).message()).contains("Net clk carries a clock");
        assertThat(Sessions.refusal(session, named.apply("y", "g8/Y")).message())
                .contains("both aggressor and victim");
        assertThat(Sessions.refusal(session, named.apply("n66", "y")).message()).contains("Did you mean n6?");
        assertThat(Sessions.refusal(
                                session,
                                new Op.GenerateTests(null, null, null, null, null, null, null, null, null, null, null))
                        .message())
                .contains("exactly one of");
        assertThat(Sessions.refusal(session, drawn(-1)).message()).contains("random_targets is -1");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void tangledDesignsEndEveryTargetAndAreLeftAsTheyWere(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        RandomCircuit circuit = new RandomCircuit(random, 8, 30, RandomCircuit.Style.TANGLED);
        Session session = new TimingSessionFactory(LibraryCache.NONE)
                .open(
                        "s",
                        List.of(
                                RandomCircuit.LIBRARY.liberty(),
                                SourceFile.of("top.v", circuit.verilog()),
                                SourceFile.of("top.sdc", new RandomConstraints(random, circuit).clocksAndPorts())),
                        Map.of("analysis", seed % 2 == 0 ? "static" : "itr"));
        Request probe = Request.of(new Op.GetEndpoints(), new Op.GetPaths(20, null, null));
        Event before = session.apply(probe);
        Request generate =
                Request.of(new Op.GenerateTests(null, 30, null, seed, 150.0, 200.0, 150.0, 50, null, null, null));
        Result.Tests tests = (Result.Tests)
                ((Event.Applied) session.apply(generate)).results().get(0);
        assertThat(tests.targets()).hasSize(30);
        assertThat(tests.detected()).isPositive();
        assertThat(session.apply(probe)).isEqualTo(before);
        int[] steps = {0};
        Supervisor impatient = new Supervisor() {
            @Override
            public boolean proceed(String stage, int done, int total) {
                return steps[0]++ < 25;
            }

            @Override
            public int jobsStopped() {
                return 0;
            }
        };
        assertThat(((Event.Rejected) session.answer(generate, impatient).event())
                        .error()
                        .code())
                .isEqualTo("cancelled");
        assertThat(session.apply(probe)).isEqualTo(before);
        assertThat(((Event.Applied) session.apply(generate)).results()).containsExactly(tests);
    }
}
