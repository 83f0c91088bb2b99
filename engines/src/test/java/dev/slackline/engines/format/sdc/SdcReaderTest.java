package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SdcReaderTest {
    private final Bench bench = new Bench();

    @Test
    void valuesAreInTheLibrarysUnitsUntilSetUnits() {
        bench.quietly("set_units -time 1.0ns -capacitance pF -resistance kOhm -voltage V; set_load 0.007 dout[0]");
        assertThat(bench.read("set_units -capacitance 10fF -resistance Ohm; set_load 2 dout[1]; set_drive 500 en"))
                .hasSize(2);
        bench.quietly("set_load 2 dout[2]");
        assertThat(Stream.of("dout[0]", "dout[1]", "dout[2]")
                        .map(port ->
                                bench.constraints.pinLoad.get(bench.pin(port)).lateRise()))
                .containsExactly(7.0, 20.0, 2000.0);
        assertThat(bench.constraints.driveResistance.values()).containsExactly(LaneValues.all(0.5));
    }

    @Test
    void aDelayReplacesThoseOfOtherClocksUnlessAdded() {
        bench.quietly(
                Bench.CLOCKS + "set_input_delay 0.1 -clock clk en; set_input_delay -add_delay -0.2 -clock clk en");
        assertThat(bench.constraints.inputDelays.get(bench.pin("en")))
                .containsExactly(new PortDelay(0, RISE, new LaneValues(-200, -200, 100, 100), false, false));
        bench.quietly("set_input_delay -max 0.3 -clock slow -clock_fall en");
        assertThat(bench.constraints.inputDelays.get(bench.pin("en")))
                .containsExactly(
                        new PortDelay(1, FALL, new LaneValues(Double.NaN, Double.NaN, 300, 300), false, false));
    }

    @Test
    void anInoutPortKeepsEachConstraintOnItsHalf() {
        bench.quietly(
                "create_clock -name v -period 9; set_input_delay 1 -clock v pad; set_output_delay 1 pad; set_load 1 pad; set_case_analysis 1 pad");
        int sink = bench.pin("pad");
        int driver = bench.design.netlist().twin(sink);
        assertThat(bench.constraints.inputDelays.ids()).containsExactly(driver);
        assertThat(bench.constraints.outputDelays.ids()).containsExactly(sink);
        assertThat(bench.constraints.pinLoad.ids()).containsExactly(sink);
        assertThat(bench.constraints.caseValues.ids()).containsExactly(sink, driver);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", textBlock = """
            set_input_delay 1 -clock clk clk -> clk is the source of that clock
            set_input_delay 1 -clock nothing en -> -clock names no clock
            set_input_delay 1 dout[0] -> dout[0] is an output
            set_load 1 [get_cells mix] -> the cell mix is no port or net
            set_propagated_clock mix/Z -> no clock is defined on pin mix/Z
            set_disable_timing -from X mix -> has the pins A, B, Z
            set_case_analysis rising en -> not supported
            set_wire_load_model -name smal -> Did you mean small?
            set_data_check -from a -to b 1 -> set_data_check is not supported
            group_path -name x -> group_path has no bearing
            set_timing_derate -late -clock -cell_check 2 -> checks are derated with the data path
            set_clock_groups -asynchronous -allow_paths -group clk -> keeps the paths timed
            """)
    void whatIsNotAppliedIsAWarning(String command, String warning) throws Exception {
        bench.quietly(Bench.CLOCKS);
        Map<String, Object> before = bench.state();
        assertThat(bench.read("\n" + command))
                .allMatch(text -> text.startsWith("a.sdc:2: "))
                .last()
                .asString()
                .contains(warning);
        assertThat(bench.state()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", textBlock = """
            set_imput_delay 1 en -> Did you mean set_input_delay?
            create_clock -peroid 1 clk -> Did you mean -period?
            create_clock clk -> -period is missing
            create_clock -period 1ns clk -> must be a number
            create_clock -period 1 -waveform {0 0.1 0.5 0.6} clk -> one rising and one falling
            create_generated_clock -name clk -source clk -master clk -divide_by 2 div/Q -> from itself
            set_input_delay -m 1 en -> could be -max or -min
            set_load 1 en # why -> must start with ;#
            set_load -1 en -> must not be negative
            set_multicycle_path 1.5 -to sync -> whole number
            set_false_path -setup -> give -from, -through or -to
            set_driving_cell -lib_cell BUF -pin Q en -> outputs of BUF: Z
            set_units -time parsec -> is no unit
            get_ports -filter {colour == red} -> no property "colour"
            get_ports -filter {name = x} -> cannot read the filter
            source /etc/passwd -> no file of that name was given
            """)
    void aMistakeIsALocatedError(String command, String message) {
        assertThatThrownBy(() -> bench.read(Bench.CLOCKS + command))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("a.sdc:2: ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set_input_delay 1 -clock clk en; unset_input_delay en",
                "set_output_delay 1 -clock clk -clock_fall dout; remove_output_delay -clock clk -clock_fall dout",
                "set_load -wire_load 1 dout; set_load 1 q0; remove_load {dout q0}",
                "set_driving_cell -lib_cell BUF en; remove_driving_cell en",
                "set_case_analysis 0 en; unset_case_analysis en",
                "set_disable_timing -from A -to Z mix; unset_disable_timing mix",
                "set_disable_timing [get_lib_pins BUF/A]; remove_disable_timing [get_lib_pins BUF/A]",
                "set_timing_derate 2; set_timing_derate 2 {mix BUF}; reset_timing_derate",
                "set_clock_uncertainty 1 -from clk -to slow; unset_clock_uncertainty -from clk -to slow",
                "set_clock_latency -source 1 clk; unset_clock_latency -source clk",
                "set_sense -stop_propagation -clocks clk gate/Z; remove_sense gate/Z",
                "set_clock_gating_check -setup 1 gate; remove_clock_gating_check gate",
                "set_max_fanout 3 top; remove_max_fanout top",
                "set_multicycle_path 2 -from clk; reset_path -from clk",
                "create_clock -name v -period 1; set_clock_transition 1 v; set_output_delay 1 -clock v dout; delete_clock v"
            })
    void aConstraintCanBeTakenBack(String pair) throws Exception {
        bench.quietly(Bench.CLOCKS);
        Map<String, Object> before = bench.state();
        bench.quietly(pair.substring(0, pair.lastIndexOf(';')));
        assertThat(bench.state()).isNotEqualTo(before);
        bench.quietly(pair.substring(pair.lastIndexOf(';')));
        assertThat(bench.state()).isEqualTo(before);
    }

    @Test
    void aSourcedFileRunsOnceWhereItIsSourced() {
        SourceFile common = SourceFile.of("in/common.sdc", "puts \"common $dir\"");
        SourceFile main = SourceFile.of("main.sdc", "set dir ../x\nsource $dir/common.sdc\nif 0 {source spare.sdc}");
        SourceFile spare = SourceFile.of("spare.sdc", "puts spare");
        Bench files = new Bench(common, main, spare);
        files.reader.readAll(List.of(common, spare, main));
        assertThat(files.warnings.drain())
                .containsExactly("in/common.sdc:1: note: common ../x", "spare.sdc:1: note: spare");
    }

    @Test
    void aFileCannotSourceItself() {
        SourceFile loop = SourceFile.of("loop.sdc", "\nsource loop.sdc");
        assertThatThrownBy(() -> new Bench(loop).reader.readAll(List.of(loop)))
                .hasMessageStartingWith("loop.sdc:2: loop.sdc is already");
    }

    @Test
    void theJournalRestoresVariablesAndProcedures() {
        bench.quietly("set load 1; proc twice {x} {expr {2 * $x}}");
        Journal journal = bench.design.journal();
        journal.start();
        assertThatThrownBy(() -> bench.read("set load 5; proc twice {x} {}; create_clock -period 1 clk; oops"))
                .isInstanceOf(InputException.class);
        journal.undoTo(0);
        assertThat(bench.value("list [twice $load] [all_clocks]")).isEqualTo("2 {}");
        assertThat(journal.position()).isZero();
        bench.quietly("for {set i 0} {$i < 1000} {incr i} {incr load}");
        assertThat(journal.position()).isOne();
        journal.begin();
        journal.undoTo(0);
        journal.abort();
        assertThat(bench.value("set load")).isEqualTo("1001");
    }

    @Test
    void aCollectionNeverMeansAnotherObjectAfterEdits() {
        bench.quietly("set old [get_pins mix/A]");
        Editor editor = new Editor(bench.design);
        int id = bench.pin("mix/A");
        editor.deleteInstance("mix");
        editor.makeInstance("fresh", "AND2");
        assertThat(bench.pin("fresh/A")).isEqualTo(id);
        assertThat(bench.read("set_case_analysis 0 $old"))
                .singleElement()
                .asString()
                .contains("\"mix/A\"");
        assertThat(bench.constraints.caseValues.isEmpty()).isTrue();
    }
}
