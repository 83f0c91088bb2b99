package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Sessions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgingTest {
    private static final String SDC = """
        create_clock -name clk -period 170 clk
        set_input_delay 40 -clock clk {a b}
        set_output_delay 0 -clock clk [all_outputs]
        set_input_transition 20 {a b}
        set_load 20 {y z}
        """;

    private static final String NETLIST = """
        module top (clk, a, b, y, z); input clk, a, b; output y, z;
        DFF_X1 r (.CK(clk), .D(a), .Q(q)); INV_X1 u1 (.A(q), .Y(n1)); BUF_X1 u2 (.A(n1), .Y(n2));
        NOR2_X1 u3 (.A(n2), .B(b), .Y(y)); INV_X1 far (.A(b), .Y(z));
        endmodule
        """;

    private static final Op TENTH_YEAR = new Op.SetAge(10, 50.0);

    private final Channel session = Sessions.open(Map.of(), "top.v", NETLIST, "top.sdc", SDC);

    private static Op stated(String port, double ones) {
        return new Op.Sdc("set_switching_activity -static_probability " + ones + " " + port);
    }

    private double slackAfter(Op... ops) {
        return session.apply(ops).setup().worstSlack();
    }

    /** Leaves the fresh design so many ps to spare. */
    private void leave(double slack) {
        session.apply(new Op.Sdc("set_output_delay " + (slackAfter(new Op.GetEndpoints()) - slack) + " -clock clk y"));
    }

    private List<Result> timing() {
        return session.apply(new Op.GetEndpoints(), new Op.GetPaths(9, "setup", null), new Op.GetPaths(9, "hold", null))
                .results();
    }

    private double delay(String from, String to, String edge) {
        return Sessions.ask(session, new Op.ExplainArc(from, to, null), Result.Lookups.class).lookups().stream()
                .filter(lookup -> lookup.live() && lookup.toEdge().equals(edge))
                .mapToDouble(Result.Lookup::delay)
                .max()
                .orElseThrow();
    }

    @Test
    void ageZeroIsPlainTimingToTheBitAlsoAfterAnExcursion() {
        List<Result> plain = timing();
        assertThat(session.apply(new Op.SetAge(0, null)).changes()).isEmpty();
        Event.Applied aged = session.apply(TENTH_YEAR);
        assertThat(aged.changes()).hasSize(3);
        assertThat(aged.warnings()).singleElement().asString().contains("an estimate");
        session.apply(new Op.SetAge(0, null));
        assertThat(timing()).isEqualTo(plain);
    }

    @Test
    void atHalfStressEveryPmosHasTheStatedShift() {
        session.apply(new Op.SetOperatingPoint(null, null, null, null, 50.0, null, null, null, null));
        List<Double> shifted = List.of(delay("u1/A", "u1/Y", "rise"), delay("u2/A", "u2/Y", "fall"));
        session.apply(new Op.SetOperatingPoint(null, null, null, null, 0.0, null, null, null, null), TENTH_YEAR);
        assertThat(List.of(delay("u1/A", "u1/Y", "rise"), delay("u2/A", "u2/Y", "fall")))
                .isEqualTo(shifted);
    }

    @Test
    void aProbabilityCrossesARegisterAndTouchesNothingElse() {
        double fresh = delay("far/A", "far/Y", "rise");
        session.apply(TENTH_YEAR);
        double even = delay("u1/A", "u1/Y", "rise");
        assertThat(session.apply(stated("a", 0.01)).changes())
                .extracting(PinSlack::pin)
                .contains("y")
                .doesNotContain("z");
        assertThat(delay("u1/A", "u1/Y", "rise")).isGreaterThan(1.05 * even);
        session.apply(stated("b", 1));
        assertThat(delay("far/A", "far/Y", "rise")).isCloseTo(fresh, within(0.002));
    }

    @Test
    void aWornTransistorInSeriesSlowsTheOtherInput() {
        session.apply(TENTH_YEAR, stated("b", 1));
        double beside = delay("u3/A", "u3/Y", "rise");
        session.apply(stated("b", 0));
        assertThat(delay("u3/A", "u3/Y", "rise") / beside).isBetween(1.08, 1.4);
    }

    @Test
    void theQueriesAgreeWithTheEditAndChangeNothing() {
        leave(2);
        List<Result> plain = timing();
        Map<String, PinSlack> fresh = Sessions.endpoints(session);
        Result.Aging aging = Sessions.ask(session, new Op.GetAging(10.0, 50.0, 1, null), Result.Aging.class);
        Result.AgedPaths turned =
                Sessions.ask(session, new Op.GetAgedPaths(10.0, 50.0, null, null, null, null), Result.AgedPaths.class);
        assertThat(timing()).isEqualTo(plain);
        assertThat(aging.setup()).isEqualTo(session.apply(TENTH_YEAR).setup());
        PinSlack aged = Sessions.endpoints(session).get("y");
        assertThat(aging.endpoints())
                .containsExactly(new Result.AgedEndpoint(
                        "y", fresh.get("y").setup(), fresh.get("y").hold(), aged.setup(), aged.hold()));
        Result.Path worst = Sessions.ask(session, new Op.GetPaths(1, "setup", "y"), Result.Paths.class)
                .paths()
                .get(0);
        assertThat(turned)
                .isEqualTo(new Result.AgedPaths(
                        1, List.of(new Result.AgedPath(fresh.get("y").setup(), worst))));
    }

    @Test
    void theMostStressedCellsComeFirst() {
        session.apply(TENTH_YEAR, stated("a", 0.99), stated("b", 0.1));
        List<Result.Stress> pins = Sessions.ask(session, new Op.GetStresses(null, null, null), Result.Stresses.class)
                .pins();
        assertThat(pins).extracting(Result.Stress::pin).containsExactly("r/Q", "u2/A", "u3/A", "far/A", "u1/A");
        assertThat(pins.get(1).stress()).isCloseTo(0.99, within(1e-9));
        assertThat(pins.get(1).vtpMv()).isCloseTo(50 * 2.1508, within(0.8));
        assertThat(Sessions.ask(session, new Op.GetStresses(null, 9, pins.get(3).setup()), Result.Stresses.class)
                        .pins())
                .hasSize(4);
        assertThat(Sessions.ask(session, new Op.GetStresses("u3", null, null), Result.Stresses.class)
                        .pins())
                .extracting(Result.Stress::pin)
                .containsExactly("u3/A", "u3/B");
    }

    private Result.Lifetime lifetime(double slack) {
        return Sessions.ask(session, new Op.GetLifetime(null, 50.0, slack, null), Result.Lifetime.class);
    }

    @Test
    void theLifetimeFailsAndAPercentLessPasses() {
        leave(4);
        Result.Lifetime found = lifetime(0);
        assertThat(List.of(found.check(), found.pin())).containsExactly("setup", "y");
        assertThat(lifetime(5).years()).isZero();
        assertThat(lifetime(-100).years()).isNull();
        assertThat(slackAfter(new Op.SetAge(found.years(), 50.0))).isNegative();
        assertThat(slackAfter(new Op.SetAge(0.99 * found.years(), null))).isNotNegative();
    }

    @Test
    void theSizerMeetsTheClockInTheTenthYearAtALowSupply() {
        leave(5);
        assertThat(slackAfter(TENTH_YEAR, new Op.SetOperatingPoint(1.0, null))).isLessThan(-10);
        assertThat(slackAfter(new Op.Optimize("sizing", true))).isNotNegative();
    }

    @ParameterizedTest
    @CsvSource({
        "10, , missing_field, Give shift_mv",
        "-1, 50, bad_field, years is -1",
        "10, -50, bad_field, magnitude",
        "10, 200, near_threshold, with any aging"
    })
    void anAgeOutOfRangeIsRefused(double years, Double shiftMv, String code, String message) {
        session.apply(new Op.SetOperatingPoint(0.75, null));
        List<Result> before = timing();
        for (Op op : List.of(new Op.SetAge(years, shiftMv), new Op.GetAging(years, shiftMv, null, null))) {
            Problem problem = Sessions.refusal(session, op);
            assertThat(problem.code()).isEqualTo(code);
            assertThat(problem.message()).contains(message);
        }
        assertThat(timing()).isEqualTo(before);
    }

    @Test
    void aStreamOfAgesLeavesAShortHistory() {
        Op mark = new Op.Checkpoint("mark");
        List<Op> history =
                List.of(TENTH_YEAR, new Op.SetAge(1, null), mark, new Op.SetAge(2, null), new Op.SetAge(3, null));
        assertThat(Compaction.of(history, pin -> pin)).containsExactly(new Op.SetAge(1, 50.0), mark, history.get(4));
    }
}
