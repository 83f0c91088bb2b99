package dev.slackline.engines.effort;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;

/** The worst setup path through each of a net's most critical sinks. */
final class ForkPaths {
    /** Any others are side loads. */
    private static final int MOST_BRANCHES = 8;

    /** A sink, and the worst path that reaches it from the net's driver. */
    record Route(int sink, TimedPath path) {
        /** The path's, on the net. */
        int lane() {
            return path.steps().stream()
                    .filter(step -> step.pin() == sink)
                    .mapToInt(step -> Lane.of(LATE, step.edge()))
                    .findFirst()
                    .orElseThrow();
        }

        double slack() {
            return Slacks.rounded(path.check().slack());
        }
    }

    private final Timer timer;
    private final Netlist netlist;
    private final int net;

    private ForkPaths(Timer timer, int net) {
        this.timer = timer;
        this.net = net;
        netlist = timer.design().netlist();
    }

    /** At least two, the worst first and then by name. Of an instance's several pins on the net, only the worst. */
    static List<Route> of(Timer timer, int net) {
        return new ForkPaths(timer, net).find();
    }

    private List<Route> find() {
        int driver = driver();
        List<Route> routes = new ArrayList<>();
        IntSet instances = new IntOpenHashSet();
        for (int sink : sinks(driver).toIntArray()) {
            if (routes.size() < MOST_BRANCHES && instances.add(netlist.instance(sink))) {
                PathFilter through = new PathFilter(
                        timer, PathFilter.End.ANY, List.of(IntSet.of(driver), IntSet.of(sink)), PathFilter.End.ANY);
                PathSearch.worst(timer, LATE, 1, through).forEach(path -> routes.add(new Route(sink, path)));
            }
        }
        if (routes.isEmpty()) {
            throw refusal(
                    Refusal.UNCONSTRAINED,
                    "is on no path with a setup slack. Constrain its paths, or name another net. The check query says"
                            + " what lacks a constraint.");
        }
        if (routes.size() == 1) {
            throw refusal(
                    Refusal.NO_FORK,
                    "does not fork: its only timed sink is on "
                            + netlist.instanceName(
                                    netlist.instance(routes.get(0).sink()))
                            + ". Ask for the effort of its path, or name a net that leads to two cells or ports.");
        }
        return routes;
    }

    private int driver() {
        int driver = netlist.soleDriver(net);
        if (driver == NONE) {
            throw refusal(
                    Refusal.NO_SOLE_DRIVER,
                    "has " + (netlist.firstDriver(net) == NONE ? "no driver" : "several drivers")
                            + ". Name a net that one pin drives.");
        }

        if (timer.propagation().signals().carriesClock(driver)) {
            throw refusal(
                    Refusal.CLOCK_NET, "carries a clock, whose cells are not sized. Name a net that carries data.");
        }
        return driver;
    }

    private IntList sinks(int driver) {
        Int2DoubleOpenHashMap slacks = new Int2DoubleOpenHashMap();
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            double slack = PinTiming.of(timer, sink).worstSlack(LATE);
            if (netlist.twin(sink) != driver && !Double.isNaN(slack)) {
                slacks.put(sink, slack);
            }
        }
        IntList sinks = new IntArrayList(slacks.keySet());
        sinks.sort((a, b) -> slacks.get(a) == slacks.get(b)
                ? netlist.byName().comparePins(a, b)
                : Double.compare(slacks.get(a), slacks.get(b)));
        return sinks;
    }

    private InputException refusal(Refusal code, String rest) {
        return new InputException(code, "Net " + netlist.netName(net) + " " + rest);
    }
}
