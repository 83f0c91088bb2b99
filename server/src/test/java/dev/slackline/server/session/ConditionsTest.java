package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.GateCircuit.Wave;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConditionsTest {
    private static final double TOLERANCE_PS = 0.02;
    private static final Map<String, String> ITR = Map.of("analysis", "itr");
    private static final String GATE =
            "module top (a, b, y); input a, b; output y; AND2_X1 u (.A(a), .B(b), .Y(y)); endmodule";
    private static final String CLOCK = "create_clock -name c -period 1000\n";
    private static final String DELAYS = CLOCK + "set_input_delay 10 -clock c a\nset_input_delay 300 -clock c b\n";

    /** Only b's rise can meet it. */
    private static final Op.SetCondition LATE_RISE = new Op.SetCondition("late", "u/Y", "rise", 200);

    private static final Op B_STEADY = new Op.Assign("b", "11");

    private static Channel open(String sdc) {
        return Sessions.open(ITR, "top.v", GATE, "top.sdc", sdc);
    }

    private static List<ConditionState> late(Boolean possible) {
        return List.of(new ConditionState("late", possible));
    }

    private static List<ConditionState> states(Channel session) {
        return Sessions.ask(session, new Op.GetConditions(), Result.Conditions.class)
                .conditions();
    }

    private static boolean isPossible(Channel session, Op.SetCondition condition) {
        return session.apply(condition).conditions().get(0).possible();
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void impossibleMeansThatNoPairMeetsItAndTheLastBitDecidesAll(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        GateCircuit circuit = new GateCircuit(random);
        Channel session = circuit.open("itr");
        List<String> pins = GateCircuit.pins(GateCircuit.NETS);
        Supplier<String> pin = () -> pins.get(random.nextInt(pins.size()));
        Supplier<String> edge = () -> random.nextBoolean() ? "rise" : "fall";
        List<Op.SetCondition> conditions = IntStream.range(0, 200)
                .mapToObj(index -> index % 2 == 0
                        ? new Op.SetCondition("c" + index, pin.get(), edge.get(), random.nextDouble(150))
                        : new Op.SetCondition(
                                "c" + index, pin.get(), edge.get(), random.nextDouble(40), pin.get(), edge.get()))
                .toList();
        Map<String, Boolean> heard = new TreeMap<>();
        session.apply(Request.of(conditions)).conditions().forEach(state -> heard.put(state.name(), state.possible()));
        circuit.narrow(session, random, (event, left) -> {
            for (ConditionState state : event.conditions()) {
                assertThat(heard.put(state.name(), state.possible()))
                        .as("a value only rules out")
                        .isTrue();
                assertThat(state.possible()).isFalse();
            }
            for (Op.SetCondition condition : conditions) {
                double best = left.stream()
                        .mapToDouble(waves -> margin(condition, name -> waves.get(pins.indexOf(name))))
                        .max()
                        .orElseThrow();
                if (best > TOLERANCE_PS || (left.size() == 1 && best < -TOLERANCE_PS)) {
                    assertThat(heard.get(condition.name())).as("%s", condition).isEqualTo(best > 0);
                }
            }
        });
        assertThat(states(session))
                .hasSize(200)
                .allMatch(state -> state.possible().equals(heard.get(state.name())));
    }

    /** Positive if the waves meet the condition. */
    private static double margin(Op.SetCondition condition, Function<String, Wave> waves) {
        Wave wave = waves.apply(condition.pin());
        if (!wave.makes(condition.edge())) {
            return -1;
        }
        if (condition.laterThan() != null) {
            return wave.time() - condition.laterThan();
        }
        Wave other = waves.apply(condition.otherPin());
        return other.makes(condition.otherEdge()) ? condition.within() - Math.abs(wave.time() - other.time()) : -1;
    }

    @Test
    void eachChangeIsReportedOnceByTheRequestThatMakesIt() {
        Channel session = open(DELAYS);
        Event.Applied stated = session.apply(new Op.Checkpoint("start"), LATE_RISE);
        assertThat(stated.conditions()).isEqualTo(late(true));
        assertThat(stated.revision()).isZero();
        assertThat(session.apply(new Op.Assign("a", "0x")).conditions()).isEmpty();
        assertThat(session.apply(B_STEADY).conditions()).isEqualTo(late(false));
        assertThat(session.apply(new Op.Assign("a", "x1")).conditions()).isEmpty();
        assertThat(session.apply(LATE_RISE).conditions()).isEqualTo(late(false));
        assertThat(session.apply(new Op.Unassign("b")).conditions()).isEqualTo(late(true));
        assertThat(session.apply(new Op.Sdc("set_input_delay 20 -clock c b")).conditions())
                .isEqualTo(late(false));
        assertThat(session.apply(new Op.Rollback("start")).conditions()).isEqualTo(late(true));
        assertThat(session.apply(new Op.SetCondition("late", "u/Y", "rise", 900))
                        .conditions())
                .isEqualTo(late(false));
        assertThat(session.apply(new Op.DropCondition("late"), B_STEADY).conditions())
                .isEmpty();
        assertThat(states(session)).isEmpty();
    }

    @Test
    void aRefusalAndAWhatIfLeaveThemAlone() {
        Channel session = open(DELAYS);
        session.apply(LATE_RISE);
        Sessions.refusal(
                session,
                B_STEADY,
                new Op.DropCondition("late"),
                new Op.SetCondition("new", "a", "rise", 0),
                new Op.DeleteNet("zz"));
        Event.Applied tried = session.apply(new Op.WhatIf(List.of(
                new Op.Alternative(List.of(B_STEADY, new Op.GetConditions())),
                new Op.Alternative(List.of(new Op.DeleteInstance("u"), new Op.GetConditions())))));

        assertThat(((Result.Outcomes) tried.results().get(0)).outcomes())
                .extracting(outcome -> outcome.results().get(1))
                .containsExactly(new Result.Conditions(late(false)), new Result.Conditions(late(null)));
        assertThat(tried.conditions()).isEmpty();
        assertThat(states(session)).isEqualTo(late(true));
    }

    @Test
    void oneEndsWithItsPinAndDoesNotPassToAnotherOfThatName() {
        Channel session = open(DELAYS);
        session.apply(new Op.SetCondition("late", "b", "rise", 50, "u/Y", "rise"), new Op.Checkpoint("start"));
        assertThat(session.apply(new Op.DeleteInstance("u"), new Op.Rollback("start"))
                        .conditions())
                .isEmpty();
        assertThat(session.apply(new Op.DeleteInstance("u"), new Op.MakeInstance("u", "AND2_X1"))
                        .conditions())
                .isEqualTo(late(null));
        assertThat(session.apply(new Op.Rollback("start")).conditions()).isEmpty();
        assertThat(states(session)).isEmpty();
    }

    /** The first input rises at 10 ps of a clock of 1000 ps. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "set_input_delay 510 -clock c b | 499 | false",
                "set_input_delay 510 -clock c b | 500 | true",
                // 500 + 505 is 5 ps into the next cycle.
                "set_input_delay 505 -clock c -clock_fall b | 5 | true",
                "set_input_delay 505 -clock c -clock_fall b | 4 | false",
                "set_input_delay 10 -clock c -clock_fall b | 499 | false",
                "create_clock -name d -period 250; set_input_delay 245 -clock d b | 15 | true",
                "create_clock -name d -period 250; set_input_delay 245 -clock d b | 14 | false",
                "create_clock -name d -period 333; set_input_delay 200 -clock d b | 0 | true",
                "create_clock -name d -period 1000; set_input_delay 200 -clock d b | 0 | false",
                "create_clock -name d -period 1000; set_input_delay 200 -clock d b;"
                        + " set_clock_groups -asynchronous -group c -group d | 0 | true",
                "set_input_delay 200 -max -clock c b | 0 | true",
                "set_load 1 y | 0 | true"
            })
    void edgesOfTwoPhasesMayMeetInAnyCycle(String sdc, double within, boolean possible) {
        Channel session = open(CLOCK + "set_input_delay 10 -clock c a\n" + sdc);
        assertThat(isPossible(session, new Op.SetCondition("near", "a", "rise", within, "b", "rise")))
                .isEqualTo(possible);
        assertThat(isPossible(session, new Op.SetCondition("near", "b", "rise", within, "a", "rise")))
                .isEqualTo(possible);
    }

    @Test
    void anInputWithNoDelayMayComeAtAnyTime() {
        Channel session = open(CLOCK + "set_input_delay 10 -clock c a");
        assertThat(Sessions.pin(session, "u/Y").rise().arrival().late()).isLessThan(200);
        assertThat(isPossible(session, LATE_RISE)).isTrue();
        assertThat(session.apply(B_STEADY).conditions()).isEqualTo(late(false));
    }

    @Test
    void oneIsPossibleIfItIsInAnyCorner() {
        Map<String, String> settings = new HashMap<>(Sessions.TWO_CORNERS);
        settings.putAll(ITR);
        Channel session = Sessions.open(settings, "top.v", GATE, "top.sdc", DELAYS);
        double time = Sessions.pin(session, "y").rise().arrival().late() - 1;
        assertThat(Stream.of(null, "slow", "typical")
                        .map(corner -> isPossible(
                                session, new Op.SetCondition("c", "y", "rise", time, null, null, null, corner))))
                .containsExactly(true, true, false);
    }

    @Test
    void faultyOnesAreRefusedByName() {
        Channel session = open(DELAYS);
        Map.<Op, String>of(
                        new Op.SetCondition("c", "u/Z", "rise", 0), "unknown_pin .*u/Z.*",
                        new Op.SetCondition("c", "a", "up", 0), "bad_field edge cannot.*",
                        new Op.SetCondition("c", "a", "rise", 1, "b", "up"), "bad_field other_edge cannot.*",
                        new Op.SetCondition("c", "a", "rise", -1, "b", "rise"), "bad_field within is.*",
                        new Op.SetCondition("c", "a", "rise", 1, "b", null), "bad_field .*either.*",
                        new Op.SetCondition("c", "a", "rise", 1.0, 1.0, "b", "rise", null), "bad_field .*either.*",
                        new Op.SetCondition("c", "a", "rise", 1.0, null, null, null, "hot"), "unknown_corner .*hot.*",
                        new Op.DropCondition("c"), "unknown_condition No condition c.*",
                        new Op.WhatIf(List.of(new Op.Alternative(List.of(LATE_RISE)))), "bad_field .*condition.*")
                .forEach((op, expected) -> {
                    Problem problem = Sessions.refusal(session, op);
                    assertThat(problem.code() + " " + problem.message()).matches(expected);
                });
        assertThat(Sessions.refusal(Sessions.open(Map.of(), "top.v", GATE), LATE_RISE)
                        .code())
                .isEqualTo("needs_itr");
    }

    @Test
    void theirNumberIsLimited() {
        Channel session = open(DELAYS);
        session.apply(Request.of(IntStream.range(0, Conditions.MOST)
                .mapToObj(index -> new Op.SetCondition("c" + index, "a", "rise", 0))
                .toList()));
        assertThat(Sessions.refusal(session, LATE_RISE).code()).isEqualTo("too_many_conditions");
        assertThat(isPossible(session, new Op.SetCondition("c7", "a", "rise", 11)))
                .isFalse();
        assertThat(session.apply(new Op.DropCondition("c7"), LATE_RISE).conditions())
                .isEqualTo(late(true));
    }
}
