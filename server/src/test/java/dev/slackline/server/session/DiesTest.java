package dev.slackline.server.session;

import static dev.slackline.server.testing.DieEdits.matrix;
import static dev.slackline.server.testing.DieEdits.on;
import static dev.slackline.server.testing.DieEdits.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Sessions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What dies do to the timing of one path, against sums worked out on paper. */
class DiesTest {
    static final String VERILOG = """
            module top (clk, in, out);
            input clk, in; output out; wire q, m, d;
            DFF_X1 first (.CK(clk), .D(in), .Q(q));
            NAND2_X1 g (.A(q), .B(q), .Y(m));
            NAND2_X1 h (.A(m), .B(m), .Y(d));
            DFF_X1 last (.CK(clk), .D(d), .Q(out));
            endmodule
            """;
    static final String SDC = "create_clock -name clk -period 300 clk\nset_output_delay 0 -clock clk out\n";
    private static final Offset<Double> ROUNDING = within(0.01);

    /** Dies a, b and c in a row. A crossing takes 40 ps to the next, and 50 to the one after. */
    static Result.Partition partition(Channel session, double slack) {
        return Sessions.ask(session, new Op.GetPartition(slack, null, true, null), Result.Partition.class);
    }

    private static Channel open(Map<String, String> settings) {
        return Sessions.open(settings, "top.v", VERILOG, "top.sdc", SDC);
    }

    private static double setup(Channel session, String pin) {
        return Sessions.endpoints(session).get(pin).setup();
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "itr"})
    void aCrossingCostsItsDelayInEveryCorner(String analysis) {
        Channel session =
                open(Map.of("analysis", analysis, "corner.typical", "synthetic.lib", "corner.slow", "slow.lib"));
        PinSlack whole = Sessions.endpoints(session).get("last/D");
        double typical = session.opened().corners().get(1).setup().worstSlack();
        Result.Pin launch = Sessions.pin(session, "first/Q");
        Event.Applied split = session.apply(
                row(100), on("a", "first"), on("c", "g", "h"), on("b", "last"), new Op.GetPaths(1, "setup", "last/D"));
        assertThat(split.changes()).singleElement().satisfies(change -> {
            assertThat(change.setup()).isCloseTo(whole.setup() - 90, ROUNDING);
            assertThat(change.hold()).isCloseTo(whole.hold() + 90, ROUNDING);
        });
        assertThat(split.corners().get(1).setup().worstSlack()).isCloseTo(typical - 90, ROUNDING);
        assertThat(((Result.Paths) split.results().get(4)).paths().get(0).stages())
                .filteredOn(stage -> stage.pin().matches("(g|h)/[AB]|last/D"))
                .extracting(stage -> stage.delay())
                .containsExactly(50.0, 0.0, 40.0);
        assertThat(Sessions.pin(session, "first/Q").rise().required().late())
                .isCloseTo(launch.rise().required().late() - 90, ROUNDING);
        session.apply(new Op.SetDies(List.of(), null, null, null));
        assertThat(Sessions.endpoints(session).get("last/D")).isEqualTo(whole);
    }

    @Test
    void aPortOrAGateOnNoDieHasNoCrossingAndAnIdealClockPaysNone() {
        Channel session = open(Map.of());
        double inner = setup(session, "last/D");
        double outer = setup(session, "out");
        session.apply(row(100), on("a", "first"), on("c", "last"));
        assertThat(List.of(setup(session, "last/D"), setup(session, "out"))).containsExactly(inner, outer);
        assertThat(partition(session, 0).unassigned()).containsExactly("g", "h");
        session.apply(new Op.AssignDie("a", null, List.of("clk", "o*")));
        assertThat(setup(session, "last/D")).isEqualTo(inner);
        assertThat(setup(session, "out")).isCloseTo(outer - 50, ROUNDING);
        session.apply(new Op.Sdc("set_propagated_clock clk"));
        assertThat(setup(session, "last/D")).isCloseTo(inner + 50, ROUNDING);
        session.apply(new Op.Sdc("set_timing_derate -late -net_delay 1.5"));
        assertThat(setup(session, "out")).isCloseTo(outer - 1.5 * 100, ROUNDING);
    }

    @Test
    void newBuffersNeitherHideNorDoubleACrossing() {
        Op[] buffering = {
            new Op.MakeInstance("b1", "BUF_X1"), new Op.MakeInstance("b2", "BUF_X1"), new Op.MakeNet("n1"),
            new Op.MakeNet("n2"), new Op.DisconnectPin("last/D"), new Op.ConnectPin("last/D", "n2"),
            new Op.ConnectPin("b2/Y", "n2"), new Op.ConnectPin("b2/A", "n1"), new Op.ConnectPin("b1/Y", "n1"),
            new Op.ConnectPin("b1/A", "d")
        };
        Channel whole = open(Map.of());
        whole.apply(buffering);
        Channel split = open(Map.of());
        split.apply(row(100), on("a", "first", "g", "h"), on("c", "last"));
        split.apply(buffering);
        assertThat(setup(split, "last/D")).isCloseTo(setup(whole, "last/D") - 50, ROUNDING);
        assertThat(partition(split, 0).dies())
                .extracting(Result.DieUse::instanceCount)
                .containsExactly(5, 0, 1);
        // As a ring they have no driver to follow.
        split.apply(new Op.DisconnectPin("b1/A"), new Op.ConnectPin("b1/A", "n2"), on("b", "b1"));
        assertThat(partition(split, 0).dies())
                .extracting(Result.DieUse::instanceCount)
                .containsExactly(3, 2, 1);
        split.apply(on(null, "b1"));
        assertThat(partition(split, 0).unassigned()).containsExactly("b1", "b2");
    }

    @Test
    void theWrittenSdfCarriesTheCrossings() {
        Channel split = open(Map.of());
        split.apply(row(100), on("a", "first"), on("c", "g", "h"), on("b", "last"));
        Channel plain =
                Sessions.open(Map.of(), "top.v", VERILOG, "top.sdc", SDC, "top.sdf", Sessions.design(split, "sdf"));
        assertThat(setup(plain, "last/D")).isCloseTo(setup(split, "last/D"), ROUNDING);
        assertThat(setup(plain, "last/D")).isCloseTo(setup(open(Map.of()), "last/D") - 90, ROUNDING);
    }

    @Test
    void threadsTimeCrossingsAlike() {
        List<Event.Applied> split = Stream.of("1", "3")
                .map(threads -> Sessions.open(Map.of("threads", threads), new SyntheticDesign(520, 1, 1, 1).files())
                        .apply(row(1), on("a", "*"), on("c", "g*1", "r*2")))
                .toList();
        assertThat(split.get(0).changes()).isNotEmpty().isEqualTo(split.get(1).changes());
    }

    @Test
    void listsOverflowAndBrokenLimits() {
        Channel session = open(Map.of());
        double whole = setup(session, "last/D");
        session.apply(row(0.5), on("a", "*"), on("c", "last"));
        Result.Partition found = partition(session, whole - 45);
        assertThat(found.crossings()).isEqualTo(1);
        assertThat(found.dies()).extracting(Result.DieUse::instanceCount).containsExactly(3, 0, 1);
        assertThat(found.dies().get(2).overflow())
                .isPositive()
                .isCloseTo(found.dies().get(2).area() - 0.5, ROUNDING);
        assertThat(found.broken())
                .containsExactly(new Result.BrokenLimit("h/Y", "last/D", "a", "c", 2, 1, 50, setup(session, "last/D")));
        assertThat(partition(session, whole - 35).broken().get(0).limit()).isZero();
        assertThat(partition(session, whole - 55).broken()).isEmpty();
    }

    @Test
    void assignmentsOutlastNewDiesByName() {
        Channel session = open(Map.of());
        double whole = setup(session, "last/D");
        session.apply(row(100), on("a", "g", "h"), on("b", "first"), on("c", "last"));
        Event.Applied fewer = session.apply(matrix("ca", 0, 7, 7, 0));
        assertThat(fewer.warnings()).singleElement().asString().contains("unassigned: 1 of");
        assertThat(setup(session, "last/D")).isCloseTo(whole - 1 - 7 * 2, ROUNDING);
    }

    private static Op.SetDies grid(Op.Die... dies) {
        return new Op.SetDies(List.of(dies), null, 1.0, null);
    }

    @Test
    void aMalformedDieIsRefusedWithItsFieldAndTheCure() {
        Op.Die good = new Op.Die("a", 1, 0, 0);
        Map<Op, String> messages = Map.ofEntries(
                Map.entry(grid(new Op.Die(" ", 1, 0, 0)), "dies\\[0].name is empty.* Give .*"),
                Map.entry(grid(good, new Op.Die("a", 1, 1, 0)), "dies\\[1].name is a, .* Give each its own."),
                Map.entry(grid(good, new Op.Die("b", -1, 1, 0)), "dies\\[1].capacity is -1.0. Give .*"),
                Map.entry(grid(good, new Op.Die("b", 1, 1, null)), "dies\\[1].y is missing. Give .*"),
                Map.entry(grid(good, new Op.Die("b", 1, -2, 0)), "dies\\[1].x is -2. Give .*"),
                Map.entry(grid(good, new Op.Die("b", 1, 0, 0)), "dies\\[1] has the x and y of a. Give .*"),
                Map.entry(new Op.SetDies(List.of(good), null, null, null), "crossing_delay is missing. Give .*"),
                Map.entry(new Op.SetDies(List.of(good), null, 1.0, -1.0), "step_delay is -1.0. Give .*"),
                Map.entry(
                        new Op.SetDies(List.of(good), List.of(List.of(0)), 1.0, null),
                        "dies\\[0] has x or y, .* Give .*"),
                Map.entry(matrix("abc", 0, 1, 1, 0), "distances is not 3 by 3. Give .*"),
                Map.entry(matrix("ab", 0, 0, 0, 0), "distances\\[0]\\[1] is 0. Give .*"),
                Map.entry(matrix("ab", 0, 1, 2, 0), "distances\\[0]\\[1] is 1, but .* Make them equal."),
                Map.entry(
                        matrix("abc", 0, 1, 3, 1, 0, 1, 3, 1, 0),
                        "distances\\[0]\\[2] is 3, but the way through b is 2. Give .*"),
                Map.entry(on("z", "g"), "No die z.* The dies are a, b, c."),
                Map.entry(on("a", "g", "x*"), "No instance matches x.*"),
                Map.entry(
                        new Op.AssignDie("a", List.of("g"), List.of("outt")),
                        "No port matches outt. Did you mean out.*"),
                Map.entry(new Op.AssignDie("a", null, null), "assign_die names nothing. Give .*"));
        Channel session = open(Map.of());
        session.apply(row(100), on("b", "*"));
        Result.Partition before = partition(session, 0);
        messages.forEach((op, message) -> {
            Problem problem = Sessions.refusal(session, on("c", "h"), op);
            assertThat(problem.message()).matches(message);
            assertThat(partition(session, 0)).isEqualTo(before);
        });
    }
}
