package dev.slackline.engines.synthetic;

import dev.slackline.engines.format.text.SourceFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;

/**
 * A small cell library in ps and fF, with figures near those of a 45 nm process. Beside {@link SyntheticCell#GATES} it
 * has, in each size, {@code DFF} (CK, D, Q, QN), {@code DFFR} (with RN), {@code LATCH} (G, D, Q), {@code HA} (A, B, S,
 * CO) and {@code TBUF} (A, EN, Y); and {@code TIE0} and {@code TIE1} (Y).
 */
public final class SyntheticLibrary {
    /** In µm. */
    static final double SITE_WIDTH = 0.2;

    static final double ROW_HEIGHT = 1.4;
    private static final double[] SLEWS = {2, 10, 30, 80, 200};
    private static final double[] LOADS = {0.5, 2, 8, 24, 80};
    private static final double[] ENERGY_SLEWS = {2, 200};
    private static final double[] ENERGY_LOADS = {0.5, 80};

    private final StringBuilder liberty = new StringBuilder();
    private final StringBuilder lef = new StringBuilder();
    private final double slowness;
    private final List<String> pins = new ArrayList<>();
    private int size;

    /** Takes a factor on every delay and slew, such as 1.2 for a slow corner. */
    public SyntheticLibrary(double slowness) {
        this.slowness = slowness;
        writeHeaders();
        for (int drive : SyntheticCell.SIZES) {
            size = drive;
            SyntheticCell.GATES.forEach(this::writeGate);
            writeFlipFlop(false);
            writeFlipFlop(true);
            writeLatch();
            writeHalfAdder();
            writeThreeState();
        }
        size = 1;
        for (int value = 0; value <= 1; value++) {
            cell("TIE" + value, output("Y", Integer.toString(value), ""));
        }
        liberty.append("}\n");
        lef.append("END LIBRARY\n");
    }

    public SourceFile liberty() {
        return SourceFile.of("synthetic.lib", liberty.toString());
    }

    public SourceFile lef() {
        return SourceFile.of("synthetic.lef", lef.toString());
    }

    private void writeHeaders() {
        liberty.append("""
                library (synthetic) {
                delay_model : table_lookup;
                time_unit : "1ps"; capacitive_load_unit (1, ff); pulling_resistance_unit : "1kohm";
                voltage_unit : "1V"; current_unit : "1mA"; leakage_power_unit : "1nW";
                default_max_transition : 400; nom_voltage : 1.1; nom_temperature : 25;
                """);
        for (String edge : List.of("rise", "fall")) {
            liberty.append(text(
                    "slew_lower_threshold_pct_%1$s : 20; slew_upper_threshold_pct_%1$s : 80;"
                            + " input_threshold_pct_%1$s : 50; output_threshold_pct_%1$s : 50;\n",
                    edge));
        }
        String template = "lu_table_template (%s) { variable_1 : %s; variable_2 : %s; index_1 (%s); index_2 (%s); }\n";
        liberty.append(
                text(template, "gate", "input_net_transition", "total_output_net_capacitance", row(SLEWS), row(LOADS)));
        liberty.append(text(
                template, "check", "related_pin_transition", "constrained_pin_transition", row(SLEWS), row(SLEWS)));
        liberty.append(text(
                "power_lut_template (energy) { variable_1 : input_transition_time; variable_2 : total_output_net_capacitance;"
                        + " index_1 (%1$s); index_2 (%2$s); }\n"
                        + "power_lut_template (passive) { variable_1 : input_transition_time; index_1 (%1$s); }\n",
                row(ENERGY_SLEWS), row(ENERGY_LOADS)));
        lef.append("VERSION 5.8 ;\nUNITS DATABASE MICRONS 1000 ; END UNITS\n");
        for (int layer = 1; layer <= 3; layer++) {
            lef.append(text(
                    "LAYER m%1$d TYPE ROUTING ; WIDTH 0.07 ; RESISTANCE RPERSQ 0.25 ; CAPACITANCE CPERSQDIST 6e-4 ;"
                            + " EDGECAPACITANCE 4e-5 ; END m%1$d\n",
                    layer));
        }
        lef.append(text("SITE core CLASS CORE ; SIZE %s BY %s ; END core\n", SITE_WIDTH, ROW_HEIGHT));
    }

    private void writeGate(SyntheticCell gate) {
        StringBuilder inputs = new StringBuilder();
        StringBuilder arcs = new StringBuilder();
        for (int index = 0; index < gate.inputs().size(); index++) {
            String pin = gate.inputs().get(index);
            double parasitic = gate.parasitic() * (1 + 0.15 * index);
            inputs.append(input(pin, gate.effort(), ""));
            arcs.append(energy(pin, parasitic));
            if (gate.senses().charAt(index) != '?') {
                arcs.append(arc(pin, sense(gate.senses().charAt(index) == '+'), parasitic));
                continue;
            }
            String other = pin.equals("A") ? "B" : "A";
            boolean selects = pin.equals("S");
            arcs.append(arc(pin, sense(true) + text(" when : \"%s\";", selects ? "!A & B" : "!" + other), parasitic));
            arcs.append(arc(pin, sense(false) + text(" when : \"%s\";", selects ? "A & !B" : other), 0.7 * parasitic));
        }
        String first = gate.inputs().get(0);
        String states = text(
                "leakage_power () { when : \"%1$s\"; value : %2$.1f; } leakage_power () { when : \"!%1$s\"; value : %3$.1f; }\n",
                first, 1.25 * leakage(pins.size() + 2), 0.75 * leakage(pins.size() + 2));
        cell(gate.name(size), states + inputs + output("Y", gate.function(), arcs.toString()));
    }

    private void writeFlipFlop(boolean resets) {
        String launch = "timing_type : rising_edge; timing_sense : non_unate;";
        String clear = resets ? arc("RN", "timing_type : clear; " + sense(true), 40) : "";
        cell(
                (resets ? "DFFR_X" : "DFF_X") + size,
                text("ff (IQ, IQN) { next_state : \"D\"; clocked_on : \"CK\"; %s }\n", resets ? "clear : \"!RN\";" : "")
                        + input(
                                "CK",
                                0.9 / size,
                                "clock : true; min_pulse_width_high : 45; min_pulse_width_low : 55;\n" + passive(2.4))
                        + input(
                                "D",
                                1.1 / size,
                                check("CK", "setup_rising", 25) + check("CK", "hold_rising", 3) + passive(1.2))
                        + (resets
                                ? input(
                                        "RN",
                                        1.5 / size,
                                        check("CK", "recovery_rising", -20) + check("CK", "removal_rising", 35))
                                : "")
                        + output("Q", "IQ", arc("CK", launch, 60) + clear + energy("CK", 30))
                        + output("QN", "IQN", arc("CK", launch, 48) + energy("CK", 24)));
    }

    private void writeLatch() {
        cell(
                "LATCH_X" + size,
                "latch (IQ, IQN) { data_in : \"D\"; enable : \"G\"; }\n"
                        + input("G", 0.9 / size, "clock : true;\n" + passive(1.3))
                        + input("D", 1.0 / size, check("G", "setup_falling", 20) + check("G", "hold_falling", 4))
                        + output(
                                "Q",
                                "IQ",
                                arc("G", "timing_type : rising_edge; timing_sense : non_unate;", 45, true)
                                        + arc("D", sense(true), 38, true)
                                        + energy("G", 25)
                                        + energy("D", 22)));
    }

    private void writeHalfAdder() {
        String either = "timing_sense : non_unate;";
        cell(
                "HA_X" + size,
                input("A", 2, "")
                        + input("B", 2.2, "")
                        + output(
                                "S",
                                "A ^ B",
                                arc("A", either, 26) + arc("B", either, 29) + energy("A", 26) + energy("B", 29))
                        + output(
                                "CO",
                                "A & B",
                                arc("A", sense(true), 19)
                                        + arc("B", sense(true), 21)
                                        + energy("A", 19)
                                        + energy("B", 21)));
    }

    private void writeThreeState() {
        String arcs = "three_state : \"!EN\"; capacitance : 0.8;\n"
                + arc("A", sense(true), 20) + energy("A", 20) + energy("EN", 24)
                + arc("EN", "timing_type : three_state_enable; " + sense(true), 24)
                + arc("EN", "timing_type : three_state_disable; " + sense(false), 15);
        cell("TBUF_X" + size, input("A", 1, "") + input("EN", 1.4, "") + output("Y", "A", arcs));
    }

    /** Takes a body whose pins have been listed in {@link #pins}, each as its name and direction. */
    private void cell(String name, String body) {
        double width = SITE_WIDTH * (pins.size() + size);
        liberty.append(text(
                "cell (%s) {\narea : %.2f; cell_leakage_power : %.1f;\n%s}\n",
                name, width * ROW_HEIGHT, leakage(pins.size()), body));
        lef.append(
                text("MACRO %s CLASS CORE ; SIZE %.1f BY %s ; SYMMETRY X Y ; SITE core ;\n", name, width, ROW_HEIGHT));
        for (int index = 0; index < pins.size(); index += 2) {
            double x = SITE_WIDTH * (index + 0.5);
            lef.append(text(
                    "PIN %1$s DIRECTION %2$s ; PORT LAYER m1 ; RECT %3$.2f 0.6 %4$.2f 0.8 ; END END %1$s\n",
                    pins.get(index), pins.get(index + 1), x, x + 0.1));
        }
        lef.append("END ").append(name).append('\n');
        pins.clear();
    }

    private String input(String name, double effort, String more) {
        Collections.addAll(pins, name, "INPUT");
        return text(
                "pin (%s) { direction : input; capacitance : %2$.3f; rise_capacitance : %2$.3f; fall_capacitance : %3$.3f; %4$s }\n",
                name, effort * size, 0.93 * effort * size, more);
    }

    private String output(String name, String function, String arcs) {
        Collections.addAll(pins, name, "OUTPUT");
        return text(
                "pin (%s) { direction : output; function : \"%s\"; max_capacitance : %d;\n%s}\n",
                name, function, 60 * size, arcs);
    }

    private static String sense(boolean positive) {
        return "timing_sense : " + (positive ? "positive" : "negative") + "_unate;";
    }

    private String arc(String from, String attributes, double parasitic) {
        return arc(from, attributes, parasitic, false);
    }

    /**
     * A falling output has the stronger transistor, and at light load a very slow input makes it earlier. A buffered
     * output's slew depends on its load alone.
     */
    private String arc(String from, String attributes, double parasitic, boolean buffered) {
        double own = buffered ? 4 : 0.1 * parasitic;
        double passed = buffered ? 0 : 0.2;
        double up = 2.4 / size;
        double down = 1.6 / size;
        return text("timing () { related_pin : \"%s\"; %s\n", from, attributes)
                + table(
                        "cell_rise (gate)",
                        LOADS,
                        (slew, load) -> parasitic + up * load + 0.08 * slew + 0.3 * Math.sqrt(slew * up * load))
                + table(
                        "cell_fall (gate)",
                        LOADS,
                        (slew, load) ->
                                0.9 * parasitic + down * load - 0.04 * slew + 0.45 * Math.sqrt(slew * down * load))
                + table(
                        "rise_transition (gate)",
                        LOADS,
                        (slew, load) -> Math.hypot(3 + own + 1.5 * up * load, passed * slew))
                + table(
                        "fall_transition (gate)",
                        LOADS,
                        (slew, load) -> Math.hypot(2.5 + own + 1.4 * down * load, passed * slew))
                + "}\n";
    }

    /** In nW. Takes the length of {@link #pins} for the whole cell. A slow corner leaks less. */
    private double leakage(int words) {
        return 3 * words * size / slowness;
    }

    /** In fJ. Current through both transistors grows with the input's slew and shrinks with the load. */
    private String energy(String from, double parasitic) {
        double own = 0.08 * parasitic * size;
        return text("internal_power () { related_pin : \"%s\";\n", from)
                + energyTable("rise_power", own)
                + energyTable("fall_power", 0.6 * own)
                + "}\n";
    }

    private String energyTable(String kind, double own) {
        double slow = own + 1.5 * size;
        return text("%s (energy) { values (%s, %s); }\n", kind, row(own, 1.1 * own), row(slow, 0.8 * slow));
    }

    /** What an input's own edges cost. */
    private String passive(double own) {
        double sized = own * (0.8 + 0.2 * size);
        return text(
                "internal_power () { rise_power (passive) { values (%s); } fall_power (passive) { values (%s); } }\n",
                row(sized, 1.5 * sized), row(1.1 * sized, 1.7 * sized));
    }

    private String check(String clock, String type, double base) {
        double sign = type.startsWith("setup") || type.startsWith("recovery") ? 1 : -0.4;
        return text("timing () { related_pin : \"%s\"; timing_type : %s;\n", clock, type)
                + table(
                        "rise_constraint (check)",
                        SLEWS,
                        (clockSlew, slew) -> base + sign * (0.2 * slew - 0.1 * clockSlew))
                + (type.startsWith("re")
                        ? ""
                        : table(
                                "fall_constraint (check)",
                                SLEWS,
                                (clockSlew, slew) -> 1.2 * base + sign * (0.25 * slew - 0.15 * clockSlew)))
                + "}\n";
    }

    private String table(String head, double[] columns, DoubleBinaryOperator value) {
        return Arrays.stream(SLEWS)
                .mapToObj(slew -> row(Arrays.stream(columns)
                        .map(column -> slowness * value.applyAsDouble(slew, column))
                        .toArray()))
                .collect(Collectors.joining(", ", head + " { values (", "); }\n"));
    }

    private static String row(double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> Double.toString(Math.round(value * 1000) / 1000.0))
                .collect(Collectors.joining(", ", "\"", "\""));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be this module's only use of Error Prone's jar.
    static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
