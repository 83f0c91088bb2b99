package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.RandomEdits;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Sessions with {@code delay_calc=swa_static} or {@code swa_dynamic}, and the job that calibrates them. */
class CoarseModelTest {
    /**
     * At 10 ps the delay is 20 ps at 1 fF, and then 4, 8, 10 and 12 more: a slope of 1 under a line 6 higher, which takes
     * over after 1 fF more. Each ps of slew adds 0.2 ps. The slew is 10 ps whatever happens.
     */
    private static final String LIBRARY = """
            library (one) {
              time_unit : "1ps"; capacitive_load_unit (1, ff);
              lu_table_template (t) {
                variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
                index_1 ("10, 35, 60"); index_2 ("1, 2, 3, 5, 7");
              }
              cell (B) {
                pin (A) { direction : input; capacitance : 1; }
                pin (Z) { direction : output; function : "A";
                  timing () { related_pin : "A"; timing_sense : positive_unate;
                    cell_rise (t) { values ("20, 24, 28, 30, 32", "25, 29, 33, 35, 37", "30, 34, 38, 40, 42"); }
                    rise_transition (scalar) { values ("10"); }
                  }
                }
              }
            }
            """;

    private static final SessionFactory FACTORY = new TimingSessionFactory(new LibraryCache());
    private static final List<SourceFile> DESIGN = new SyntheticDesign(4, 1, 4, 1).files();

    private static Channel buffer(String model) {
        return Sessions.open(
                Map.of("delay_calc", model),
                List.of(
                        SourceFile.of("one.lib", LIBRARY),
                        SourceFile.of("top.v", "module top(a, z); input a; output z; B u(.A(a), .Z(z)); endmodule"),
                        SourceFile.of("top.sdc", """
                                create_clock -name c -period 100
                                set_input_delay 7 -clock c a
                                set_output_delay 0 -clock c z
                                set_input_transition 60 a
                                set_load 2 z
                                """)));
    }

    private static double slack(Channel session) {
        return session.apply(new Op.GetEndpoints()).setup().worstSlack();
    }

    @Test
    void theStaticDelayIsTheWiresLineWhateverTheSlew() {
        Channel session = buffer("swa_static");
        assertThat(slack(session)).isEqualTo(100 - 7 - 27);
        session.apply(new Op.Sdc("set_input_transition 20 a"));
        assertThat(slack(session)).isEqualTo(100 - 7 - 27);
        assertThat(Sessions.design(session, "sdf")).contains(" Z (27::27)");
        assertThat(Sessions.ask(session, new Op.ExplainArc("u/A", "u/Z", null), Result.Lookups.class)
                        .lookups())
                .isNotEmpty()
                .allSatisfy(lookup -> {
                    assertThat(lookup.delay()).isEqualTo(27);
                    assertThat(lookup.tables().get(0).result()).isCloseTo(26, within(1e-9));
                });
    }

    @Test
    void theDynamicDelayAddsTheSlewsShare() {
        Channel session = buffer("swa_dynamic");
        // The fit also makes up for a part of the 3 ps by which the static delay is too long.
        assertThat(slack(session)).isCloseTo(100 - 7 - 37, within(1.5));
        session.apply(new Op.Sdc("set_input_transition 4 a"));
        assertThat(slack(session)).isEqualTo(100 - 7 - 27);
    }

    @ParameterizedTest
    @CsvSource({"swa_static,1", "swa_dynamic,1", "ceff,0"})
    void aCoarseSessionWarnsOnce(String model, int times) {
        Map<String, String> settings = new HashMap<>(Sessions.TWO_CORNERS);
        settings.put("delay_calc", model);
        List<SourceFile> files = new ArrayList<>(DESIGN);
        files.add(Sessions.SLOW_LIBRARY);
        Session session = FACTORY.open("s", files, settings);
        assertThat(session.describe(null).warnings())
                .filteredOn(warning -> warning.contains("screening"))
                .hasSize(times);
        assertThat(((Event.Applied) session.apply(Request.of(new Op.GetEndpoints()))).warnings())
                .isEmpty();
    }

    private static Result.Calibration calibrate(Channel session, String cell) {
        return Sessions.ask(session, new Op.CalibrateDelayModel(cell, null), Result.Calibration.class);
    }

    @Test
    void aCellsCoefficientsAndHeldOutErrorsAreThoseWorkedOut() {
        Result.Calibration found = calibrate(buffer("ceff"), "B");
        Result.Coefficients delay = found.coefficients().get(0);
        assertThat(delay.table()).isEqualTo("cell_rise");
        assertThat(List.of(delay.gate(), delay.slope(), delay.offset(), delay.critical()))
                .containsExactly(20.0, 1.0, 6.0, 1.0);
        assertThat(found.design()).isNull();
        // The fit sees 20, 28 and 32 ps, and so gives 27 and 30 ps at the loads between. Its worst miss is 30 for 40.
        Result.Errors errors = found.heldOut().get(0).delayPercent();
        assertThat(errors.count()).isEqualTo(15 - 6);
        assertThat(errors.largest()).isCloseTo(25, within(1e-9));
        assertThat(Sessions.refusal(buffer("ceff"), new Op.CalibrateDelayModel("C", null))
                        .code())
                .isEqualTo("unknown_cell");
    }

    @Test
    void aPathsErrorIsAShareOfItsDelayWithoutTheInputDelay() {
        Result.Screening design = calibrate(buffer("swa_dynamic"), null).design();
        assertThat(design.worstSlack()).isEqualTo(100 - 7 - 34);
        assertThat(design.models().get(0).optimism()).isEqualTo(34 - 27);
        assertThat(design.models().get(0).pathPercent().mean()).isCloseTo(100.0 * 7 / 34, within(1e-9));
    }

    @Test
    void theJobGivesWhatSessionsOfEachModelDo() {
        Channel exact = Sessions.open(Map.of(), DESIGN);
        Result.Calibration found = calibrate(exact, null);
        for (Result.Agreement agreement : found.design().models()) {
            Channel coarse = Sessions.open(Map.of("delay_calc", agreement.model()), DESIGN);
            Map<String, PinSlack> slacks = Sessions.endpoints(coarse);
            DoubleSummaryStatistics errors = Sessions.endpoints(exact).values().stream()
                    .mapToDouble(
                            end -> Math.abs(end.setup() - slacks.get(end.pin()).setup()))
                    .summaryStatistics();
            assertThat(agreement.worstSlack()).isEqualTo(slack(coarse));
            assertThat(agreement.slack().mean()).isCloseTo(errors.getAverage(), within(1e-9));
            assertThat(agreement.slack().largest()).isEqualTo(errors.getMax());
            assertThat(calibrate(coarse, null)).isEqualTo(found);
        }
        assertThat(found.design().models().get(1).pathPercent().mean())
                .isLessThan(found.design().models().get(0).pathPercent().mean());
        assertThat(found.heldOut().get(1).delayPercent().mean())
                .isLessThan(found.heldOut().get(0).delayPercent().mean());
    }

    @ParameterizedTest
    @CsvSource({"swa_static,tracing paths", "ceff,timing with swa_dynamic"})
    void aCancelledJobLeavesTheSessionsOwnModel(String model, String lastStage) {
        Session session = FACTORY.open("s", DESIGN, Map.of("delay_calc", model));
        Request probe = Request.of(new Op.GetEndpoints());
        Event before = session.apply(probe);
        Event cancelled = session.answer(
                        Request.of(new Op.CalibrateDelayModel(null, null)),
                        (stage, done, total) -> !stage.equals(lastStage))
                .event();
        assertThat(((Event.Rejected) cancelled).error().code()).isEqualTo("cancelled");
        assertThat(session.apply(probe)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"swa_static", "swa_dynamic"})
    void theSizerWorksOnTheCoarseModel(String model) {
        Channel session = Sessions.open(Map.of("delay_calc", model), DESIGN);
        session.apply(new Op.Sdc("set_load 40 [all_outputs]\nset_timing_derate -late 3"));
        double before = slack(session);
        session.apply(new Op.Optimize("sizing", true, Map.of("effort", 0)));
        assertThat(slack(session)).isGreaterThan(before);
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void staysEqualToAFreshLoad(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed + 1));
        RandomCircuit circuit = new RandomCircuit(random, 4, 16, RandomCircuit.Style.TANGLED);
        Map<String, String> settings = new HashMap<>(seed % 5 == 1 ? Sessions.TWO_CORNERS : Map.of());
        settings.put("delay_calc", List.of("swa_dynamic", "swa_static", "ceff").get(seed % 3));
        settings.put("analysis", seed % 2 == 0 ? "itr" : "static");
        settings.put("switching", seed % 4 < 2 ? "simultaneous" : "single");
        Channel session = Sessions.open(
                settings,
                "top.v",
                circuit.verilog(),
                "top.sdc",
                new RandomConstraints(random, circuit).clocksAndPorts());
        RandomEdits edits = new RandomEdits(random, circuit, false);
        List<Op> points = new ArrayList<>();
        for (int request = 1; request <= 24; request++) {
            session.send(Request.of(edits.edit())).join();
            if (request == 15) {
                points.add(new Op.SetOperatingPoint(0.95, null, 80.0, null, null, null, null, null, null));
                session.apply(Request.of(points));
            }
            if (request == 18) {
                Event.Applied calibrated = session.apply(new Op.CalibrateDelayModel(null, null));
                assertThat(calibrated.changes()).isEmpty();
                assertThat(calibrated.warnings()).isEmpty();
            }
            if (request == 24) {
                Channel fresh = Sessions.open(
                        settings,
                        Stream.of("v", "def", "spef", "sdc")
                                .flatMap(format -> Stream.of("top." + format, Sessions.design(session, format)))
                                .toArray(String[]::new));
                fresh.apply(Request.of(points));
                assertThat(state(session, edits)).containsExactlyElementsOf(state(fresh, edits));
            }
        }
    }

    private static List<Object> state(Channel session, RandomEdits edits) {
        List<Object> state = new ArrayList<>(
                session.apply(new Op.GetEndpoints(), new Op.GetPaths(5, "setup", null), new Op.GetPower(10, null))
                        .results());
        for (String pin : edits.allPins()) {
            if (session.send(Request.of(new Op.GetPin(pin))).join() instanceof Event.Applied found) {
                state.add(found.results());
            }
        }
        return state;
    }
}
