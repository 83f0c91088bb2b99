package dev.slackline.engines.timing;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.arrival.Arrivals;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.Topology;
import dev.slackline.engines.timing.tag.TagRules;

/**
 * The nets whose cells have moved. The wire of one that only takes an ideal clock to registers changes no slack, and
 * before a clock tree is built it has thousands of pins. So it waits until a query could show its slew or load.
 */
final class MovedNets {
    private final Design design;
    private final Netlist netlist;
    private final Topology topology;
    private final Graph graph;
    private final TagRules rules;
    private final Propagation propagation;
    private final IdSet moved = new IdSet();
    private final IdSet waiting = new IdSet();

    MovedNets(Design design, Topology topology, TagRules rules, Propagation propagation) {
        this.rules = rules;
        this.design = design;
        this.topology = topology;
        this.propagation = propagation;
        netlist = design.netlist();
        graph = topology.graph();
        design.placement().addListener(instance -> {
            for (int pin = netlist.firstPin(instance), end = netlist.endPin(instance); pin < end; pin++) {
                if (netlist.net(pin) != NONE && !waiting.contains(netlist.net(pin))) {
                    moved.add(netlist.net(pin));
                }
            }
        });
    }

    /** Touches those that cannot wait. Takes whether moves are the only edits, without which it cannot tell. */
    void sort(boolean settled) {
        while (!moved.isEmpty()) {
            int net = moved.pop();
            if (settled && canWait(net)) {
                waiting.add(net);
            } else {
                topology.touchNet(net);
            }
        }
    }

    /** After other edits have been timed: touches the waiting nets if one has come to matter, and says so. */
    boolean recheck() {
        for (int index = 0; index < waiting.size(); index++) {
            if (!canWait(waiting.get(index))) {
                touchWaiting();
                return true;
            }
        }
        return false;
    }

    void touchWaiting() {
        while (!waiting.isEmpty()) {
            topology.touchNet(waiting.pop());
        }
    }

    private boolean canWait(int net) {
        int driver = netlist.hasNet(net) ? netlist.soleDriver(net) : NONE;
        if (driver == NONE || !hasOnlyIdealClocks(graph.vertex(driver)) || graph.mayFeedOwnCell(graph.vertex(driver))) {
            return false;
        }
        // A rule at a cell's output may check the data there, which the load delays.
        if (rules.hasRules(driver) && !netlist.isPort(netlist.instance(driver))) {
            return false;
        }
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            if (graph.source(sink) < 0
                    || !graph.wiring(netlist.instance(sink)).onlyClocks(netlist.slot(sink))
                    || topology.constants().isConstant(sink)) {
                return false;
            }
        }
        // The warning that parasitics no longer fit belongs to the request that moved the cell.
        return !design.parasitics().has(net);
    }

    /** Data may arrive too: a register's clock pin ignores it. */
    private boolean hasOnlyIdealClocks(int vertex) {
        Arrivals arrivals = propagation.arrivals();
        for (int index = 0; index < arrivals.count(vertex); index++) {
            int tag = arrivals.tag(vertex, index);
            if (rules.tags().isClock(tag) && !propagation.signals().isIdealClock(tag)) {
                return false;
            }
        }
        return arrivals.hasClock(vertex);
    }
}
