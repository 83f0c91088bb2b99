package dev.slackline.server.session;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibertyReader;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.synthetic.SyntheticCell;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.SteppedRace;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Refinement against trying every pair of vectors, with a simulator that shares only the parsed library with it. */
class RefinementTest {
    private static final int INPUTS = 4;
    private static final int GATES = 12;
    private static final double TOLERANCE_PS = 0.02;
    private static final Library LIBRARY = LibertyReader.read(RandomCircuit.LIBRARY.liberty(), new Warnings());

    private record Gate(Cell cell, Map<String, Integer> inputs) {}

    /** A net under one pair of vectors. */
    private record Wave(boolean before, boolean after, double time, double slew) {
        boolean fits(String value) {
            return value.charAt(0) != (before ? '0' : '1') && value.charAt(1) != (after ? '0' : '1');
        }
    }

    private final List<Gate> gates = new ArrayList<>();
    private boolean simultaneous;

    /** On every gate's output. With 5 fF no delay falls with slew, which static timing takes for granted. */
    private double wireFf;

    /** The same circuit under static timing. */
    private Channel unrefined;

    private static String pin(int net) {
        return net < INPUTS ? "n" + net : "g" + net + "/Y";
    }

    private Channel build(Random random) {
        StringBuilder verilog = new StringBuilder("module top (n0, n1, n2, n3); input n0, n1, n2, n3;\n");
        for (int net = INPUTS; net < INPUTS + GATES; net++) {
            SyntheticCell family = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
            Map<String, Integer> inputs = new TreeMap<>();
            verilog.append(family.name(1) + " g" + net + " (.Y(n" + net + ")");
            for (String input : family.inputs()) {
                inputs.put(input, random.nextInt(net));
                verilog.append(", ." + input + "(n" + inputs.get(input) + ")");
            }
            verilog.append(");\n");
            gates.add(new Gate(LIBRARY.cells().get(family.name(1)), inputs));
        }
        String sdc = "create_clock -name c -period 999\n"
                + IntStream.range(0, INPUTS)
                        .mapToObj(net -> "set_input_delay " + 7 * net + " -clock c n" + net + "; set_input_transition "
                                + (5 + 40 * net) + " n" + net + "\n")
                        .collect(Collectors.joining());
        sdc += IntStream.range(INPUTS, INPUTS + GATES)
                .mapToObj(net -> "set_load " + wireFf + " [get_nets n" + net + "]\n")
                .collect(Collectors.joining());
        String switching = simultaneous ? "simultaneous" : "single";
        String[] files = {"top.v", verilog + "endmodule\n", "top.sdc", sdc};
        unrefined = Sessions.open(Map.of("switching", switching), files);
        return Sessions.open(Map.of("analysis", "itr", "switching", switching), files);
    }

    private List<Wave> simulate(int pair) {
        List<Wave> waves = new ArrayList<>();
        for (int net = 0; net < INPUTS; net++) {
            waves.add(new Wave((pair >> net & 1) != 0, (pair >> (INPUTS + net) & 1) != 0, 7 * net, 5 + 40 * net));
        }
        for (Gate gate : gates) {
            waves.add(simulate(gate, waves));
        }
        return waves;
    }

    /** The inputs' effects arrive one by one. The output switches with the one that leaves it no choice. */
    private Wave simulate(Gate gate, List<Wave> waves) {
        BoolExpr function = gate.cell().pin(gate.cell().slot("Y")).function();
        Function<String, Wave> at = name -> waves.get(gate.inputs().get(name));
        boolean before = function.holds(name -> at.apply(name).before());
        boolean after = function.holds(name -> at.apply(name).after());
        if (before == after) {
            return new Wave(before, after, Double.NaN, Double.NaN);
        }
        int edge = after ? RISE : FALL;
        double load = wireFf
                + gates.stream()
                        .flatMapToDouble(sink -> sink.inputs().entrySet().stream()
                                .filter(input -> input.getValue() == waves.size())
                                .mapToDouble(input -> sink.cell()
                                        .pin(sink.cell().slot(input.getKey()))
                                        .capacitance(edge)))
                        .sum();
        Map<String, Wave> effects = new HashMap<>();
        for (Arc arc : gate.cell().arcs()) {
            Wave input = at.apply(arc.from());
            if (input.before() != input.after() && (arc.sense() == Arc.Sense.POSITIVE) == (input.after() == after)) {
                effects.put(
                        arc.from(),
                        new Wave(
                                before,
                                after,
                                input.time() + arc.table(edge).lookup(input.slew(), load),
                                arc.slewTable(edge).lookup(input.slew(), load)));
            }
        }
        if (simultaneous && gate.cell().name().matches("(N?AND|N?OR|AOI).*")) {
            return race(gate, function, at, effects);
        }
        List<String> open = new ArrayList<>(gate.inputs().keySet());
        open.removeIf(name -> at.apply(name).before() == at.apply(name).after());
        for (String next : effects.keySet().stream()
                .sorted(Comparator.comparingDouble(name -> effects.get(name).time()))
                .toList()) {
            open.remove(next);
            if (IntStream.range(0, 1 << open.size())
                    .allMatch(rest -> after
                            == function.holds(name -> open.contains(name)
                                    ? (rest >> open.indexOf(name) & 1) != 0
                                    : at.apply(name).after()))) {
                return effects.get(next);
            }
        }
        throw new AssertionError("The output never settled");
    }

    /** The output waits for every least set of inputs that can hold it back. The inputs of such a set race. */
    private static Wave race(Gate gate, BoolExpr function, Function<String, Wave> at, Map<String, Wave> effects) {
        List<String> names = List.copyOf(effects.keySet());
        Wave any = effects.get(names.get(0));
        IntPredicate holdsBack = set -> any.after()
                != function.holds(name -> (names.contains(name) && (set >> names.indexOf(name) & 1) != 0)
                        ? at.apply(name).before()
                        : at.apply(name).after());
        return IntStream.range(1, 1 << names.size())
                .filter(set -> holdsBack.test(set)
                        && IntStream.range(1, set).noneMatch(less -> (less & ~set) == 0 && holdsBack.test(less)))
                .mapToObj(set -> SteppedRace.of(
                        gate.cell(),
                        names.stream()
                                .filter(name -> (set >> names.indexOf(name) & 1) != 0)
                                .map(name -> new SteppedRace.Input(
                                        at.apply(name).time(),
                                        at.apply(name).slew(),
                                        effects.get(name).time(),
                                        effects.get(name).slew()))
                                .toList()))
                .max(Comparator.comparingDouble(SteppedRace::time).thenComparingDouble(SteppedRace::slew))
                .map(last -> new Wave(any.before(), any.after(), last.time(), last.slew()))
                .orElseThrow();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void windowsNestHoldEverySimulationAndEndAsPoints(int seed) {
        simultaneous = seed % 2 == 1;
        wireFf = seed % 4 < 2 ? 0 : 5;
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        Channel session = build(random);
        List<List<Wave>> possible =
                IntStream.range(0, 1 << (2 * INPUTS)).mapToObj(this::simulate).toList();
        List<Result.Pin> wider = look(session);
        if (wireFf > 0) {
            List<Result.Pin> statics = look(unrefined);
            possible.forEach(waves -> assertThat(statics).zipSatisfy(waves, RefinementTest::assertContains));
        }
        for (int step = 0; possible.size() > 1; step++) {
            int net = random.nextInt(step < 8 ? INPUTS + GATES : INPUTS);
            String value = List.of("0x", "1x", "x0", "x1").get(random.nextInt(4));
            List<List<Wave>> left = possible.stream()
                    .filter(waves -> waves.get(net).fits(value))
                    .toList();
            if (left.isEmpty()) {
                continue;
            }
            session.apply(new Op.Assign(pin(net), value));
            possible = left;
            List<Result.Pin> pins = look(session);
            for (int each = 0; each < pins.size(); each++) {
                assertHolds(pins.get(each), wider.get(each), possible, each);
            }
            wider = pins;
        }
        List<Wave> only = possible.get(0);
        for (int net = 0; net < INPUTS; net++) {
            session.apply(new Op.Assign(
                    pin(net),
                    (only.get(net).before() ? "1" : "0") + (only.get(net).after() ? "1" : "0")));
        }
        assertThat(look(session)).zipSatisfy(only, RefinementTest::assertIsPoint);
        String opposite = only.get(INPUTS + GATES - 1).before() ? "0x" : "1x";
        assertThat(Sessions.refusal(session, new Op.Assign(pin(INPUTS + GATES - 1), opposite))
                        .code())
                .isEqualTo("logic_conflict");
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 40));
    }

    private static List<Result.Pin> look(Channel session) {
        return IntStream.range(0, INPUTS + GATES)
                .mapToObj(net -> Sessions.pin(session, pin(net)))
                .toList();
    }

    private static void assertHolds(Result.Pin pin, Result.Pin wider, List<List<Wave>> possible, int net) {
        for (List<Wave> waves : possible) {
            Wave wave = waves.get(net);
            assertThat(wave.fits(pin.value())).as("the value of net %d", net).isTrue();
            assertContains(pin, wave);
            if (wave.before() != wave.after()) {
                Result.Edge edge = wave.after() ? pin.rise() : pin.fall();
                Result.Edge before = wave.after() ? wider.rise() : wider.fall();
                assertInside(edge.arrival().early(), before.arrival());
                assertInside(edge.arrival().late(), before.arrival());
                assertInside(edge.slew().early(), before.slew());
                assertInside(edge.slew().late(), before.slew());
            }
        }
    }

    private static void assertContains(Result.Pin pin, Wave wave) {
        if (wave.before() != wave.after()) {
            Result.Edge edge = wave.after() ? pin.rise() : pin.fall();
            assertInside(wave.time(), edge.arrival());
            assertInside(wave.slew(), edge.slew());
        }
    }

    private static void assertInside(double value, Result.Window window) {
        assertThat(value).isBetween(window.early() - TOLERANCE_PS, window.late() + TOLERANCE_PS);
    }

    private static void assertIsPoint(Result.Pin pin, Wave wave) {
        assertThat(pin.rise() != null).isEqualTo(!wave.before() && wave.after());
        assertThat(pin.fall() != null).isEqualTo(wave.before() && !wave.after());
        for (Result.Edge edge :
                Stream.of(pin.rise(), pin.fall()).filter(Objects::nonNull).toList()) {
            assertThat(edge.arrival().early()).isCloseTo(wave.time(), within(TOLERANCE_PS));
            assertThat(edge.arrival().late()).isCloseTo(wave.time(), within(TOLERANCE_PS));
        }
    }

    private static Channel scanCell() {
        return Sessions.open(Map.of("analysis", "itr"), "top.v", """
                module top (clk, a, b); input clk, a, b;
                  DFF_X1 r (.CK(clk), .D(y), .Q(q), .QN(qn));
                  NAND3_X1 u (.A(a), .B(b), .C(q), .Y(y));
                endmodule
                """, "top.sdc", "create_clock -period 500 clk");
    }

    @Test
    void anInternalValueImpliesBackwardsAndAcrossARegistersOutputs() {
        Channel session = scanCell();

        session.apply(new Op.Assign("r/D", "x0"));

        assertThat(Stream.of("a", "b", "r/Q", "r/QN")
                        .map(name -> Sessions.pin(session, name).value()))
                .containsExactly("x1", "x1", "x1", "x0");
        session.apply(new Op.Unassign("r/D"));
        assertThat(Sessions.pin(session, "r/QN").value()).isEqualTo("xx");
    }

    @Test
    void aNetlistEditThatContradictsTheValuesIsRefused() {
        Channel session = scanCell();
        session.apply(new Op.Assign("a", "00"), new Op.Assign("u/B", "11"));

        Problem problem = Sessions.refusal(session, new Op.DisconnectPin("u/B"), new Op.ConnectPin("u/B", "a"));

        assertThat(problem.code()).isEqualTo("logic_conflict");
        assertThat(problem.op()).isEqualTo(1);
        assertThat(Sessions.pin(session, "b").value()).isEqualTo("11");
    }
}
