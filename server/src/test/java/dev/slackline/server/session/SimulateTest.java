package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.GateCircuit.Wave;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateTest {
    private static final double TOLERANCE_PS = 0.02;
    private static final List<String> INPUTS = GateCircuit.pins(GateCircuit.INPUTS);
    private static final List<String> NETS = GateCircuit.pins(GateCircuit.NETS);

    private final GateCircuit circuit = new GateCircuit(new Random(5));

    private static Result.Simulation simulate(Channel session, List<String> pairs, List<String> pins, String corner) {
        return Sessions.ask(session, new Op.Simulate(INPUTS, pairs, pins, corner), Result.Simulation.class);
    }

    private static String text(List<Wave> waves) {
        Function<Integer, String> vector = frame -> waves.stream()
                .limit(GateCircuit.INPUTS)
                .map(wave -> wave.value().substring(frame, frame + 1))
                .collect(Collectors.joining());
        return vector.apply(0) + " " + vector.apply(1);
    }

    private static List<Result.Pin> look(Channel session) {
        return NETS.stream().map(pin -> Sessions.pin(session, pin)).toList();
    }

    @ParameterizedTest
    @CsvSource({"1, itr", "2, itr", "3, itr", "4, static", "5, static"})
    void everyPairAgreesWithAnotherSimulatorAndNothingChanges(int seed, String analysis) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        GateCircuit own = new GateCircuit(random);
        Channel session = own.open(analysis);
        List<Result.Pin> before = look(session);
        List<List<Wave>> pairs = new ArrayList<>(own.everyPair());
        Collections.shuffle(pairs, random);
        List<String> texts = pairs.stream().map(SimulateTest::text).toList();

        assertThat(simulate(session, texts, NETS, null).pairs())
                .zipSatisfy(
                        pairs, (samples, waves) -> assertThat(samples).zipSatisfy(waves, SimulateTest::assertAgrees));
        Result.Simulation endpoints = simulate(session, texts, null, null);
        assertThat(endpoints.pins()).containsExactly("n13", "n14", "n15");
        assertThat(endpoints.pairs()).zipSatisfy(pairs, (samples, waves) -> {
            for (int net = GateCircuit.FIRST_OUTPUT; net < GateCircuit.NETS; net++) {
                Result.Sample sample = samples.get(net - GateCircuit.FIRST_OUTPUT);
                assertNear(
                        sample.setup(), GateCircuit.latest(net) - waves.get(net).time());
                assertNear(sample.hold(), waves.get(net).time() - GateCircuit.earliest(net));
            }
        });
        assertThat(look(session)).isEqualTo(before);
        Event.Applied next = session.apply(new Op.MakeNet("spare"));
        assertThat(next.revision()).isEqualTo(1);
        assertThat(next.changes()).isEmpty();
    }

    private static void assertAgrees(Result.Sample sample, Wave wave) {
        assertThat(sample.value()).isEqualTo(wave.value());
        if (wave.before() == wave.after()) {
            assertThat(sample.arrival()).isNull();
        } else {
            assertNear(sample.arrival().early(), wave.time());
            assertNear(sample.arrival().late(), wave.time());
        }
    }

    private static void assertNear(Double actual, double expected) {
        if (Double.isNaN(expected)) {
            assertThat(actual).isNull();
        } else {
            assertThat(actual).isCloseTo(expected, within(TOLERANCE_PS));
        }
    }

    @Test
    void pairsWithUnknownsGiveWhatAssigningThemWouldInEachCorner() {
        Map<String, String> settings = new HashMap<>(Sessions.TWO_CORNERS);
        settings.put("analysis", "itr");
        Channel session = circuit.open(settings);
        session.apply(new Op.Assign("n3", "0x"), new Op.Checkpoint("start"));
        Random random = new Random(1);
        List<String> pairs = Stream.generate(() -> Pattern.compile("\\?")
                        .matcher("???x ????")
                        .replaceAll(unused -> String.valueOf("0101x".charAt(random.nextInt(5)))))
                .limit(20)
                .toList();
        for (String corner : Arrays.asList(null, "typical")) {
            assertThat(simulate(session, pairs, NETS, corner).pairs()).zipSatisfy(pairs, (samples, pair) -> {
                for (int net = 0; net < GateCircuit.INPUTS; net++) {
                    session.apply(new Op.Assign(INPUTS.get(net), "" + pair.charAt(net) + pair.charAt(5 + net)));
                }
                assertThat(samples)
                        .isEqualTo(NETS.stream()
                                .map(pin -> asked(session, pin, corner))
                                .toList());
                session.apply(new Op.Rollback("start"));
            });
        }
    }

    private static Result.Sample asked(Channel session, String name, String corner) {
        Result.Pin pin = Sessions.ask(session, new Op.GetPin(name, corner, List.of("pulse")), Result.Pin.class);
        List<Result.Edge> edges =
                Stream.of(pin.rise(), pin.fall()).filter(Objects::nonNull).toList();
        Function<Function<Result.Edge, Double>, List<Double>> sorted = time ->
                edges.stream().map(time).filter(Objects::nonNull).sorted().toList();
        Function<Function<Result.Edge, Double>, Double> least =
                time -> sorted.apply(time).stream().findFirst().orElse(null);
        return new Result.Sample(
                pin.value(),
                edges.isEmpty()
                        ? null
                        : new Result.Window(
                                least.apply(edge -> edge.arrival().early()),
                                Collections.max(
                                        sorted.apply(edge -> edge.arrival().late()))),
                least.apply(edge -> edge.slack().late()),
                least.apply(edge -> edge.slack().early()),
                pin.pulse());
    }

    @Test
    void registerOutputsAreInputsAndAHazardIsFlagged() {
        Channel session = Sessions.open(
                Map.of(),
                "top.v",
                "module top (clk, a); input clk, a; DFF_X1 r (.CK(clk), .D(y), .Q(q));"
                        + " NAND2_X1 u (.A(a), .B(q), .Y(y)); endmodule",
                "top.sdc",
                "create_clock -period 500 clk");
        Op.Simulate query = new Op.Simulate(List.of("a", "r/Q"), List.of("10 11", "10 01", "00 01"), null, null);
        Result.Simulation result = Sessions.ask(session, query, Result.Simulation.class);

        assertThat(result.pins()).containsExactly("r/D");
        assertThat(result.pairs())
                .extracting(
                        samples -> samples.get(0).value() + " " + samples.get(0).pulse())
                .containsExactly("10 false", "11 true", "11 false");
        assertThat(result.pairs().get(0).get(0).setup())
                .isGreaterThanOrEqualTo(Sessions.endpoints(session).get("r/D").setup())
                .isLessThan(500);
    }

    @Test
    void aPairAgainstAStandingValueIsNamed() {
        Channel session = circuit.open("itr");
        List<List<Wave>> pairs = circuit.everyPair();
        for (int net : new int[] {0, GateCircuit.NETS - 1}) {
            String value = pairs.get(0).get(net).value();
            List<Wave> against = pairs.stream()
                    .filter(waves -> !waves.get(net).fits(value))
                    .findFirst()
                    .orElseThrow();
            session.apply(new Op.Assign(NETS.get(net), value));
            List<Result.Pin> before = look(session);
            Problem problem = Sessions.refusal(
                    session, new Op.Simulate(INPUTS, List.of(text(pairs.get(0)), text(against)), NETS, null));

            assertThat(problem.code() + " " + problem.message()).startsWith("logic_conflict pairs[1]: ");
            assertThat(look(session)).isEqualTo(before);
            session.apply(new Op.Unassign(NETS.get(net)));
        }
    }

    @Test
    void aRunOfManyChangesKeepsItsAnswers() {
        List<String> two = List.of("0011 0101", "1100 1010");
        Channel session = circuit.open("static");
        List<List<Result.Sample>> expected =
                simulate(session, two, List.of("n15"), null).pairs();
        List<String> many =
                IntStream.range(0, 17_000).mapToObj(index -> two.get(index % 2)).toList();
        List<List<Result.Sample>> samples =
                simulate(session, many, List.of("n15"), null).pairs();

        assertThat(IntStream.range(0, many.size()))
                .allMatch(index -> samples.get(index).equals(expected.get(index % 2)));
    }

    @Test
    void itReportsProgressAndCanBeStopped() {
        Session session = new TimingSessionFactory(new LibraryCache())
                .open(
                        "s",
                        List.of(
                                RandomCircuit.LIBRARY.liberty(),
                                SourceFile.of(
                                        "top.v",
                                        "module top (a, y); input a; output y; INV_X1 u (.A(a), .Y(y)); endmodule")),
                        Map.of());
        Request ask = Request.of(new Op.GetPin("y"));
        Event before = session.apply(ask);
        Request request = Request.of(new Op.Simulate(List.of("a"), Collections.nCopies(9, "1 1"), List.of("y"), null));
        List<String> heard = new ArrayList<>();
        Event event = session.answer(
                        request, (stage, done, total) -> heard.add(stage + " " + done + "/" + total) && done < 2)
                .event();

        assertThat(request.runsJob()).isTrue();
        assertThat(heard).containsExactly("simulating 0/9", "simulating 1/9", "simulating 2/9");
        assertThat(((Event.Rejected) event).error().code()).isEqualTo("cancelled");
        assertThat(session.apply(ask)).isEqualTo(before);
        assertThat(session.answer(request, Supervisor.ABSENT).effects()).isEmpty();
    }

    @Test
    void faultyQueriesAreRefusedByName() {
        Channel session = circuit.open("static");
        List<String> one = List.of("0000 1111");
        Op fine = new Op.Simulate(INPUTS, one, null, null);
        Map.<Op, String>of(
                        new Op.Simulate(INPUTS, List.of("0000 1111", "0000 111"), null, null),
                                "bad_field pairs[1] must",
                        new Op.Simulate(INPUTS, List.of("0000 1121"), null, null), "bad_field pairs[0] must",
                        new Op.Simulate(INPUTS, List.of("000011111"), null, null), "bad_field pairs[0] must",
                        new Op.Simulate(List.of("n0", "n0"), List.of(), null, null), "bad_field inputs names n0 twice",
                        new Op.Simulate(List.of("n99"), List.of(), null, null), "unknown_pin",
                        new Op.Simulate(INPUTS, one, List.of(), null), "bad_field There is nothing to report",
                        new Op.Simulate(INPUTS, one, null, "hot"), "unknown_corner",
                        new Op.Simulate(INPUTS, Collections.nCopies(16_000, one.get(0)), NETS, null),
                                "too_large 16000 pairs",
                        new Op.WhatIf(List.of(new Op.Alternative(List.of(fine)))), "bad_field An alternative")
                .forEach((op, expected) -> {
                    Problem problem = Sessions.refusal(session, op);
                    assertThat(problem.code() + " " + problem.message()).startsWith(expected);
                });
    }
}
