package dev.slackline.engines.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.activity.Origin;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.activity.ActivityReader;
import dev.slackline.engines.format.text.SourceFile;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ActivityFilesTest {
    private static final String VERILOG = """
            module sub (i, o); input i; output o; INV_X1 u (.A(i), .Y(w)); INV_X1 v (.A(w), .Y(o)); endmodule
            module top (clk, a, y); input clk; input [1:0] a; output y;
            AND2_X1 g (.A(a[0]), .B(a[1]), .Y(\\n.x[3] )); sub s (.i(\\n.x[3] ), .o(y)); endmodule""";

    /** It lasts 100 ns, and is off for 20 more. */
    private static final String VCD = """
            $date today $end $timescale 10 ns $end
            $scope module tb $end $var reg 2 ! a [1:0] $end $var real 64 % heat $end
            $scope module dut $end $var wire 2 ! a[1:0] $end $var wire 1 # \\n.x[3] $end $var wire 1 & clk $end
            $scope module s $end $scope module u $end $var wire 1 $ Y $end $upscope $end $upscope $end
            $upscope $end $upscope $end $enddefinitions $end
            #5 $dumpvars b0 ! x# 1$ x& r0.5 % $end
            #7 b1 ! 0#
            #9 b11 ! z# 0$
            #10 1# $comment 0# $end
            #11 $dumpoff bx ! x# x$ $end
            #13 $dumpon b10 ! 1# 0$ $end
            #17
            """;

    private static final String SAIF = """
            (SAIFILE (SAIFVERSION "2.0") (DIRECTION "backward") (DIVIDER . ) (TIMESCALE 100 ps) (DURATION 1000)
            /* The same run. */ (INSTANCE "top" tb.dut
              (NET (a\\[0\\] (T0 600) (T1 400) (TC 1) (IG 0)) (a[1] (T0 400) (TC 1))
                   (n\\.x\\[3\\] (T0 200) (T1 500) (TX 300) (TC 1)) (clk (T0 0) (T1 0) (TX 1000) (TC 0)))
              (INSTANCE s (INSTANCE u (PORT (Y (T1 400) (TC 1) (COND A (RISE) (TC 9))))))))
            """;

    private static Rig open(Map<String, String> settings, String name, String text) {
        return new Rig(settings, "top.v", VERILOG, "top.sdc", Rig.CLOCK, name, text);
    }

    @Test
    void bothFormatsGiveTheCountsOfTheRun() {
        for (Rig rig :
                List.of(open(Map.of(), "run.vcd", VCD), open(Map.of("activity_scope", "tb.dut"), "run.saif", SAIF))) {
            assertThat(rig.analysis.warnings().drain())
                    .anyMatch(line -> line.endsWith("4 of 6 nets, in scope 'tb/dut'."));
            Map.of("a[0]", 0.4, "a[1]", 0.6, "g/Y", 5 / 7.0, "s/u/Y", 0.4, "y", 0.6)
                    .forEach((pin, probability) -> {
                        assertThat(rig.probability(pin)).as(pin).isCloseTo(probability, within(1e-12));
                        assertThat(rig.toggles(pin)).as(pin).isCloseTo(0.01, within(1e-12));
                    });
            rig.insertBuffer("eco", "g/A", "a[0]");
            assertThat(rig.probability("eco/Y")).isCloseTo(0.4, within(1e-12));
            assertThat(Arrays.stream(Origin.values()).map(rig.power()::nets)).containsExactly(4, 1, 0, 2);
        }
    }

    @Test
    void aMeasuredNetKeepsItsWaveformWhenItIsWrittenUnderAPortsName() {
        String verilog = """
                module top (clk, a, b, y, z); input clk, a, b; output y, z;
                INV_X1 u (.A(a), .Y(n)); NAND2_X1 g (.A(n), .B(b), .Y(y)); endmodule""";
        String saif = "(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (NET (n (T1 30) (TC 20))))";
        Rig edited = new Rig(Map.of(), "top.v", verilog, "top.sdc", Rig.CLOCK, "run.saif", saif);
        edited.editor.disconnect("z");
        edited.editor.connect("z", "n");
        Rig fresh = new Rig(Map.of(), "top.v", edited.analysis.write("v"), "top.sdc", Rig.CLOCK, "run.saif", saif);
        assertThat(fresh.toggles("g/Y")).isEqualTo(edited.toggles("g/Y")).isPositive();
    }

    @Test
    void faultsNameTheirLine() {
        assertRefused("run.vcd", VCD.replace("#10", "#1"), "run.vcd:9: Time goes back");
        assertRefused("run.vcd", VCD.replace("0#\n", "0?\n"), "run.vcd:7: Expected a change with the code");
        assertRefused("run.vcd", VCD.replace("b11 ", "b111 "), "run.vcd:8: This value has more bits");
        assertRefused("run.vcd", VCD.replace("10 ns", "10 ly"), "run.vcd:1: '10 ly' is no timescale");
        assertRefused("run.vcd", VCD.replace("a [1:0]", "a [2:0]"), "run.vcd:2: The range of 'a'");
        assertRefused("run.saif", SAIF.replace("(DURATION 1000)", ""), "run.saif:3: No TIMESCALE and DURATION");
        assertRefused("run.saif", SAIF.replace("T0 600", "T0 -6"), "run.saif:3: Expected T0, a number");
        assertRefused("run.saif", "(SAIFILE (TIMESCALE 1 s) (DURATION 1) (NET (q (TC 1))))", "run.saif:1: No signal");
        assertThatThrownBy(() -> open(Map.of("activity_scope", "dut"), "run.vcd", VCD))
                .hasMessageEndingWith("most in 'tb/dut'.");
    }

    @Test
    void anEmptyFileIsNotTakenForOneCutShort() {
        assertRefused("run.vcd", "", "run.vcd:1: The file is empty.");
        assertRefused("run.vcd", " \n", "run.vcd:1: The file is empty.");
        assertRefused("run.saif", "", "run.saif:1: The file is empty.");
        assertRefused("run.vcd", "$date today $end", "run.vcd:1: The file ends where");
    }

    @Test
    void aMissingEndIsBlamedAndNotWhatFollowsIt() {
        assertRefused(
                "run.vcd", VCD.replace("today $end", "today"), "run.vcd:1: Expected $end, but found '$timescale'");
        assertRefused("run.vcd", VCD.replace("ns $end", "ns"), "run.vcd:2: Expected $end, but found '$scope'");
        assertRefused(
                "run.vcd",
                VCD.replace("Y $end $upscope $end", "Y $end $upscope"),
                "run.vcd:4: Expected $end, but found '$upscope'");
        assertRefused(
                "run.vcd",
                VCD.replace("$enddefinitions $end", "$enddefinitions"),
                "run.vcd:6: Expected $end, but found '#5'");
    }

    private static void assertRefused(String name, String text, String start) {
        assertThatThrownBy(() -> open(Map.of(), name, text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(start);
    }

    @Test
    void damageIsReadOrRefused() {
        Design design = new Rig(VERILOG, "").analysis.design();
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++) {
            StringBuilder text = new StringBuilder(trial % 2 == 0 ? VCD : SAIF);
            int at = random.nextInt(text.length());
            text.replace(
                    at, at + random.nextInt(trial % 10 < 2 ? 999 : 6), "" + text.charAt(random.nextInt(text.length())));
            SourceFile file = SourceFile.of(trial % 2 == 0 ? "f.vcd" : "f.saif", text.toString());
            try {
                assertThat(ActivityReader.read(List.of(file), design, null, new Warnings())
                                .nets()
                                .values())
                        .allMatch(net -> net.probability() >= 0 && net.probability() <= 1 && net.span() > 0);
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).matches("f\\.(vcd|saif):\\d+: .*");
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 1900);
    }
}
