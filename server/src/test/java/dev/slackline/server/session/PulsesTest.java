package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.GateCircuit.Gate;
import dev.slackline.server.session.GateCircuit.Wave;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pulse flags against an event simulation with random delays, in which each cell is made of gates. */
class PulsesTest {
    private static final int TRIALS = 12;

    /** A first value, and the times at which it turns over. */
    private record Signal(boolean first, List<Double> turns) {
        boolean at(double time) {
            return first ^ (turns.stream().filter(turn -> turn <= time).count() % 2 == 1);
        }
    }

    private Random random;

    private static boolean flagged(Channel session, String pin) {
        return Sessions.ask(session, new Op.GetPin(pin, null, List.of("pulse")), Result.Pin.class)
                .pulse();
    }

    /** A gate with its own delay on each input, which lets the shortest pulse through. */
    private Signal gate(Predicate<List<Boolean>> function, List<Signal> inputs) {
        List<Signal> delayed = inputs.stream()
                .map(input -> {
                    double delay = Math.exp(random.nextDouble(5));
                    return new Signal(
                            input.first(),
                            input.turns().stream().map(turn -> turn + delay).toList());
                })
                .toList();
        Predicate<Double> high = time ->
                function.test(delayed.stream().map(input -> input.at(time)).toList());
        List<Double> turns = new ArrayList<>();
        boolean first = high.test(-1.0);
        delayed.stream().flatMap(input -> input.turns().stream()).sorted().forEach(time -> {
            if (high.test(time) != (first ^ (turns.size() % 2 == 1))) {
                turns.add(time);
            }
        });
        return new Signal(first, turns);
    }

    /** As a sum of products or as a product of sums. */
    private Signal select(Signal low, Signal high, Signal by) {
        return random.nextBoolean()
                ? gate(in -> (in.get(0) && !in.get(2)) || (in.get(1) && in.get(3)), List.of(low, high, by, by))
                : gate(in -> (in.get(0) || in.get(2)) && (in.get(1) || !in.get(3)), List.of(low, high, by, by));
    }

    private List<Signal> simulate(GateCircuit circuit, List<Wave> waves) {
        List<Signal> signals = new ArrayList<>();
        for (Wave input : waves.subList(0, GateCircuit.INPUTS)) {
            signals.add(new Signal(input.before(), input.before() == input.after() ? List.of() : List.of(0.0)));
        }
        for (int net = GateCircuit.INPUTS; net < GateCircuit.NETS; net++) {
            Gate gate = circuit.driver(net);
            List<String> names = List.copyOf(gate.inputs().keySet());
            List<Signal> in = gate.inputs().values().stream().map(signals::get).toList();
            signals.add(
                    switch (gate.cell().name()) {
                        case "MUX2_X1" -> select(in.get(0), in.get(1), in.get(2));
                        case "XOR2_X1" -> select(in.get(0), gate(a -> !a.get(0), in.subList(0, 1)), in.get(1));
                        default -> gate(values -> gate.holds(name -> values.get(names.indexOf(name))), in);
                    });
        }
        return signals;
    }

    @Test
    void everyPulseIsFlaggedAndMostFlagsOfAWholePairArePulses() {
        List<Boolean> seenWhereFlagged = new ArrayList<>();
        for (int seed = 0; seed < Integer.getInteger("seeds", 20); seed++) {
            random = new Random(HashCommon.murmurHash3(seed + 1));
            GateCircuit circuit = new GateCircuit(random);
            Channel session = circuit.open("itr");
            circuit.narrow(session, random, (event, left) -> {
                BitSet seen = new BitSet();
                for (int trial = 0; trial < (left.size() == 1 ? 10 * TRIALS : TRIALS); trial++) {
                    List<Signal> signals = simulate(circuit, left.get(random.nextInt(left.size())));
                    IntStream.range(0, signals.size())
                            .filter(net -> signals.get(net).turns().size() > 1)
                            .forEach(seen::set);
                }
                for (int net = 0; net < GateCircuit.NETS; net++) {
                    if (!flagged(session, GateCircuit.pin(net))) {
                        assertThat(seen.get(net)).as("net %d pulses", net).isFalse();
                    } else if (left.size() == 1) {
                        seenWhereFlagged.add(seen.get(net));
                    }
                }
            });
        }
        assertThat(seenWhereFlagged).hasSizeGreaterThan(20);
        assertThat(Collections.frequency(seenWhereFlagged, true)).isGreaterThan(seenWhereFlagged.size() * 9 / 10);
    }

    @ParameterizedTest
    @CsvSource({
        "NAND2_X1, A=01 B=10, true",
        "NAND2_X1, A=01 B=01, false",
        "NAND2_X1, A=xx B=11, false",
        "NAND2_X1, A=0x B=x1, false",
        "NAND2_X1, A=0x B=x0, true",
        "AOI21_X1, A=01 B=00 C=10, false",
        "AOI21_X1, A=01 B=10 C=01, true",
        "AOI21_X1, A=01 B=10 C=11, false",
        "XOR2_X1, A=01 B=01, true",
        "XOR2_X1, A=xx B=11, false",
        // No order of the inputs moves these outputs, but the gates inside may.
        "MUX2_X1, A=11 B=11 S=01, true",
        "MUX2_X1, A=00 B=00 S=01, true",
        "MUX2_X1, A=11 B=xx S=00, false",
        "TBUF_X1, A=01 EN=11, false",
        "TBUF_X1, A=11 EN=01, true",
        "DFFR_X1, CK=xx D=xx RN=11, false",
        "DFFR_X1, CK=xx D=xx RN=10, true",
        "LATCH_X1, G=01 D=01, true"
    })
    void oneCell(String cell, String values, boolean pulse) {
        Channel session =
                Sessions.open(Map.of("analysis", "itr"), "top.v", "module top (); " + cell + " u (); endmodule");
        for (String value : values.split(" ", -1)) {
            session.apply(new Op.Assign("u/" + value.split("=", -1)[0], value.split("=", -1)[1]));
        }
        assertThat(flagged(session, values.contains("D=") ? "u/Q" : "u/Y")).isEqualTo(pulse);
    }

    @Test
    void aRingIsFlaggedUntilItIsHeld() {
        Channel session = Sessions.open(
                Map.of("analysis", "itr"),
                "top.v",
                "module top (en, y); input en; output y; NAND2_X1 u (.A(en), .B(y), .Y(n)); BUF_X1 v (.A(n), .Y(y)); endmodule");
        assertThat(flagged(session, "y")).isTrue();
        session.apply(new Op.Assign("en", "00"));
        assertThat(flagged(session, "y")).isFalse();
    }
}
