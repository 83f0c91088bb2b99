package dev.slackline.loadtest.accuracy;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.characterize.MeasuredEdge;
import dev.slackline.engines.characterize.Ngspice;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.library.Thresholds;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Simulates a driver's transistors on resistive nets. */
record Spice(Ngspice ngspice, double volts) {
    private static final int START_PS = 10;

    /**
     * Gives each net a copy of the driver, and them all one pulse with straight edges.
     *
     * @param settlePs how long the slowest net needs after an edge
     * @return for each net, for each of its {@link Net#pins}, the rising edge and then the falling
     */
    List<MeasuredEdge> simulate(Driver driver, double slew, List<Net> nets, double settlePs)
            throws IOException, InterruptedException {
        Thresholds levels = driver.thresholds();
        double ramp = slew * levels.swingPerSlew();
        double half = ramp + settlePs;
        StringBuilder deck = new StringBuilder("nets\n" + driver.subcircuit().text());
        deck.append("vsupply %s 0 %s\nvin in 0 pulse(0 %s %sp %sp %sp %sp 1)\n"
                .formatted(Subcircuit.SUPPLY, volts, volts, START_PS, ramp, ramp, settlePs));
        for (int index = 0; index < nets.size(); index++) {
            appendNet(deck, driver, nets.get(index), "n" + index + "_");
        }
        deck.append(".options num_threads=1 reltol=1e-4\n.tran 1p %sp\n.end\n".formatted(START_PS + 2 * half));
        Map<String, Double> times = ngspice.measure(deck.toString());

        List<MeasuredEdge> timings = new ArrayList<>();
        for (int index = 0; index < nets.size(); index++) {
            for (int pin : nets.get(index).pins()) {
                for (int edge = RISE; edge <= FALL; edge++) {
                    String name = "n" + index + "_" + pin + "_" + edge;
                    double input = START_PS
                            + ((edge == FALL) == driver.inverts()
                                    ? ramp * levels.input()
                                    : half + ramp * (1 - levels.input()));
                    double span = Math.abs(time(times, name + "_2") - time(times, name + "_0"));
                    timings.add(new MeasuredEdge(time(times, name + "_1") - input, span / levels.slewDerate()));
                }
            }
        }
        return timings;
    }

    private void appendNet(StringBuilder deck, Driver driver, Net net, String prefix) {
        deck.append(driver.instance(prefix, prefix + 0));
        for (int node = 0; node <= net.lastNode(); node++) {
            String name = prefix + node;
            double ff = net.wireFf(node) + (net.sinks().contains(node) ? Net.PIN_FF : 0);
            deck.append("c%s %s 0 %sf\n".formatted(name, name, ff));
            if (node > 0) {
                deck.append("r%s %s %s %sk\n".formatted(name, name, prefix + net.parent(node), net.segmentKohm()));
            }
        }
        Thresholds levels = driver.thresholds();
        double[] fractions = {levels.slewLower(), levels.output(), levels.slewUpper()};
        for (int pin : net.pins()) {
            for (int edge = RISE; edge <= FALL; edge++) {
                for (int level = 0; level < fractions.length; level++) {
                    deck.append(".meas tran %s_%d_%d when v(%s)=%s %s=1\n"
                            .formatted(
                                    prefix + pin,
                                    edge,
                                    level,
                                    prefix + pin,
                                    volts * fractions[level],
                                    edge == RISE ? "rise" : "fall"));
                }
            }
        }
    }

    private static double time(Map<String, Double> times, String name) {
        return requireNonNull(times.get(name));
    }
}
