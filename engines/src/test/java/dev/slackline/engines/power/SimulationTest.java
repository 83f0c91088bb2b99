package dev.slackline.engines.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.synthetic.SyntheticCell;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final int INPUTS = 5;
    private static final int GATES = 14;

    private static final String STATEFUL = """
            library (stateful) { time_unit : "1ps";
              cell (GATE) { clock_gating_integrated_cell : latch_posedge;
                statetable ("CK E", "NODE") { table : "L L/H : - : L/H, H - : - : N"; }
                pin (M) { direction : internal; internal_node : NODE; }
                pin (CK, E) { direction : input; } pin (G) { direction : output; state_function : "CK & M"; } }
              cell (BANK) { ff_bank (IQ, IQN, 2) { clocked_on : "!CK"; next_state : D; }
                pin (CK) { direction : input; } bundle (D) { members (D0, D1); direction : input; }
                bundle (QN) { members (QN0, QN1); direction : output; function : IQN; } }
            }""";

    /** With each input's toggles at 2p(1 - p), successive vectors are independent, and so are any gate's values. */
    @Test
    void agreesWithEnumerationOnReconvergentLogic() {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            StringBuilder verilog =
                    new StringBuilder("module top (clk, n0, n1, n2, n3, n4); input clk, n0, n1, n2, n3, n4;\n");
            StringBuilder sdc = new StringBuilder(Rig.CLOCK);
            double[] weights = new double[1 << INPUTS];
            Arrays.fill(weights, 1);
            int[] tables = new int[INPUTS + GATES];
            for (int input = 0; input < INPUTS; input++) {
                double p = (1 + random.nextInt(7)) / 8.0;
                sdc.append("set_power_activity -input_ports n" + input + " -duty " + p + " -activity " + 2 * p * (1 - p)
                        + "\n");
                for (int row = 0; row < weights.length; row++) {
                    tables[input] |= (row >> input & 1) << row;
                    weights[row] *= (row >> input & 1) == 1 ? p : 1 - p;
                }
            }
            for (int net = INPUTS; net < tables.length; net++) {
                SyntheticCell gate = SyntheticCell.GATES.get(random.nextInt(SyntheticCell.GATES.size()));
                int[] from = random.ints(3, 0, net).toArray();
                verilog.append(gate.name(1) + " g" + net + " (.Y(n" + net + ")");
                for (int pin = 0; pin < gate.inputs().size(); pin++) {
                    verilog.append(", ." + gate.inputs().get(pin) + "(n" + from[pin] + ")");
                }
                verilog.append(");\n");
                tables[net] = evaluate(gate.family(), tables[from[0]], tables[from[1]], tables[from[2]]);
            }
            Rig rig = new Rig(verilog + "endmodule", sdc.toString());
            for (int net = INPUTS; net < tables.length; net++) {
                double p = 0;
                for (int row = 0; row < weights.length; row++) {
                    p += (tables[net] >> row & 1) * weights[row];
                }
                assertThat(rig.probability("g" + net + "/Y")).isCloseTo(p, within(0.03));
                assertThat(rig.toggles("g" + net + "/Y")).isCloseTo(2 * p * (1 - p), within(0.03));
            }
        }
    }

    private static int evaluate(String family, int a, int b, int c) {
        return switch (family) {
            case "INV" -> ~a;
            case "BUF" -> a;
            case "NAND2" -> ~(a & b);
            case "NOR2" -> ~(a | b);
            case "AND2" -> a & b;
            case "OR2" -> a | b;
            case "NAND3" -> ~(a & b & c);
            case "AOI21" -> ~((a & b) | c);
            case "XOR2" -> a ^ b;
            case "MUX2" -> (a & ~c) | (b & c);
            default -> throw new IllegalArgumentException(family);
        };
    }

    @Test
    void followsClocksRegistersAndLatches() {
        Rig rig = new Rig("""
                module top (clk, slow, rn); input clk, slow, rn;
                DFFR_X1 half (.CK(clk), .RN(rn), .D(h), .QN(h)); DFF_X1 quarter (.CK(h), .D(q), .QN(q));
                DFF_X1 lazy (.CK(slow), .D(l), .QN(l)); AND2_X1 pass (.A(clk), .B(1'b1));
                INV_X1 phase (.A(clk), .Y(low)); LATCH_X1 master (.G(low), .D(back), .Q(m));
                LATCH_X1 slave (.G(clk), .D(m), .Q(s)); INV_X1 turn (.A(s), .Y(back)); endmodule""", "create_clock -period 1000 -waveform {100 400} clk; create_clock -period 256000 slow");

        assertThat(rig.toggles("rn")).as("a reset rests").isZero();
        assertThat(rig.toggles("half/Q")).isEqualTo(1);
        assertThat(rig.toggles("quarter/Q")).isEqualTo(0.5);
        assertThat(rig.toggles("lazy/Q")).isEqualTo(1.0 / 256);
        assertThat(rig.toggles("slave/Q")).isEqualTo(1);
        assertThat(rig.toggles("pass/Y")).isEqualTo(2);
        assertThat(rig.probability("pass/Y")).isCloseTo(0.3, within(1e-9));

        rig.analysis.readSdc("set_case_analysis 0 rn");
        assertThat(rig.probability("half/QN")).isEqualTo(1);
        assertThat(rig.toggles("quarter/Q")).isZero();
    }

    @Test
    void readsClockGatesBanksAndBuses() {
        Rig rig = new Rig(
                Map.of(),
                "cells.lib",
                STATEFUL,
                "top.v",
                """
                module top (clk, e); input clk, e;
                GATE gate (.CK(clk), .E(e), .G(g)); BANK bank (.CK(g), .D0(t), .QN0(t), .D1(1'b1));
                INV_X1 other (.A(e), .Y(ne));
                TBUF_X1 up (.A(1'b1), .EN(e), .Y(bus)); TBUF_X1 down (.A(1'b0), .EN(ne), .Y(bus)); endmodule""",
                "top.sdc",
                Rig.CLOCK + "set_power_activity -input -activity 0.375 -duty 0.25");

        assertThat(rig.toggles("gate/G")).isCloseTo(0.5, within(0.05));
        assertThat(rig.toggles("bank/QN0")).isCloseTo(0.25, within(0.03));
        assertThat(rig.probability("bank/QN1")).isZero();
        assertThat(rig.probability("down/Y")).isCloseTo(0.25, within(0.03));
    }

    @Test
    void survivesALongChain() {
        String gates = IntStream.range(0, 20_000)
                .mapToObj(at -> (at < 10_000 ? "INV_X1" : "XOR2_X1") + " g" + at + " (.A(n" + at + "), .Y(n" + (at + 1)
                        + "));\n")
                .collect(Collectors.joining());
        Rig rig = new Rig("module top (clk, n0); input clk, n0;\n" + gates + "endmodule", Rig.CLOCK);
        assertThat(rig.toggles("g19999/Y")).isCloseTo(0.1, within(0.02));
    }
}
