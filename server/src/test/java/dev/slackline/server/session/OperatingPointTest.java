package dev.slackline.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperatingPointTest {
    private static final String SDC = """
            create_clock -name clk -period 170 clk
            set_input_delay 40 -clock clk a
            set_output_delay 0 -clock clk [all_outputs]
            set_driving_cell -lib_cell INV_X2 a
            set_load 20 {y z}
            """;
    private static final String NETLIST = """
            module top (clk, a, y, z); input clk, a; output y, z;
              DFF_X1 r (.CK(clk), .D(a), .Q(q));
              INV_X1 u1 (.A(q), .Y(n1)); BUF_X1 u2 (.A(n1), .Y(n2)); NAND2_X1 u3 (.A(n2), .B(n1), .Y(y));
              INV_X1 far (.A(a), .Y(z));
            endmodule
            """;

    private final Channel session = Sessions.open(Map.of(), "top.v", NETLIST, "top.sdc", SDC);

    private static Op set(String fields) {
        String json = "{\"ops\": [{\"op\": \"set_operating_point\", " + fields.replace('\'', '"') + "}]}";
        try {
            return new RequestReader(Spelling::suggest)
                    .read(json.getBytes(UTF_8))
                    .ops()
                    .get(0);
        } catch (BadRequestException e) {
            throw new AssertionError(e);
        }
    }

    private double slackAfter(Op... ops) {
        return session.apply(ops).setup().worstSlack();
    }

    private double slackIf(Op... ops) {
        return Sessions.ask(session, new Op.WhatIf(List.of(new Op.Alternative(List.of(ops)))), Result.Outcomes.class)
                .outcomes()
                .get(0)
                .setup()
                .worstSlack();
    }

    private List<Object> timing() {
        return new ArrayList<>(
                session.apply(new Op.GetEndpoints(), new Op.GetPaths(9, "setup", null), new Op.GetPower(9, null))
                        .results());
    }

    @Test
    void theLibrarysConditionsArePlainTimingToTheBitAlsoAfterAnExcursion() {
        List<Object> plain = timing();
        assertThat(session.apply(new Op.SetOperatingPoint(1.1, 25.0)).changes()).isEmpty();
        assertThat(session.apply(new Op.SetOperatingPoint(0.9, 100.0)).changes())
                .hasSize(3);
        session.apply(set("'vdd': 1.1, 'temperature': 25, 'vss': 0, 'length': 1"));
        assertThat(timing()).isEqualTo(plain);
        session.apply(set("'vtp_mv': 50, 'instances': ['u*']"), set("'reset': true"));
        assertThat(timing()).isEqualTo(plain);
    }

    @Test
    void anEstimateIsLabelledOnce() {
        assertThat(session.apply(set("'vdd': 1")).warnings())
                .singleElement()
                .asString()
                .contains("an estimate");
        assertThat(session.apply(set("'vdd': 0.9")).warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"'vdd': 1", "'vss': 0.05", "'temperature': 125", "'vtn_mv': 50", "'vtp_mv': 50", "'length': 1.1"
            })
    void aWeakerTransistorCostsSlack(String fields) {
        assertThat(slackIf(set(fields))).isLessThan(slackAfter(new Op.GetEndpoints()) - 1);
    }

    @Test
    void aHigherGroundIsALowerSupply() {
        assertThat(slackIf(set("'vss': 0.1"))).isCloseTo(slackIf(set("'vdd': 1")), within(0.002));
    }

    @Test
    void aRegistersChecksAndThePowerFollowTheSupply() {
        double margin = Sessions.ask(session, new Op.GetPaths(1, "setup", "r/D"), Result.Paths.class)
                .paths()
                .get(0)
                .margin();
        double power = Sessions.ask(session, new Op.GetPower(null, null), Result.Power.class)
                .switching();
        session.apply(set("'vdd': 0.77"));
        assertThat(Sessions.ask(session, new Op.GetPaths(1, "setup", "r/D"), Result.Paths.class)
                                .paths()
                                .get(0)
                                .margin()
                        / margin)
                .isBetween(1.2, 2.0);
        assertThat(Sessions.ask(session, new Op.GetPower(null, null), Result.Power.class)
                                .switching()
                        / power)
                .isCloseTo(0.49, within(1e-4));
    }

    @Test
    void aLowDriverSlowsItsReceiversFallAndNothingFarOff() {
        double fall = delayOfU3(false);
        assertThat(session.apply(set("'vdd': 0.9, 'instances': ['u2']")).changes())
                .extracting(PinSlack::pin)
                .containsExactly("y");
        double behindALowDriver = delayOfU3(false);
        session.apply(set("'vtn_mv': 0, 'reset': true, 'instances': ['u2']"));
        assertThat(delayOfU3(false)).isEqualTo(fall);
        assertThat(behindALowDriver).isGreaterThan(1.2 * fall);
    }

    private double delayOfU3(boolean rise) {
        return Sessions.ask(session, new Op.ExplainArc("u3/A", "u3/Y", null), Result.Lookups.class).lookups().stream()
                .filter(lookup -> lookup.live() && lookup.toEdge().equals(rise ? "rise" : "fall"))
                .mapToDouble(Result.Lookup::delay)
                .max()
                .orElseThrow();
    }

    @Test
    void aCellThatMovesTakesOnItsRegionAndItsOwnValuesWin() {
        double plain = slackAfter(new Op.Move("u2", 0, 0));
        double hot = slackIf(set("'temperature': 125, 'instances': ['u2']"));
        Event.Applied event =
                session.apply(set("'temperature': 125, 'region': {'left': 10, 'bottom': 0, 'right': 20, 'top': 9}"));
        assertThat(event.changes()).isEmpty();
        assertThat(event.warnings()).anyMatch(warning -> warning.startsWith("No placed cell lies in the region"));
        assertThat(slackAfter(new Op.Move("u2", 10, 0))).isEqualTo(hot).isLessThan(plain);
        assertThat(slackIf(set("'temperature': 25, 'instances': ['u2']"))).isEqualTo(plain);
        assertThat(slackAfter(new Op.Move("u2", 20, 0))).isEqualTo(plain);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'vdd': 0.5, 'instances': ['u3'] | near_threshold | across u3 would be 0.500 V",
                "'vdd': 0.8, 'vtp_mv': 300 | near_threshold | more than 0.914 V",
                "'vdd': 0.5, 'region': {'left': 0, 'bottom': 0, 'right': 1, 'top': 1} | near_threshold | the region (0.0, 0.0)",
                "'vdd': 3.3 | bad_field | too high",
                "'temperature': 398 | bad_field | Give it in °C",
                "'length': 45 | bad_field | a multiple",
                "'vdd': 1, 'instances': ['u9'] | unknown_instance | u9",
                "'vdd': 1, 'instances': [] | bad_field | one or more instances",
                "'instances': ['u1'] | missing_field | sets nothing"
            })
    void aPointOutOfRangeIsRefusedWhole(String fields, String code, String message) {
        List<Object> before = timing();
        Problem problem = Sessions.refusal(session, set("'temperature': 50"), set(fields));
        assertThat(problem.code()).isEqualTo(code);
        assertThat(problem.message()).contains(message);
        assertThat(timing()).isEqualTo(before);
    }

    @Test
    void aLibraryMustStateWhatIsVaried() {
        String text = TextFiles.read(RandomCircuit.LIBRARY.liberty()).replace("nom_temperature : 25;", "");
        Channel bare = Sessions.open(Map.of(), List.of(SourceFile.of("a.lib", text), SourceFile.of("top.v", NETLIST)));
        assertThat(bare.apply(set("'vdd': 1")).revision()).isOne();
        assertThat(Sessions.refusal(bare, set("'temperature': 50")).message()).contains("has no nom_temperature");
    }

    @Test
    void sensitivitiesForetellSmallEdits() {
        double slack = slackAfter(set("'vdd': 1, 'temperature': 60"));
        List<Object> before = timing();
        List<Result.Sensitivity> found = Sessions.ask(
                        session, new Op.GetSensitivities(null, null), Result.Sensitivities.class)
                .parameters();
        List<String> edits =
                List.of("'vdd': 1.002", "'temperature': 62", "'vtn_mv': 2", "'vtp_mv': 2", "'length': 1.02");
        for (int at = 0; at < edits.size(); at++) {
            assertThat(2 * found.get(at).setup())
                    .as(edits.get(at))
                    .isCloseTo(slackIf(set(edits.get(at))) - slack, within(0.02));
        }
        assertThat(timing()).isEqualTo(before);
    }

    @Test
    void theLowestSupplyPassesAndAMillivoltLessDoesNot() {
        Result.LowestSupply found = lowest(0);
        assertThat(found.limit()).isEqualTo("setup");
        assertThat(slackIf(new Op.SetOperatingPoint(found.vdd(), null)))
                .isCloseTo(found.setup(), within(0.002))
                .isNotNegative();
        assertThat(slackIf(new Op.SetOperatingPoint(found.vdd() - 0.001, null))).isNegative();
        assertThat(lowest(160).limit()).isEqualTo("unmet");
        assertThat(lowest(-1e4).limit()).isEqualTo("threshold");
        double least = lowest(-1e4).vdd();
        assertThat(least - (0.3 * 1.1 + 0.1 * (1.1 - least))).isCloseTo(0.25 * 1.1, within(0.0012));
    }

    private Result.LowestSupply lowest(double slack) {
        return Sessions.ask(session, new Op.GetLowestSupply(slack, null), Result.LowestSupply.class);
    }

    private Result.Chips chips(int seed, Double vddMv, Double localMv) {
        return Sessions.ask(
                session,
                new Op.MonteCarlo(400, seed, vddMv, null, null, null, null, localMv, null, null),
                Result.Chips.class);
    }

    @Test
    void monteCarloSpreadsAsTheSensitivitiesSay() {
        session.apply(new Op.SetOperatingPoint(lowest(0).vdd(), null));
        List<Result.Sensitivity> slopes = Sessions.ask(
                        session, new Op.GetSensitivities(null, null), Result.Sensitivities.class)
                .parameters();
        Result.Chips chips = chips(1, 10.0, null);
        assertThat(chips.setup().sigma() / (10 * slopes.get(0).setup())).isBetween(0.88, 1.12);
        assertThat(chips.yieldPercent()).isBetween(42.0, 62.0);
        assertThat(chips(1, 10.0, null)).isEqualTo(chips).isNotEqualTo(chips(2, 10.0, null));
        // Four cells that stray on their own spread less than four that stray together.
        double together = 10 * Math.hypot(slopes.get(2).setup(), slopes.get(3).setup());
        assertThat(chips(1, null, 10.0).setup().sigma() / together).isBetween(0.4, 0.9);
        Op wild = new Op.MonteCarlo(9, 1, 300.0, null, null, null, null, null, null, null);
        assertThat(Sessions.refusal(session, wild).code()).isEqualTo("near_threshold");
    }

    @Test
    void theSizerMeetsTheClockAtALowSupply() {
        session.apply(new Op.SetOperatingPoint(lowest(0).vdd() - 0.06, null));
        assertThat(slackAfter(new Op.GetEndpoints())).isLessThan(-3);
        assertThat(slackAfter(new Op.Optimize("sizing", true))).isNotNegative();
    }

    @Test
    void aDerivedLibraryTimesAsTheLiveEditDoes() {
        double live = slackAfter(set("'vdd': 0.9, 'temperature': 100"));
        session.apply(set("'temperature': 0"));
        String text = Sessions.ask(
                        session, new Op.DeriveLibrary(null, null, 100.0, null, null, null), Result.FileText.class)
                .text();
        Channel other = Sessions.open(
                Map.of(),
                List.of(
                        SourceFile.of("low.lib", text),
                        SourceFile.of("top.v", NETLIST),
                        SourceFile.of("top.sdc", SDC)));
        assertThat(other.apply(new Op.GetEndpoints()).setup().worstSlack()).isCloseTo(live, within(2.0));
        assertThat(Sessions.refusal(session, new Op.DeriveLibrary("low.lib", null, null, null, null, null))
                        .message())
                .contains("synthetic.lib");
    }

    @Test
    void aStreamOfPointsLeavesAShortHistory() {
        Op own = set("'vdd': 1, 'instances': ['u1']");
        Op mark = new Op.Checkpoint("mark");
        Op last = set("'vdd': 0.8, 'temperature': 9");
        List<Op> history =
                List.of(own, set("'reset': true"), mark, set("'vdd': 1"), own, set("'temperature': 5"), own, last);
        assertThat(Compaction.of(history, pin -> pin)).containsExactly(history.get(1), mark, own, last);
    }
}
