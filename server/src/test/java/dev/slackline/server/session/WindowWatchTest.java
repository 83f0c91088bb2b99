package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinChange;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WindowWatchTest {
    private static final List<String> EXTRAS = List.of("widest", "pulse");
    private static final String GATE =
            "module top (a, b, y); input a, b; output y; AND2_X1 u (.A(a), .B(b), .Y(y)); endmodule";
    private static final String SDC =
            "create_clock -name c -period 1000; set_input_delay 10 -clock c {a b};" + " set_output_delay 0 -clock c y";
    private static final Op WATCH = new Op.Watch(false, List.of("u/Y"), null, true, null);

    private final Channel session = Sessions.open(Map.of("analysis", "itr"), "top.v", GATE, "top.sdc", SDC);

    private List<PinChange> present() {
        return List.of(new PinChange("u/Y", Sessions.pin(session, "u/Y")));
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void foldingTheReportsGivesWhatAQueryGives(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        RandomCircuit circuit = new RandomCircuit(random, 4, 10, RandomCircuit.Style.TANGLED);
        RandomEdits edits = new RandomEdits(random, circuit, true);
        Map<String, String> settings = new HashMap<>(seed % 2 == 0 ? Sessions.TWO_CORNERS : Map.of());
        settings.put("analysis", "itr");
        Channel tangled = Sessions.open(
                settings,
                "top.v",
                circuit.verilog(),
                "top.sdc",
                new RandomConstraints(random, circuit).clocksAndPorts());
        List<String> pins =
                edits.allPins().stream().filter(pin -> random.nextInt(4) == 0).toList();
        Map<String, Result.Pin> folded = new HashMap<>();
        Request request = Request.of(new Op.Watch(null, pins, 50.0, true, EXTRAS), new Op.Checkpoint("start"));
        for (int step = 0; step < 60; step++) {
            if (tangled.send(request).join() instanceof Event.Applied event) {
                event.windows()
                        .forEach(change -> assertThat(folded.put(change.pin(), change.timing()))
                                .isNotEqualTo(change.timing()));
            }
            assertThat(folded).containsOnlyKeys(pins);
            folded.forEach((pin, timing) -> {
                // A pin that is gone may have a successor of the same name, which is not watched.
                if (timing != null) {
                    assertThat(Sessions.ask(tangled, new Op.GetPin(pin, null, EXTRAS), Result.Pin.class))
                            .isEqualTo(timing);
                }
            });
            request = switch (random.nextInt(10)) {
                case 0 -> Request.of(new Op.Rollback("start"));
                case 1 -> Request.of(edits.query());
                default -> Request.of(edits.edit());
            };
        }
    }

    @Test
    void aPinIsReportedAtOnceAndThenAtEachChangeWhateverTheThreshold() {
        assertThat(session.apply(WATCH, new Op.Watch(null, null, 1e6)).windows())
                .isEqualTo(present());
        assertThat(session.apply(WATCH).windows()).isEmpty();
        Event.Applied loaded = session.apply(new Op.Sdc("set_load 0.5 y"));
        assertThat(loaded.changes()).isEmpty();
        assertThat(loaded.windows()).isEqualTo(present());
        assertThat(session.apply(new Op.Assign("a", "0x")).windows())
                .singleElement()
                .matches(change ->
                        change.timing().value().equals("0x") && change.timing().fall() == null);
        assertThat(session.apply(new Op.Assign("b", "1x")).windows())
                .allMatch(change -> change.timing().pulse() == null);
        assertThat(session.apply(new Op.Watch(null, null, null, null, List.of("pulse")))
                        .windows())
                .singleElement()
                .matches(change -> change.timing().pulse());
        assertThat(session.apply(new Op.Watch(null, null, null, false, null), new Op.Unassign("a"))
                        .windows())
                .isEmpty();
    }

    @Test
    void aWatchLapsesWithItsPinAndReturnsWithIt() {
        session.apply(WATCH, new Op.Checkpoint("start"));
        assertThat(session.apply(new Op.DeleteInstance("u")).windows()).containsExactly(new PinChange("u/Y", null));
        assertThat(session.apply(new Op.MakeInstance("u", "AND2_X1")).windows()).isEmpty();
        assertThat(session.apply(new Op.Rollback("start")).windows()).isEqualTo(present());
    }

    @Test
    void aRefusalAndAWhatIfReportNothing() {
        Op assign = new Op.Assign("a", "00");
        Sessions.refusal(session, WATCH, new Op.DeleteNet("zz"));
        assertThat(session.apply(new Op.MakeNet("one")).windows()).isEmpty();
        session.apply(WATCH);
        Sessions.refusal(session, assign, new Op.DeleteNet("zz"));
        assertThat(session.apply(new Op.WhatIf(List.of(new Op.Alternative(List.of(assign)))), new Op.MakeNet("two"))
                        .windows())
                .isEmpty();
    }

    @Test
    void aStaticSessionHasWindowsButNoExtras() {
        Channel plain = Sessions.open(Map.of(), "top.v", GATE, "top.sdc", SDC);
        assertThat(plain.apply(WATCH).windows()).containsExactly(new PinChange("u/Y", Sessions.pin(plain, "u/Y")));
        assertThat(Sessions.refusal(plain, new Op.Watch(null, null, null, true, EXTRAS))
                        .code())
                .isEqualTo("needs_itr");
        assertThat(Sessions.refusal(session, new Op.GetPin("y", null, List.of("glitch")))
                        .message())
                .contains("extras", "glitch", "widest or pulse");
    }
}
