package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.GateCircuit.Wave;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WidestRequiredTest {
    private static final double TOLERANCE_PS = 0.02;

    private static Result.Pin pin(Channel session, String pin, String corner) {
        return Sessions.ask(session, new Op.GetPin(pin, corner, List.of("widest")), Result.Pin.class);
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theyHoldEveryPathOfEveryPairAndEndAsTheLoosest(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        GateCircuit circuit = new GateCircuit(random);
        Channel session = circuit.open("itr");
        circuit.narrow(session, random, (event, left) -> {
            for (int net = 0; net < GateCircuit.NETS; net++) {
                Result.Pin pin = pin(session, GateCircuit.pin(net), null);
                for (List<Wave> waves : left) {
                    Wave wave = waves.get(net);
                    if (wave.before() != wave.after()) {
                        Result.Window widest = (wave.after() ? pin.rise() : pin.fall()).widest();
                        assertHolds(widest, paths(circuit, net, waves), left.size() == 1);
                    }
                }
            }
        });
    }

    private static void assertHolds(Result.Window widest, List<Result.Window> paths, boolean exactly) {
        if (paths.isEmpty()) {
            assertThat(!exactly || widest.equals(new Result.Window(null, null))).isTrue();
            return;
        }
        double early = paths.stream().mapToDouble(Result.Window::early).min().orElseThrow();
        double late = paths.stream().mapToDouble(Result.Window::late).max().orElseThrow();
        double room = exactly ? TOLERANCE_PS : Double.MAX_VALUE;
        assertThat(early - widest.early()).isBetween(-TOLERANCE_PS, room);
        assertThat(widest.late() - late).isBetween(-TOLERANCE_PS, room);
    }

    /** For each path that can carry a net's edge to an output, when that edge must come. */
    private static List<Result.Window> paths(GateCircuit circuit, int net, List<Wave> waves) {
        List<Result.Window> paths = new ArrayList<>();
        if (net >= GateCircuit.FIRST_OUTPUT) {
            paths.add(new Result.Window(GateCircuit.earliest(net), GateCircuit.latest(net)));
        }
        for (int next = Math.max(net + 1, GateCircuit.INPUTS); next < GateCircuit.NETS; next++) {
            Wave out = waves.get(next);
            for (Map.Entry<String, Integer> input :
                    circuit.driver(next).inputs().entrySet()) {
                if (input.getValue() == net
                        && out.before() != out.after()
                        && matters(circuit, next, input.getKey(), waves)) {
                    double delay = circuit.effects(next, out.after(), waves)
                                    .get(input.getKey())
                                    .time()
                            - waves.get(net).time();
                    paths(circuit, next, waves)
                            .forEach(rest -> paths.add(new Result.Window(rest.early() - delay, rest.late() - delay)));
                }
            }
        }
        return paths;
    }

    /** Whether, in some order of the inputs, this is the one that settles the gate. */
    private static boolean matters(GateCircuit circuit, int net, String input, List<Wave> waves) {
        List<String> names = List.copyOf(circuit.driver(net).inputs().keySet());
        IntFunction<List<String>> open = set -> names.stream()
                .filter(name -> (set >> names.indexOf(name) & 1) != 0)
                .toList();
        int own = 1 << names.indexOf(input);
        return IntStream.range(0, 1 << names.size())
                .anyMatch(set -> circuit.settles(net, open.apply(set & ~own), waves)
                        && !circuit.settles(net, open.apply(set | own), waves));
    }

    /** Two registers, early and late on the clock tree, and with a quick and a slow edge, feed a third. */
    private static Channel registers(Map<String, String> corners) {
        Map<String, String> settings = new HashMap<>(corners);
        settings.put("analysis", "itr");
        return Sessions.open(settings, "top.v", """
                module top (clk, d, y); input clk, d; output y;
                BUF_X1 b (.A(clk), .Y(leaf));
                DFF_X1 near (.CK(leaf), .D(d), .Q(n));
                DFF_X1 far (.CK(clk), .D(d), .Q(y));
                NAND2_X1 g (.A(n), .B(y), .Y(z));
                DFF_X1 r (.CK(leaf), .D(z));
                endmodule
                """, "top.sdc", """
                create_clock -name c -period 500 clk
                set_propagated_clock c
                set_timing_derate -late 1.2
                set_load 40 y
                """);
    }

    @Test
    void atARegisterTheyAllowForTheKindestSlewAndCredit() {
        Channel session = registers(Map.of());
        Result.Edge open = pin(session, "r/D", null).rise();
        session.apply(new Op.Assign("near/Q", "10"), new Op.Assign("far/Q", "11"));
        double byQuickPath = Sessions.pin(session, "r/D").rise().required().late();

        assertThat(byQuickPath).isGreaterThan(open.required().late() + 1);
        assertThat(open.widest().late()).isCloseTo(byQuickPath, within(TOLERANCE_PS));
    }

    @Test
    void theyAreTheLoosestOfAllCornersAndCountWires() {
        Channel session = registers(Sessions.TWO_CORNERS);
        Function<String, Double> late =
                corner -> pin(session, "g/A", corner).fall().widest().late();
        assertThat(late.apply(null)).isEqualTo(Math.max(late.apply("slow"), late.apply("typical")));
        assertThat(late.apply("slow")).isNotEqualTo(late.apply("typical"));

        session.apply(new Op.Sdf("(DELAYFILE (TIMESCALE 1ps) (DIVIDER /) (CELL (CELLTYPE \"top\") (INSTANCE)"
                + " (DELAY (ABSOLUTE (INTERCONNECT near/Q g/A (7))))))"));
        assertThat(pin(session, "near/Q", null).fall().widest().late())
                .isCloseTo(late.apply(null) - 7, within(TOLERANCE_PS));
    }

    @Test
    void aLongChainNeedsNoDeepStack() {
        int length = 10_000;
        StringBuilder verilog =
                new StringBuilder("module top (n0, n" + length + "); input n0; output n" + length + ";");
        for (int index = 0; index < length; index++) {
            verilog.append("INV_X1 u" + index + " (.A(n" + index + "), .Y(n" + (index + 1) + "));\n");
        }
        Channel session = Sessions.open(
                Map.of("analysis", "itr"),
                "top.v",
                verilog + "endmodule",
                "top.sdc",
                "create_clock -name c -period 99; set_input_delay 0 -clock c n0; set_output_delay 0 -clock c [all_outputs]");
        Result.Edge first = pin(session, "n0", null).rise();

        // With one path, the loosest is the tightest.
        assertThat(first.widest()).isEqualTo(first.required());
        assertThat(Sessions.ask(session, new Op.GetPin("n" + length, null, List.of("pulse")), Result.Pin.class)
                        .pulse())
                .isFalse();
    }
}
