package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A driver with the free registers after it, and what they feed. A net's <em>age</em> is the number of registers between
 * the driver and it. Retiming keeps each net's values, cycle for cycle, and changes the ages that are used.
 *
 * @param nets the driver's first, and then by age and name
 * @param registers by age and name, like {@code taps}
 */
record Signal(int driver, List<Stop> nets, List<Stop> registers, List<Stop> taps) {
    /** A net, a register or a sink pin, with the age and polarity of the value that it carries or takes in. */
    record Stop(int id, int age, boolean inverted) {}

    /** Takes the sole driver of a net, other than a free register. */
    static Signal from(Survey survey, int driver) {
        Logic logic = survey.logic();
        Netlist netlist = logic.netlist();
        List<Stop> drivers = new ArrayList<>(List.of(new Stop(driver, 0, false)));
        List<Stop> nets = new ArrayList<>();
        List<Stop> registers = new ArrayList<>();
        List<Stop> taps = new ArrayList<>();
        for (int next = 0; next < drivers.size(); next++) {
            Stop at = drivers.get(next);
            nets.add(new Stop(netlist.net(at.id()), at.age(), at.inverted()));
            logic.sinks(at.id()).forEach(sink -> {
                int instance = netlist.instance(sink);
                if (!survey.isFreeRegister(instance)) {
                    taps.add(new Stop(sink, at.age(), at.inverted()));
                } else if (sink == logic.dataPin(instance)) {
                    registers.add(new Stop(instance, at.age(), at.inverted()));
                    logic.outputs(instance)
                            .filter(output -> netlist.net(output) != NONE)
                            .forEach(output -> drivers.add(
                                    new Stop(output, at.age() + 1, at.inverted() != logic.isInvertedOutput(output))));
                }
            });
        }
        nets.sort(order(netlist::netName));
        registers.sort(order(netlist::instanceName));
        taps.sort(order(netlist::pinName));
        return new Signal(driver, nets, registers, taps);
    }

    private static Comparator<Stop> order(IntFunction<String> name) {
        return Comparator.comparingInt(Stop::age).thenComparing(stop -> name.apply(stop.id()));
    }

    int depth() {
        return taps.isEmpty() ? 0 : taps.get(taps.size() - 1).age();
    }
}
