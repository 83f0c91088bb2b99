package dev.slackline.engines.partition;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import java.util.ArrayList;
import java.util.List;

/**
 * A wire from a driver on one die to a sink on another.
 *
 * @param slack the setup slack of the data at the sink; infinity if there is none, as on a clock net
 */
public record Crossing(int driver, int sink, int from, int to, double slack) {
    /** Takes the corners' timers, up to date. */
    public static List<Crossing> all(List<Timer> timers) {
        Netlist netlist = timers.get(0).design().netlist();
        Dies dies = timers.get(0).design().dies();
        SinkSlacks slacks = new SinkSlacks(timers);
        List<Crossing> crossings = new ArrayList<>();
        for (int sink = 0; sink < netlist.pinLimit(); sink++) {
            if (!netlist.hasPin(sink) || netlist.isDriver(sink) || netlist.net(sink) == NONE) {
                continue;
            }
            int to = dies.of(netlist.instance(sink));
            for (int driver = netlist.firstDriver(netlist.net(sink)); driver != NONE; driver = netlist.next(driver)) {
                int from = dies.of(netlist.instance(driver));
                if (from != to && from != NONE && to != NONE) {
                    crossings.add(new Crossing(driver, sink, from, to, slacks.of(sink)));
                }
            }
        }
        return crossings;
    }

    /** A sink counts once, however many drivers it has. */
    public static int count(List<Crossing> crossings) {
        return (int) crossings.stream().mapToInt(Crossing::sink).distinct().count();
    }

    /** For one that lacks the target: the most steps at which it would have it, with all else as it is. */
    public int limit(DieLayout layout, double target) {
        int distance = layout.distance(from, to);
        return layout.stepDelay() == 0
                ? 0
                : (int) Math.max(0, distance - Math.ceil((target - slack) / layout.stepDelay()));
    }
}
