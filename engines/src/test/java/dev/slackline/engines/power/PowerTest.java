package dev.slackline.engines.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.diagnostic.InputException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PowerTest {
    /** No unit is ours, and the table has its axes the other way round. */
    private static final String LIBRARY = """
            library (worked) {
              time_unit : "1ns"; capacitive_load_unit (1, pf); voltage_unit : "100mV"; leakage_power_unit : "100nW";
              nom_voltage : 30; voltage_map (CORE, 20); default_cell_leakage_power : 7;
              power_lut_template (t) { variable_1 : total_output_net_capacitance; variable_2 : input_transition_time;
                index_1 ("0, 0.01"); index_2 ("0, 0.1"); }
              cell (NAND) {
                pg_pin (P) { voltage_name : CORE; }
                leakage_power () { when : "A & B"; value : 50; }
                leakage_power () { when : "!A & Y"; value : 10; }
                pin (A) { direction : input;
                  internal_power () { when : "!B"; power (scalar) { values ("0.3"); } } }
                pin (B) { direction : input; }
                pin (Y) { direction : output; function : "!(A & B)"; related_power_pin : P;
                  timing () { related_pin : "A B"; cell_rise (scalar) { values ("1"); } cell_fall (scalar) { values ("1"); } }
                  internal_power () { related_pin : A;
                    rise_power (t) { values ("0, 1", "2, 3"); } fall_power (scalar) { values ("0.1"); } }
                  internal_power () { related_pin : B; related_pg_pin : ""; power (scalar) { values ("0.5"); } } } }
              cell (BARE) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A"; } }
            }""";

    private static final String NAND =
            "module top (clk, a, b, y); input clk, a, b; output y; NAND u (.A(a), .B(b), .Y(y)); endmodule";

    private static final String STATED = """
            create_clock -period 2 clk; set_load 0.005 y
            set_input_transition -rise 0.09 a; set_input_transition -fall 0.02 a
            set_power_activity -input_ports a -activity 0.2 -duty 0.25
            set_switching_activity -toggle_rate 1 -period 5 -static_probability 0.5 [get_nets b]
            set_power_activity -pins u/Y -density 0.15 -duty 0.875
            """;

    private static final String PIPE = """
            module top (clk, a, b, y); input clk, a, b; output y;
            BUF_X2 tree (.A(clk), .Y(ck)); NAND2_X1 g (.A(a), .B(b), .Y(n)); XOR2_X1 x (.A(n), .B(y), .Y(d));
            DFF_X1 r (.CK(ck), .D(d), .Q(y)); endmodule""";

    private static Rig worked(String library, String verilog) {
        return new Rig(Map.of(), "cells.lib", library, "top.v", verilog, "top.sdc", STATED);
    }

    /** An energy of 1 in the tables is 1 pF times (0.1 V)², or 10 fJ. In a cycle, a toggles 0.2 times, b 0.4 and y 0.3. */
    @Test
    void matchesAWorkedExample() {
        Power power = worked(LIBRARY, NAND).power();
        double switching = 0.3 * 5 * 2 * 2 / 2;
        // Y follows A while B is 1, and B while A is: 0.2 * 0.5 against 0.4 * 0.25. A falls, in 20 ps, as Y rises.
        double output = 0.3 / 2 * ((12 + 1) / 2.0 + (5 + 5) / 2.0);
        double input = 0.2 * 0.5 * 3;

        assertThat(power.period()).isEqualTo(2000);
        assertThat(power.total().switching()).isCloseTo(switching / 2, within(1e-6));
        assertThat(power.total().internal()).isCloseTo((output + input) / 2, within(1e-6));
        assertThat(power.total().leakage()).isCloseTo(0.125 * 5 + 0.75 * 1 + 0.125 * 0.7, within(1e-9));
        assertThat(power.cellsWithoutData()).isEmpty();
    }

    @Test
    void writesItsActivityBack() {
        Rig rig = worked(LIBRARY, NAND);
        rig.analysis.readSdc(
                "set_power_activity -input -activity 0.3 -clock clk; set_power_activity -global -duty 0.1");
        String sdc = rig.analysis.write("sdc");
        Rig again = new Rig(Map.of(), "cells.lib", LIBRARY, "top.v", NAND, "top.sdc", sdc);

        assertThat(again.power().total()).isEqualTo(rig.power().total());
        assertThat(again.analysis.write("sdc"))
                .isEqualTo(sdc)
                .contains("-input -density 0.15", "-global -activity 0.1 -duty 0.1");
        assertThatThrownBy(() -> rig.analysis.readSdc("set_power_activity -input -duty 2"))
                .hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> rig.analysis.readSdc("set_power_activity -duty 1"))
                .hasMessageContaining("names nothing");
    }

    @Test
    void namesCellsThatLackDataOrWhoseDataIsFaulty() {
        Rig rig = worked(LIBRARY.replace("rise_power (t)", "rise_power (none)"), NAND);
        assertThat(rig.analysis.warnings().drain())
                .anyMatch(line ->
                        line.matches("cells.lib:16: There is no power_lut_template 'none'.*power data of NAND."));
        rig.editor.makeInstance("spare", "BARE");
        assertThat(rig.power().cellsWithoutData()).containsExactly("BARE", "NAND");
        rig.editor.deleteInstance("spare");
        assertThat(rig.power().cellsWithoutData()).containsExactly("NAND");
    }

    @Test
    void needsAClock() {
        Rig rig = new Rig(PIPE, "");
        assertThatThrownBy(() -> rig.power().total())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("create_clock");
        rig.analysis.readSdc(Rig.CLOCK);
        assertThat(rig.power().total())
                .isEqualTo(new Rig(PIPE, Rig.CLOCK).power().total());
    }

    @Test
    void predictsWhatAnEditWouldCost() {
        Rig rig = new Rig(PIPE, Rig.CLOCK + "set_load 3 y");
        Power power = rig.power();
        double slope = power.perFemtofarad(rig.editor.pin("r/Q"));
        double before = power.of(rig.instance("r")).sum();
        rig.analysis.readSdc("set_load 5 y");
        // Its slew at D changes with Q's, which the slope leaves out.
        assertThat(power.of(rig.instance("r")).sum() - before).isCloseTo(2 * slope, within(slope / 100));

        double predicted = power.ofCell(rig.instance("g"), rig.cell("NAND2_X4"));
        rig.editor.replaceCell("g", "NAND2_X4");
        Breakdown resized = power.of(rig.instance("g"));
        assertThat(resized.internal() + resized.leakage()).isEqualTo(predicted);
        assertThat(power.of(PowerGroup.CLOCK).sum())
                .isCloseTo(power.of(rig.instance("tree")).sum(), within(1e-9));
        assertThat(power.hungriest(1)).containsExactly(rig.instance("r"));
    }

    @Test
    void simulatesAgainOnlyWhenTheLogicChanges() {
        Rig rig = new Rig(PIPE, Rig.CLOCK);
        Breakdown first = rig.power().total();
        long start = rig.analysis.design().journal().position();
        rig.editor.replaceCell("r", "DFF_X4");
        rig.insertBuffer("eco", "x/A", "n");
        rig.insertBuffer("leaf", "r/CK", "ck");

        assertThat(rig.power().total())
                .isNotEqualTo(first)
                .isEqualTo(new Rig(rig.analysis.write("v"), Rig.CLOCK).power().total());
        rig.analysis.design().journal().undoTo(start);
        assertThat(rig.power().total()).isEqualTo(first);
        assertThat(rig.activity().simulations()).isEqualTo(1);

        rig.editor.replaceCell("g", "NOR2_X1");
        assertThat(rig.probability("g/Y")).isCloseTo(0.25, within(0.05));
        assertThat(rig.activity().simulations()).isEqualTo(2);
    }
}
