package dev.slackline.server.session;

import static dev.slackline.server.session.GateCircuit.GATES;
import static dev.slackline.server.session.GateCircuit.INPUTS;
import static dev.slackline.server.session.GateCircuit.pin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.GateCircuit.Wave;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Refinement against trying every pair of vectors, with a simulator that shares only the parsed library with it. */
class RefinementTest {
    private static final double TOLERANCE_PS = 0.02;

    @ParameterizedTest
    @MethodSource("seeds")
    void windowsNestHoldEverySimulationAndEndAsPoints(int seed) {
        // With 5 fF no delay falls with slew, which static timing takes for granted.
        double wireFf = seed % 4 < 2 ? 0 : 5;
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        GateCircuit circuit = new GateCircuit(random, seed % 2 == 1, wireFf);
        Channel session = circuit.open("itr");
        List<List<Wave>> possible = circuit.everyPair();
        List<Result.Pin> wider = look(session);
        if (wireFf > 0) {
            List<Result.Pin> statics = look(circuit.open("static"));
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
