package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.tag.Bundle;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntDoubleBiConsumer;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Comparator;
import java.util.List;

/** The cells on the paths with the least slack, found from the endpoints backwards. */
public final class CriticalCells {
    /** A cell with the worst slack at its pins. */
    public record Critical(int instance, double slack) {}

    private CriticalCells() {}

    /** The longest time from a clock edge to an endpoint: the scale against which a slack is large or small. */
    public static double longestPath(Timer timer) {
        Bundle arrivals = new Bundle();
        double longest = 1;
        for (int pin : timer.slacks().pins()) {
            timer.propagation().signals().atPin(pin, arrivals);
            for (int index = 0; index < arrivals.size(); index++) {
                longest = Math.max(
                        longest,
                        Math.max(arrivals.time(index, Lane.of(LATE, RISE)), arrivals.time(index, Lane.of(LATE, FALL))));
            }
        }
        return longest;
    }

    /** The instances and ports on data paths with a slack under the limit, worst first and then by name. */
    public static List<Critical> below(Timer timer, int mode, double limit) {
        Netlist netlist = timer.design().netlist();
        Int2DoubleOpenHashMap slacks = new Int2DoubleOpenHashMap();
        IntArrayList endpoints = new IntArrayList();
        timer.slacks().forEachBelow(mode, limit, endpoints::add);
        forEachPinBefore(
                timer,
                endpoints,
                mode,
                limit,
                (pin, slack) -> slacks.mergeDouble(netlist.instance(pin), slack, Math::min));
        return slacks.keySet()
                .intStream()
                .mapToObj(instance -> new Critical(instance, slacks.get(instance)))
                .sorted(Comparator.comparingDouble(Critical::slack)
                        .thenComparing(critical -> netlist.instanceName(critical.instance())))
                .toList();
    }

    /** Visits each pin that leads to these endpoints with a slack under the limit, once and in no order. */
    public static void forEachPinBefore(
            Timer timer, IntList endpoints, int mode, double limit, IntDoubleBiConsumer visit) {
        Graph graph = timer.topology().graph();
        Netlist netlist = graph.netlist();
        IdSet reached = new IdSet();
        endpoints.forEach(reached::add);
        for (int index = 0; index < reached.size(); index++) {
            int pin = reached.get(index);
            double slack = PinTiming.of(timer, pin).worstSlack(mode);
            if (!(slack < limit)) {
                continue;
            }
            visit.accept(pin, slack);
            if (netlist.isDriver(pin)) {
                for (Edge edge : graph.stage(graph.vertex(pin)).edges()) {
                    if (edge.role() != Edge.Role.LAUNCH) {
                        reached.add(graph.firstInput(graph.vertex(pin)) + edge.slot());
                    }
                }
            } else if (netlist.net(pin) != NONE) {
                for (int driver = netlist.firstDriver(netlist.net(pin));
                        driver != NONE;
                        driver = netlist.next(driver)) {
                    reached.add(driver);
                }
            }
        }
    }
}
