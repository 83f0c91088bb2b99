package dev.slackline.engines.retiming;

import static dev.slackline.engines.retiming.Netlists.PORT_DELAYS;
import static dev.slackline.engines.retiming.Netlists.chain;
import static dev.slackline.engines.retiming.Netlists.clock;
import static dev.slackline.engines.retiming.Netlists.flop;
import static dev.slackline.engines.retiming.Netlists.open;
import static dev.slackline.engines.retiming.Netlists.retime;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.Edit;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.placement.TestFloor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurveyTest {
    private static final String SDC = clock(300) + PORT_DELAYS;
    private static final String SECOND = "create_clock -name other -period 900 [get_ports clk2]";

    /** Cells that the synthetic library lacks. */
    private static SourceFile oddFlops() {
        return SourceFile.of("odd.lib", """
                library (odd) { time_unit : "1ps"; capacitive_load_unit (1, ff);
                %s%s}
                """.formatted(
                        oddFlop(
                                "SDFF",
                                "(D & !SE) | (SI & SE)",
                                "pin (SE) { direction : input; } pin (SI) { direction : input; }"),
                        oddFlop("TFF", "D ^ IQ", "")));
    }

    private static String oddFlop(String name, String next, String pins) {
        return """
                cell (%s) { ff (IQ, IQN) { next_state : "%s"; clocked_on : "CK"; } %s
                  pin (CK) { direction : input; }
                  pin (D) { direction : input; timing () { related_pin : "CK"; timing_type : setup_rising;
                    rise_constraint (scalar) { values ("9"); } } }
                  pin (Q) { direction : output; function : "IQ"; timing () { related_pin : "CK"; timing_type : rising_edge;
                    cell_rise (scalar) { values ("50"); } rise_transition (scalar) { values ("9"); } } } }
                """.formatted(name, next, pins);
    }

    /** Register {@code x} takes net {@code a} and gives {@code b}, with gates on both sides that it would cross. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            they are latches          | 1 | LATCH_X1 x G=clk D=a Q=b |
            asynchronous set or reset | 1 | DFFR_X1 x CK=clk RN=in2 D=a Q=b |
            have scan, an enable      | 1 | SDFF x CK=clk SE=in2 SI=in3 D=a Q=b |
            have scan, an enable      | 1 | TFF x CK=clk D=a Q=b |
            dont_touch                | 1 | | set_dont_touch [get_cells x]
            dont_touch                | 1 | | set_dont_touch [get_nets b]
            a constraint names        | 1 | | set_multicycle_path 2 -to [get_pins x/D]
            a constraint names        | 1 | | set_load 1 [get_nets a]
            a constraint names        | 1 | | set_clock_latency 5 [get_pins x/CK]
            paths of a timing exception | 1 | | set_multicycle_path 2 -from [get_ports in]
            paths of a timing exception | 1 | | set_false_path -through [get_pins h0/Y]
            passes a gate             | 1 | AND2_X1 gate A=clk B=in2 Y=gated;DFF_X1 x CK=gated D=a Q=b |
            another clock or edge     | 1 | INV_X1 turn A=clk Y=low;DFF_X1 x CK=low D=a Q=b | set_output_delay -400 -clock clk out
            another clock or edge     | 1 | DFF_X1 x CK=clk2 D=a Q=b | SECOND
            between clocks            | 2 | DFF_X1 x CK=clk D=a Q=m;BUF_X1 u A=m Y=n;DFF_X1 y CK=clk D=n Q=b | create_clock -name far -period 70;set_input_delay 1 -clock far in
            between clocks            | 1 | FLOP;DFF_X1 z CK=clk2 D=b Q=out2 | SECOND
            drive a clock             | 1 | FLOP;INV_X1 i A=b Y=m;DFFR_X1 z CK=clk RN=m D=in2 Q=out2 |
            drive a clock             | 1 | FLOP;AND2_X1 gate A=clk B=b Y=m;DFF_X1 z CK=m D=in2 Q=out2 |
            a black box               | 1 | FLOP;RAM ram P=b |
            three-state               | 1 | FLOP;TBUF_X1 t A=in2 EN=b Y=out2 |
            several drivers           | 1 | FLOP;BUF_X1 t A=in2 Y=b |
            a loop of gates           | 1 | FLOP;NAND2_X1 p A=b B=out2 Y=m;NAND2_X1 q A=m B=in2 Y=out2 |
            a loop of gates           | 1 | DFF_X1 x CK=clk D=m QN=m Q=b |
            is not timed              | 1 | FLOP;BUF_X1 u A=b Y=outfree | UNSET
            drive nothing             | 1 | DFF_X1 x CK=clk D=a Q=m;BUF_X1 u A=in2 Y=b |
            """)
    void aRegisterThatCannotMoveSafelyStaysWithItsReason(String reason, int count, String cells, String sdc) {
        List<String> lines = new ArrayList<>(chain("g", 9, "in", "a"));
        lines.addAll(chain("h", 1, "b", "out"));
        lines.addAll(List.of((cells == null ? "FLOP" : cells)
                .replace("FLOP", flop("x", "a", "b"))
                .split(";", -1)));
        // A slower pipeline beside it may move, so the job goes ahead.
        lines.addAll(chain("k", 30, "in9", "c"));
        lines.addAll(
                List.of(flop("f1", "c", "d"), flop("f2", "d", "e"), flop("f3", "e", "f"), flop("f4", "f", "out9")));
        String constraints = "UNSET".equals(sdc)
                ? SDC.replace("[all_outputs]", "[get_ports {out out9}]")
                : SDC + (sdc == null ? "" : sdc.replace("SECOND", SECOND));
        Proposal proposal = retime(open(lines, constraints, oddFlops()), Map.of());
        assertThat(proposal.notes())
                .anyMatch(note -> note.contains(reason) && note.endsWith(": " + count + ", such as x."));
        assertThat(proposal.edits())
                .isNotEmpty()
                .noneMatch(edit -> edit.toString().matches(".*=(x|g\\d|h0)\\b.*"));
    }

    @Test
    void withOnlyAClockTheRegistersAtThePortsStayAndTheOthersMove() {
        List<String> lines = new ArrayList<>(chain("g", 9, "a", "b"));
        lines.addAll(List.of(flop("first", "in", "a"), flop("x", "b", "c"), flop("last", "c", "out")));
        Proposal proposal = retime(open(lines, clock(300)), Map.of());
        assertThat(proposal.edits())
                .filteredOn(Edit.DeleteInstance.class::isInstance)
                .containsExactly(new Edit.DeleteInstance("x"));
        assertThat(proposal.figures()).containsEntry("registers_held", 2.0);
    }

    @Test
    void aVirtualClockForThePortsIsNoCrossing() {
        List<String> lines = new ArrayList<>(chain("g", 9, "in", "a"));
        lines.add(flop("x", "a", "out"));
        String sdc =
                clock(300) + "create_clock -name io -period 300\n" + PORT_DELAYS.replace("-clock clk", "-clock io");
        assertThat(retime(open(lines, sdc), Map.of()).edits()).contains(new Edit.DeleteInstance("x"));
    }

    @Test
    void aDesignInWhichNoneCanMoveIsRefusedWithEveryReason() {
        Analysis analysis = open(
                List.of("DFFR_X1 p CK=clk RN=in2 D=in Q=a", "DFFR_X1 o CK=clk RN=in2 D=a Q=b", flop("q", "b", "out")),
                SDC);
        assertThatThrownBy(() -> retime(analysis, Map.of("dont_touch", "q")))
                .isInstanceOfSatisfying(
                        InputException.class,
                        refusal -> assertThat(refusal.code()).isEqualTo("nothing_to_retime"))
                .hasMessageContainingAll("set or reset: 2, such as o.", "dont_touch: 1, such as q.");
        assertThatThrownBy(() -> retime(
                        open(List.of(flop("q", "in", "out")), SDC + "set_dont_use [get_lib_cells */DFF*]"), Map.of()))
                .hasMessageContaining("no usable flip-flop");
        assertThatThrownBy(() -> retime(open(List.of("AND2_X1 g A=in B=clk Y=out"), SDC), Map.of()))
                .hasMessageContaining("has no registers");
    }

    @Test
    void aFixedRegisterStays() {
        TestFloor floor = new TestFloor(1, 20);
        floor.component("x", "DFF_X1", "FIXED ( 0 0 ) N", "CK", "clk", "D", "in", "Q", "out");
        floor.port("clk", "INPUT", 0, 0);
        floor.port("in", "INPUT", 0, 0);
        floor.port("out", "OUTPUT", 0, 0);
        assertThatThrownBy(() -> retime(floor.open(SDC), Map.of()))
                .hasMessageContaining("the DEF fixes them: 1, such as x.");
    }
}
