package dev.slackline.engines.families;

import dev.slackline.engines.format.text.SourceFile;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;

/** Writes a library in ps and fF whose tables follow formulas that the tests know. */
public final class LinearLibrary {
    /** Of a rising output. A falling one has {@link #FALLING} times the delay. */
    public static final ArcFit ARC = new ArcFit(6, 3, 0.2, 4, 2.5, 0.1);

    public static final double FALLING = 0.5;

    private static final double[] SLEWS = {0, 10, 40, 160, 640};
    private static final double[] LOADS = {0, 2, 8, 32, 128, 512};

    private final String name;
    private final StringBuilder text = new StringBuilder();

    public LinearLibrary(String name, double supply) {
        this.name = name;
        text.append(
                "library (" + name + ") { time_unit : \"1ps\"; capacitive_load_unit (1, ff); nom_voltage : " + supply
                        + "; pulling_resistance_unit : \"1kohm\"; voltage_unit : \"1V\";\n"
                        + "lu_table_template (t) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;"
                        + " index_1 (" + row(SLEWS) + "); index_2 (" + row(LOADS) + "); }\n");
    }

    /** With the delays of {@link #ARC}, and an area of {@code 1 + size / 2}. Its inputs are its function's capitals. */
    public LinearLibrary cell(String cell, String function, double size, double capacitance) {
        return cell(cell, function, size, capacitance, "", (slew, load) -> ARC.delay(size, load, slew));
    }

    /** Takes more of the cell's attributes, and its rising delay by slew and load. */
    public LinearLibrary cell(
            String cell, String function, double size, double capacitance, String more, DoubleBinaryOperator delay) {
        List<String> inputs = function.chars()
                .filter(Character::isUpperCase)
                .distinct()
                .mapToObj(Character::toString)
                .toList();
        text.append("cell (" + cell + ") { area : " + (1 + size / 2) + "; " + more + "\n");
        inputs.forEach(
                pin -> text.append("pin (" + pin + ") { direction : input; capacitance : " + capacitance + "; }\n"));
        text.append("pin (Y) { direction : output; function : \"" + function + "\";\n");
        for (String pin : inputs) {
            text.append("timing () { related_pin : \"" + pin + "\";\n");
            table("cell_rise", delay);
            table("cell_fall", (slew, load) -> FALLING * delay.applyAsDouble(slew, load));
            table("rise_transition", (slew, load) -> ARC.slew(size, load, slew));
            table("fall_transition", (slew, load) -> ARC.slew(size, load, slew));
            text.append("}\n");
        }
        text.append("} }\n");
        return this;
    }

    /** Cells named by a stem and their sizes. */
    public LinearLibrary family(String stem, String function, LinearFit capacitance, int... sizes) {
        for (int size : sizes) {
            cell(stem + size, function, size, capacitance.at(size));
        }
        return this;
    }

    private void table(String kind, DoubleBinaryOperator value) {
        text.append(Arrays.stream(SLEWS)
                .mapToObj(slew -> row(Arrays.stream(LOADS)
                        .map(load -> value.applyAsDouble(slew, load))
                        .toArray()))
                .collect(Collectors.joining(", ", kind + " (t) { values (", "); }\n")));
    }

    private static String row(double[] values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(", ", "\"", "\""));
    }

    public SourceFile file() {
        return SourceFile.of(name + ".lib", text + "}\n");
    }
}
