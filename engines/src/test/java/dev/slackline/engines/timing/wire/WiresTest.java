package dev.slackline.engines.timing.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.report.PinTiming;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A buffer {@code d} drives the net {@code n}. Figures "as OpenSTA" are what its release 2.0.17 reports for these files. */
class WiresTest {
    private static final int LANE = Lane.of(Lane.LATE, Lane.RISE);
    private static final String CELL = """
            cell (%s) {
              pin (A) { direction : input; capacitance : %s; }
              pin (Y) {
                direction : output; function : "A"; capacitance : 0.5;
                timing () {
                  related_pin : "A";
                  cell_rise (grid) { values ("10, 110", "20, 120"); }
                  cell_fall (grid) { values ("10, 110", "20, 120"); }
                  rise_transition (grid) { values ("5, 305", "5, 305"); }
                  fall_transition (grid) { values ("5, 305", "5, 305"); }
                }
              }
            }
            """;
    private static final String LIBRARY = """
            library (t) {
              time_unit : "1ps"; capacitive_load_unit (1, ff); pulling_resistance_unit : "1kohm";
              output_threshold_pct_rise : 40; slew_lower_threshold_pct_rise : 10; slew_upper_threshold_pct_rise : 70;
              slew_derate_from_library : 0.5;
              wire_load (w) {
                capacitance : 1; resistance : 0.1; slope : 7;
                fanout_length (2, 10); fanout_length (4, 30); fanout_length (5, 31);
              }
              default_wire_load : w;
              lu_table_template (grid) {
                variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
                index_1 ("0, 100"); index_2 ("0, 100");
              }
            """ + CELL.formatted("B", 2) + CELL.formatted("BIG", 3.3) + "}";
    private static final String CLOCK = "create_clock -name c -period 1000; set_input_delay 0 -clock c i\n";
    private static final String MODEL = "set_wire_load_model -name w\n";
    private static final String UNITS = "*C_UNIT 1 FF *R_UNIT 1 KOHM *T_UNIT 1 PS\n";
    private static final String LINE =
            "*D_NET n 20 *CONN *I d:Y O *I s0:A I *CAP 1 d:Y 5 2 s0:A 15 *RES 1 d:Y s0:A 1 *END\n";
    private static final String TO_PORT = LINE.replace("*CAP", "*P n O *CAP").replace("*END", "2 s0:A n 1 *END");
    private static final String FROM_PORT =
            "*D_NET i 20 *CONN *P i I *I d:A I *CAP 1 i 5 2 d:A 15 *RES 1 i d:A 1 *END\n";

    private static String netlist(int sinks, boolean toPort) {
        StringBuilder text = new StringBuilder(toPort ? "module t(i, n); output n;" : "module t(i); wire n;");
        text.append(" input i; B d(.A(i), .Y(n));");
        for (int sink = 0; sink < sinks; sink++) {
            text.append(" B s" + sink + "(.A(n));");
        }
        return text + " endmodule";
    }

    private static Analysis open(String verilog, String sdc, String spef, Map<String, String> settings) {
        return Analysis.open(
                List.of(
                        SourceFile.of("t.lib", LIBRARY),
                        SourceFile.of("t.v", verilog),
                        SourceFile.of("t.sdc", CLOCK + sdc),
                        SourceFile.of("t.spef", spef.startsWith("*SPEF") ? spef : UNITS + spef)),
                Settings.parse(settings),
                new LibraryCache());
    }

    private static Analysis open(int sinks, boolean toPort, String sdc, String spef) {
        return open(netlist(sinks, toPort), sdc, spef, Map.of());
    }

    private static Load pi(Analysis analysis) {
        Timer timer = analysis.timer();
        Load load = new Load();
        timer.wires().describe(timer.topology().graph().vertex(analysis.editor().pin("d/Y")), LANE, load);
        return load;
    }

    private static void assertPi(Analysis analysis, double near, double kohm, double far) {
        Load load = pi(analysis);
        assertThat(new double[] {load.near(), load.resistance, load.far})
                .containsExactly(new double[] {near, kohm, far}, within(1e-4));
    }

    private static PinTiming at(Analysis analysis, String pin) {
        return PinTiming.of(analysis.timer(), analysis.editor().pin(pin));
    }

    @Test
    void aWireLoadModelIsABalancedTreeAsInOpenSta() {
        assertPi(open(1, false, MODEL, ""), 0.5, 0.3, 5);
        assertPi(open(2, false, MODEL, ""), 0.5, 0.25, 14);
        assertPi(open(3, false, MODEL, ""), 0.5, 0.2222, 26);
        assertPi(open(7, false, MODEL, ""), 0.5, 0.0918, 59);
        assertPi(open(2, true, MODEL, ""), 0.7892, 0.2308, 23.7108);
        assertPi(open(2, true, MODEL + "set_load 4 [get_ports n]", ""), 0.7940, 0.2293, 27.7060);
    }

    @Test
    void aWireLoadModelAppliesOnlyWhenAskedAndWhereNothingElseDoes() {
        assertPi(open(2, false, "", ""), 4.5, 0, 0);
        assertPi(open(1, false, MODEL, LINE), 5.5, 1, 17);
        assertPi(open(2, false, MODEL + "set_load 4 [get_nets n]", ""), 8.5, 0, 0);
    }

    @Test
    void nodesThatShortsAddChangeNoBitOfThePi() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            String head = "*D_NET n 20 *CONN *I d:Y O *I s0:A I *I s1:A I *I s2:A I *CAP 1 d:Y 5 2 s0:A "
                    + random.nextInt(100_000) / 10_000.0;
            String wire = " *RES 1 d:Y s0:A " + (1 + random.nextInt(999)) / 1000.0 + " 2 s0:A s1:A 0 3 s0:A s2:A 0";
            String shorts = " 4 s2:A n:1 0 5 n:1 n:2 0 6 n:2 n:3 0 7 n:3 n:4 0 8 n:4 n:5 0";
            Load few = pi(open(3, false, "", head + wire + " *END"));
            Load many = pi(open(3, false, "", head + wire + shorts + " *END"));
            assertThat(many.far).as(head + wire).isEqualTo(few.far);
            assertThat(many.resistance).as(head + wire).isEqualTo(few.resistance);
        }
    }

    @Test
    void statedLoadsMeetParasiticsAsInOpenSta() {
        assertPi(open(1, true, "set_load 4 [get_ports n]", TO_PORT), 5.6088, 1.0471, 20.8912);
        String both = "set_load -wire_load 4 [get_ports n]; set_load -pin_load 3 [get_ports n]\n";
        assertPi(open(1, true, both, TO_PORT), 5.8530, 1.1177, 23.6470);
        assertPi(open(1, true, both + "set_load 1 [get_nets n]", TO_PORT), 10.5, 0, 0);
    }

    @Test
    void couplingAndReducedNetsCountAsInOpenSta() {
        assertPi(open(1, false, "", LINE.replace("*RES", "3 s0:A i 8 *RES")), 5.5, 1, 25);
        assertPi(open(1, false, "", "*R_NET n 20 *DRIVER d:Y *C2_R1_C1 5 1 15 *LOADS *RC s0:A 12 *END"), 5, 1, 15);
    }

    @Test
    void aPinThatSpefOmitsIsNoLoadAsInOpenStaAndStaysOmitted() {
        Analysis analysis = open(3, false, "", LINE);
        assertPi(analysis, 5.5, 1, 17);
        assertThat(at(analysis, "s2/A").arrival()).isEqualTo(at(analysis, "d/Y").arrival());
        assertPi(open(3, false, "", analysis.write("spef")), 5.5, 1, 17);
        assertPi(open(3, false, "", "*D_NET n 20 *END"), 26.5, 0, 0);
        assertPi(open(1, false, "", "*D_NET n 20 *CONN *I d:Y O *CAP 1 n:1 20 *RES 1 d:Y n:1 1 *END"), 0.5, 1, 20);
    }

    @Test
    void aPortWithAStatedSlewReachesItsSinksAsInOpenSta() {
        PinTiming sink = at(open(1, false, "set_input_transition 100 i", FROM_PORT), "d/A");
        assertThat(sink.arrival().get(LANE)).isCloseTo(8.684, within(0.005));
        assertThat(sink.slew().get(LANE)).isCloseTo(137.353, within(0.005));
        sink = at(open(1, false, "set_drive 1 i", FROM_PORT), "d/A");
        assertThat(sink.arrival().get(LANE)).isCloseTo(30.684, within(0.005));
        assertThat(sink.slew().get(LANE)).isCloseTo(59.353, within(0.005));
    }

    @Test
    void aDrivingCellIsAGateLessItsUnloadedDelay() {
        PinTiming inside = at(open(1, false, "", LINE), "s0/A");
        // The extra half fF stands for the gate's own output pin.
        PinTiming outside =
                at(open(1, false, "set_driving_cell -lib_cell B i", FROM_PORT.replace("i 5", "i 5.5")), "d/A");
        assertThat(outside.arrival().get(LANE)).isCloseTo(inside.arrival().get(LANE) - 10, within(0.002));
        assertThat(outside.slew()).isEqualTo(inside.slew());
    }

    @Test
    void elmoreIsTheContestsModel() {
        PinTiming sink = at(open(netlist(1, false), "", LINE, Map.of("delay_calc", "elmore")), "s0/A");
        assertThat(sink.arrival().get(LANE)).isEqualTo(10 + 22.5 + 17);
        assertThat(sink.slew().get(LANE)).isCloseTo(Math.hypot(5 + 3 * 22.5, 17), within(0.005));
    }

    @Test
    void refinementWithNothingAssignedKeepsALongWiresTiming() {
        assertThat(at(open(netlist(1, false), "", LINE, Map.of("analysis", "itr")), "s0/A"))
                .isEqualTo(at(open(1, false, "", LINE), "s0/A"));
    }

    /** Wires come and go, and sinks change their order on the net. */
    @Test
    void editsGiveTheBitsOfAFreshLoad() {
        Random random = new Random(6);
        Analysis edited = open(6, false, "", "");
        for (int step = 0; step < 60; step++) {
            String sink = "s" + random.nextInt(6);
            switch (random.nextInt(6)) {
                case 0 -> edited.readSdc(random.nextInt(4) > 0 ? MODEL : "unset_wire_load_model");
                case 1 -> edited.readSdc("set_input_transition " + random.nextInt(200) + " i");
                case 2 -> edited.editor().replaceCell(sink, random.nextBoolean() ? "B" : "BIG");
                default -> {
                    edited.editor().disconnect(sink + "/A");
                    edited.editor().connect(sink + "/A", random.nextInt(3) > 0 ? "n" : "i");
                }
            }
            assertThat(sinks(edited)).isEqualTo(sinks(open(edited.write("v"), edited.write("sdc"), "", Map.of())));
        }
    }

    private static List<PinTiming> sinks(Analysis analysis) {
        List<PinTiming> timings = new ArrayList<>();
        for (int sink = 0; sink < 6; sink++) {
            timings.add(at(analysis, "s" + sink + "/A"));
            timings.add(at(analysis, "s" + sink + "/Y"));
        }
        return timings;
    }
}
