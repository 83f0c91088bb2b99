package dev.slackline.server.testing;

import java.util.List;
import java.util.Random;

/** Seeded SDC for a {@link RandomCircuit}, in ps and fF. */
public final class RandomConstraints {
    /** The families of commands beyond clocks and port delays. */
    public enum Family {
        PROPAGATED,
        DERATE,
        LATENCY,
        SOURCE_LATENCY,
        UNCERTAINTY,
        TRANSITION,
        PORT_DELAY,
        DRIVE,
        LOAD,
        CASE,
        DISABLE,
        GROUPS,
        GATING,
        FALSE_PATH,
        MULTICYCLE,
        PATH_DELAY
    }

    private static final List<String> CLOCKS = List.of("a", "b", "div");

    private final Random random;
    private final RandomCircuit circuit;

    public RandomConstraints(Random random, RandomCircuit circuit) {
        this.random = random;
        this.circuit = circuit;
    }

    public String clocksAndPorts() {
        int period = circuit.pick(List.of(200, 300, 400, 600));
        return "create_clock -name a -period " + period + oneOf("", " -waveform {20 " + (period - 60) + "}")
                + " [get_ports clk0]\n"
                + "create_clock -name b -period " + oneOf("300", "400", "500") + oneOf("", " -waveform {50 210}")
                + " [get_ports clk1]\n"
                + "create_clock -name v -period 600\n"
                + "create_generated_clock -name div -source [get_pins divider/CK] -divide_by 2 [get_pins divider/Q]\n"
                + "set_input_delay " + upTo(80) + " -clock a [get_ports {in0 in1 in2}]\n"
                + "set_input_delay " + upTo(80) + " -clock " + oneOf("b", "v") + " [get_ports in3]\n"
                + "set_output_delay " + upTo(80) + " -clock " + oneOf("a", "b", "v", "div")
                + " [get_ports {out0 out1}]\n";
    }

    public String command(Family family) {
        return switch (family) {
                    case PROPAGATED ->
                        "set_propagated_clock [get_clocks {" + oneOf("a div", "a b div", "a", "b") + "}]";
                    case DERATE ->
                        "set_timing_derate " + oneOf("-early 0.9", "-late 1.1", "-late 1.07")
                                + oneOf("", "", " -clock", " -data", " -cell_delay");
                    case LATENCY ->
                        "set_clock_latency " + upTo(60) + minMax() + riseFall() + " "
                                + oneOf(clock(), clock(), "[get_pins ck_leaf/Y]");
                    case SOURCE_LATENCY -> "set_clock_latency -source " + upTo(60) + riseFall() + " " + clock();
                    case UNCERTAINTY ->
                        "set_clock_uncertainty " + upTo(30) + setupHold() + " "
                                + oneOf(clock(), "-from " + clock() + " -to " + clock(), "[get_pins ck_right/Y]");
                    case TRANSITION ->
                        oneOf(
                                "set_clock_transition " + upTo(50) + riseFall() + " " + clock(),
                                "set_input_transition " + upTo(90) + minMax() + riseFall() + " " + input());
                    case PORT_DELAY ->
                        oneOf(
                                        "set_input_delay " + upTo(150) + " " + input(),
                                        "set_output_delay " + upTo(150) + " " + output())
                                + " -clock " + oneOf("a", "b", "v") + oneOf("", " -clock_fall") + " -add_delay"
                                + minMax() + riseFall();
                    case DRIVE ->
                        oneOf(
                                        "set_driving_cell -lib_cell "
                                                + oneOf("BUF_X1", "INV_X2", "NAND2_X1", "MUX2_X1", "TBUF_X1")
                                                + " -pin Y -input_transition_rise " + upTo(40),
                                        "set_drive " + (1 + upTo(3)))
                                + " [get_ports " + oneOf("in1", "clk1") + "]";
                    case LOAD ->
                        "set_load " + upTo(20) + " "
                                + oneOf(output(), "[get_nets n" + upTo(circuit.gates.size()) + "]");
                    case CASE -> "set_case_analysis " + upTo(2) + " " + oneOf(input(), "[get_ports in0]", gatePin());
                    case DISABLE ->
                        "set_disable_timing "
                                + oneOf(
                                        "[get_pins " + circuit.pick(circuit.gates) + "/A]",
                                        "[get_cells " + circuit.pick(circuit.gates) + "]");
                    case GROUPS ->
                        "set_clock_groups -asynchronous -group {a div}" + oneOf("", " -group b", " -group {b v}");
                    case GATING -> "set_clock_gating_check -setup " + upTo(30) + " -hold " + upTo(30);
                    case FALSE_PATH -> "set_false_path" + setupHold() + points();
                    case MULTICYCLE ->
                        "set_multicycle_path " + oneOf((2 + upTo(2)) + " -setup", "1 -hold")
                                + oneOf("", " -start", " -end") + points();
                    case PATH_DELAY ->
                        oneOf("set_max_delay ", "set_min_delay ")
                                + upTo(400)
                                + oneOf(
                                        points(),
                                        points(),
                                        points(),
                                        " -to [get_pins " + circuit.pick(circuit.gates) + "/Y]");
                }
                + "\n";
    }

    private String points() {
        String from = " " + oneOf("-from", "-from", "-from", "-rise_from", "-fall_from") + " "
                + oneOf(clock(), input(), "[get_pins " + circuit.clockPin(circuit.pick(circuit.registers)) + "]");
        String through = " " + oneOf("-through", "-through", "-rise_through", "-fall_through") + " " + gatePin();
        String to = " " + oneOf("-to", "-to", "-to", "-rise_to", "-fall_to") + " "
                + oneOf(clock(), output(), "[get_pins " + circuit.pick(circuit.registers) + "/D]");
        return oneOf(from, through, to, from + to, from + through, through + to, through + " -through " + gatePin());
    }

    private String gatePin() {
        String gate = circuit.pick(circuit.gates);
        return "[get_pins " + gate + "/"
                + circuit.pick(List.copyOf(circuit.connections.get(gate).keySet())) + "]";
    }

    private String clock() {
        return "[get_clocks " + circuit.pick(CLOCKS) + "]";
    }

    private String input() {
        return "[get_ports " + circuit.pick(RandomCircuit.INPUTS) + "]";
    }

    private String output() {
        return "[get_ports " + circuit.pick(RandomCircuit.OUTPUTS) + "]";
    }

    private String minMax() {
        return oneOf("", "", " -min", " -max");
    }

    private String riseFall() {
        return oneOf("", "", " -rise", " -fall");
    }

    private String setupHold() {
        return oneOf("", "", " -setup", " -hold");
    }

    private int upTo(int limit) {
        return random.nextInt(limit);
    }

    private String oneOf(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
