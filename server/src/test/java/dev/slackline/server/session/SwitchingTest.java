package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Sessions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Static timing of inputs that switch together, against sums done by hand. */
class SwitchingTest {
    /** Every arc takes 20 ps. */
    private static final String LIBRARY = """
            library (flat) {
              delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, ff);
              cell (GATE) {
                pin (A, B, C) { direction : input; capacitance : 1; }
                pin (Y) {
                  direction : output; function : "%s";
                  timing () {
                    related_pin : "A B C";
                    cell_rise (scalar) { values ("20"); } rise_transition (scalar) { values ("12"); }
                    cell_fall (scalar) { values ("20"); } fall_transition (scalar) { values ("12"); }
                  }
                }
              }
            }
            """;

    /** Two inputs take 12 ps with no skew, and 20 ps from a skew of 20 ps. Three take 8 ps. */
    private static final String RATIOS = Stream.of(
                    "A Y rise", "B Y rise", "C Y rise", "A Y fall", "B Y fall", "C Y fall")
            .map(arc -> "switching GATE " + arc + " half .4 0 0 start 1 0 0 tail 1 0 0 boost 0 0 .25\n")
            .collect(Collectors.joining("", "slackline_characterization 1\n", "end\n"));

    private static final String NAND = "!(A & B & C)";
    private static final Map<String, String> ON = Map.of("switching", "simultaneous");

    private static Channel gate(String function, String sdc, Map<String, String> settings) {
        return Sessions.open(
                settings,
                List.of(
                        SourceFile.of("flat.lib", LIBRARY.formatted(function)),
                        SourceFile.of("flat.char", RATIOS),
                        SourceFile.of("top.v", """
                                module top (a, b, c, y); input a, b, c; output y;
                                GATE u (.A(a), .B(b), .C(c), .Y(y));
                                endmodule
                                """),
                        SourceFile.of("top.sdc", """
                                create_clock -name k -period 1000; create_clock -name other -period 1000
                                proc at {port time {clock k}} { set_input_delay $time -clock $clock $port }
                                set_output_delay 0 -clock k y
                                """ + sdc)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "at a 0; at b 0; at c 0 | 8 | 6.86",
                "at a 0; at b 0; at c 99 | 12 | 8",
                // The slew is a bound: b's share and reach are taken at 20 ps, where a alone would end.
                "at a 0; at b 10; at c 99 | 16 | 8.47",
                "at a 0; at b 20; at c 99 | 20 | 12",
                "at a 0; at b 0; set_case_analysis 1 c | 12 | 8",
                "at a 0; at b 0; at c 0; set_disable_timing u -from C -to Y | 12 | 8",
                "at a 0; at b 0; at c 99; set_timing_derate -early 0.5 | 6 | 8",
                // An input whose times cannot be compared with the others' may come at any time.
                "at a 0; at b 99 other; set_case_analysis 1 c | 12 | 8",
                "at a 0; set_case_analysis 1 c | 12 | 8",
                "at a 0; at b 99; set_case_analysis 1 c; set_multicycle_path 2 -from b; set_multicycle_path 1 -hold -from b | 12 | 8",
                "at a 30; at b 0; set_case_analysis 1 c; set_false_path -from b | 42 | 8"
            })
    void theEarlyRiseOfANandFollowsTheSkew(String sdc, double hold, double slew) {
        Channel session = gate(NAND, sdc + "; set_false_path -fall_to y", ON);
        assertThat(Sessions.endpoints(session).get("y").hold()).isEqualTo(hold);
        Result.Pin output = Sessions.pin(session, "y");
        assertThat(output.rise().slew().early()).isCloseTo(slew, within(0.01));
        Result.Pin plain = Sessions.pin(gate(NAND, sdc, Map.of()), "y");
        assertThat(output.rise().arrival().late())
                .isEqualTo(plain.rise().arrival().late());
        assertThat(output.rise().slew().late()).isEqualTo(12);
        assertThat(output.fall().arrival()).isEqualTo(plain.fall().arrival());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "A & B & C; 20; 8",
                "!(A | B | C); 20; 8",
                "!(A | B & C); 12; 12",
                "A ^ B ^ C; 20; 20",
                "A & !C | B & C; 20; 20",
                "!A | B | C; 8; 20"
            })
    void theFunctionSaysWhichInputsAreInParallel(String function, double rise, double fall) {
        Result.Pin output = Sessions.pin(gate(function, "at a 0; at b 0; at c 0", ON), "y");
        assertThat(output.rise().arrival().early()).isEqualTo(rise);
        assertThat(output.fall().arrival().early()).isEqualTo(fall);
    }

    @Test
    void aChangeOfArrivalAloneChangesTheDelayThePathAndTheRequiredTime() {
        Channel session = gate(NAND, "at a 0; at b 99; at c 99", ON);
        assertThat(Sessions.pin(session, "a").fall().required().early()).isEqualTo(-20);
        session.apply(new Op.Sdc("set_input_delay 10 -clock k b"));
        Result.Path path = Sessions.ask(session, new Op.GetPaths(1, "hold", null), Result.Paths.class)
                .paths()
                .get(0);
        assertThat(path.slack()).isEqualTo(16);
        assertThat(path.stages().stream().mapToDouble(Result.Stage::delay).sum())
                .isEqualTo(16);
        assertThat(Sessions.pin(session, "a").fall().required().early()).isEqualTo(-16);
    }

    @Test
    void theRatiosApplyToDelaysFromSdf() {
        Channel session = gate(NAND, "at a 0; at b 0; at c 99", ON);
        session.apply(new Op.Sdf("""
                (DELAYFILE (TIMESCALE 1ps) (CELL (CELLTYPE "GATE") (INSTANCE u)
                  (DELAY (ABSOLUTE (IOPATH A Y (50) (50)) (IOPATH B Y (50) (50))))))
                """));
        assertThat(Sessions.endpoints(session).get("y").hold()).isEqualTo(30);
    }

    /**
     * The clock buffer takes 10 ps early and 30 ps late. If it is slow, the hold check is 20 ps later and so is the
     * register's edge, which then meets the input's.
     */
    @Test
    void commonPathCreditDoesNotHideARace() {
        String verilog = """
                module top (clk, b); input clk, b;
                BUF_X1 tree (.A(clk), .Y(ck));
                DFF_X1 r (.CK(ck), .D(y), .Q(q));
                NAND2_X1 u (.A(q), .B(b), .Y(y));
                endmodule
                """;
        Function<String, Channel> open = delays -> Sessions.open(
                ON,
                "top.v",
                verilog,
                "top.sdc",
                "create_clock -period 1000 clk; set_propagated_clock clk; set_input_delay 81 -clock clk b;"
                        + " set_input_transition 12 b",
                "top.sdf",
                """
                (DELAYFILE (TIMESCALE 1ps)
                  (CELL (CELLTYPE "BUF_X1") (INSTANCE tree) (DELAY (ABSOLUTE (IOPATH A Y (%s)))))
                  (CELL (CELLTYPE "DFF_X1") (INSTANCE r) (DELAY (ABSOLUTE (IOPATH (posedge CK) Q (50))))))
                """.formatted(delays));
        Function<String, Double> riseSlack = delays -> {
            Result.Edge cause = Sessions.pin(open.apply(delays), "u/A").fall();
            return cause.arrival().early() - cause.required().early();
        };
        assertThat(riseSlack.apply("30")).isLessThan(riseSlack.apply("10") - 1);
        assertThat(riseSlack.apply("10::30")).isLessThanOrEqualTo(riseSlack.apply("30") + 0.001);
    }

    @Test
    void anUnrelatedGeneratedClockMovesNoDelay() {
        Channel session = Sessions.open(
                ON,
                "top.v",
                """
                module top (clk, a, b); input clk, a, b;
                DFF_X1 divider (.CK(clk), .D(back), .Q(half), .QN(back));
                DFF_X1 ripple (.CK(a), .D(b), .Q(q));
                XOR2_X1 x (.A(a), .B(q), .Y(n));
                NAND2_X1 u (.A(n), .B(b), .Y(y));
                endmodule
                """,
                "top.sdc",
                "create_clock -period 1000 clk; set_input_delay 0 -clock clk a; set_input_delay 300 -clock clk b");
        Result.Pin before = Sessions.pin(session, "u/Y");
        session.apply(new Op.Sdc("create_generated_clock -name slow -source clk -divide_by 2 divider/Q"));
        assertThat(Sessions.pin(session, "u/Y")).isEqualTo(before);
    }

    @Test
    void anEstimateIsCalledOne() {
        String verilog = "module top (a); input a; NAND2_X1 u (.A(a), .B(a)); NOR2_X1 v (.A(a), .B(a)); endmodule";
        String nand = RATIOS.replace("GATE", "NAND2_X1").replaceAll(".* C Y .*", "");
        assertThat(Sessions.open(ON, "top.v", verilog).opened().warnings())
                .filteredOn(warning -> warning.contains("estimate"))
                .singleElement()
                .asString()
                .startsWith("No .char file covers any cell");
        assertThat(Sessions.open(ON, "top.v", verilog, "cells.char", nand)
                        .opened()
                        .warnings())
                .filteredOn(warning -> warning.contains("estimate"))
                .singleElement()
                .asString()
                .startsWith("No .char file covers NOR2_X1");
        assertThat(Sessions.open(Map.of(), "top.v", verilog, "cells.char", nand)
                        .opened()
                        .warnings())
                .contains("The .char file has no effect without the setting switching=simultaneous.");
    }

    @Test
    void theExampleHasAHoldViolationThatPinToPinDelaysMiss() {
        List<SourceFile> files = Stream.of("counter/cells.lib", "race/nand.lib", "race/race.v", "race/race.sdc")
                .map(name -> SourceFile.of(Path.of("../examples", name)))
                .toList();
        Event.Opened single = Sessions.open(Map.of(), files).opened();
        Event.Opened together = Sessions.open(ON, files).opened();
        assertThat(single.hold().violations()).isZero();
        assertThat(together.hold().violations()).isOne();
        assertThat(together.setup()).isEqualTo(single.setup());
    }
}
