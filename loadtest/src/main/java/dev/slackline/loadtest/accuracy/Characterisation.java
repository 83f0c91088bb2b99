package dev.slackline.loadtest.accuracy;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.library.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A driver's tables as ngspice finds them, so that a timer's error is that of its delay model and not of a library made
 * from other transistors.
 *
 * @param rows by input slew; in each, by load and then edge
 */
record Characterisation(Driver driver, List<List<MeasuredEdge>> rows) {
    private static final String LIBRARY = """
            library (simulated) {
              delay_model : table_lookup;
              time_unit : "1ps"; capacitive_load_unit (1, ff); pulling_resistance_unit : "1kohm";
              %s
              lu_table_template (grid) {
                variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
                index_1 (%s); index_2 (%s);
              }
              cell (SINK) { pin (A) { direction : input; capacitance : %s; } }
              cell (DRIVER) {
                pin (A) { direction : input; capacitance : 0; }
                pin (Y) {
                  direction : output; capacitance : 0;
                  timing () {
                    related_pin : "A"; timing_sense : %s_unate;
                    cell_rise (grid) { values (%s); }
                    cell_fall (grid) { values (%s); }
                    rise_transition (grid) { values (%s); }
                    fall_transition (grid) { values (%s); }
                  }
                }
              }
            }
            """;

    static Characterisation of(Driver driver, Spice spice) throws IOException, InterruptedException {
        Table axes = driver.axes();
        List<Net> loads = Arrays.stream(axes.ys()).mapToObj(Net::lumped).toList();
        List<List<MeasuredEdge>> rows = new ArrayList<>();
        for (double slew : axes.xs()) {
            rows.add(spice.simulate(driver, slew, loads, 5 * axes.lookup(slew, axes.ys()[loads.size() - 1])));
        }
        return new Characterisation(driver, rows);
    }

    /** A library in ps and fF of the cells {@code DRIVER} and {@code SINK}. */
    String liberty() {
        return LIBRARY.formatted(
                LibertyText.thresholds(driver.thresholds()),
                quoted(Arrays.stream(driver.axes().xs())),
                quoted(Arrays.stream(driver.axes().ys())),
                Net.PIN_FF,
                driver.inverts() ? "negative" : "positive",
                table(RISE, MeasuredEdge::delay),
                table(FALL, MeasuredEdge::delay),
                table(RISE, MeasuredEdge::slew),
                table(FALL, MeasuredEdge::slew));
    }

    private String table(int edge, ToDoubleFunction<MeasuredEdge> figure) {
        return rows.stream()
                .map(row -> quoted(IntStream.range(0, row.size() / 2)
                        .mapToDouble(load -> figure.applyAsDouble(row.get(2 * load + edge)))))
                .collect(Collectors.joining(", "));
    }

    private static String quoted(DoubleStream values) {
        return values.mapToObj(Double::toString).collect(Collectors.joining(", ", "\"", "\""));
    }
}
