package dev.slackline.engines.effort;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;

/** The derated resistances from a driver to its sinks. Where resistors form a loop, it follows the way with the fewest. */
final class WirePaths {
    private final Netlist netlist;
    private final List<RcNetwork.Terminal> terminals;
    private final double derate;
    private final int root;
    private final int[] parents;
    private final double[] resistances;

    WirePaths(Timer timer, int driver, int lane) {
        derate = derate(timer, lane);
        netlist = timer.design().netlist();
        int net = netlist.net(driver);
        // A set_load takes the place of the wire.
        RcNetwork network = net == NONE || timer.constraints().netLoad.has(net)
                ? null
                : timer.wires().network(net);
        terminals = network == null ? List.of() : network.terminals();
        parents = new int[network == null ? 1 : Math.max(1, network.capacitances().length)];
        resistances = new double[parents.length];
        Arrays.fill(parents, NONE);
        root = node(driver, 0);
        if (network != null) {
            spread(network.resistorNodes(), network.resistances());
        }
    }

    /** The factor on a wire's delay, and on that of an input's outside driver. */
    static double derate(Timer timer, int lane) {
        return timer.constraints().global().derates().dataNet().getOr(lane, 1);
    }

    /** Takes two ends for each resistor. */
    private void spread(int[] ends, float[] resistors) {
        int[] firstEnds = new int[parents.length];
        int[] nextEnds = new int[ends.length];
        Arrays.fill(firstEnds, NONE);
        for (int end = 0; end < ends.length; end++) {
            nextEnds[end] = firstEnds[ends[end]];
            firstEnds[ends[end]] = end;
        }
        IntArrayList reached = IntArrayList.of(root);
        for (int at = 0; at < reached.size(); at++) {
            int node = reached.getInt(at);
            for (int end = firstEnds[node]; end != NONE; end = nextEnds[end]) {
                int far = ends[end ^ 1];
                if (far != root && parents[far] == NONE) {
                    parents[far] = node;
                    resistances[far] = resistances[node] + derate * resistors[end / 2];
                    reached.add(far);
                }
            }
        }
    }

    private int node(int pin, int otherwise) {
        String name = netlist.pinName(pin);
        return terminals.stream()
                .filter(each -> name.equals(each.instance() == null ? each.pin() : each.instance() + "/" + each.pin()))
                .mapToInt(RcNetwork.Terminal::node)
                .filter(node -> node >= 0)
                .findFirst()
                .orElse(otherwise);
    }

    /** In kΩ. */
    double to(int sink) {
        return resistances[node(sink, root)];
    }

    /** The part that the ways to all these sinks have in common. */
    double sharedBy(IntList sinks) {
        int[] passes = new int[parents.length];
        double shared = 0;
        for (int sink : sinks.toIntArray()) {
            for (int node = node(sink, root); node != NONE; node = parents[node]) {
                shared = ++passes[node] == sinks.size() ? Math.max(shared, resistances[node]) : shared;
            }
        }
        return shared;
    }
}
