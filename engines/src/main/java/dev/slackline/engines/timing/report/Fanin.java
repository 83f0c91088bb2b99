package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** One step backwards: the ways in which an arrival at a pin came about. */
final class Fanin {
    /**
     * An arrival one pin earlier.
     *
     * @param tag with its node, so several may differ only in their launching register
     * @param delay from there to the pin asked about
     * @param starts whether the data starts there: a register's clock pin or a latch's data pin
     */
    record Cause(int pin, int lane, int tag, double time, double delay, boolean starts) {}

    private final Netlist netlist;
    private final Graph graph;
    private final TagRules rules;
    private final Tags tags;
    private final Propagation propagation;
    private final Bundle before = new Bundle();

    Fanin(Timer timer) {
        netlist = timer.design().netlist();
        graph = timer.topology().graph();
        rules = timer.rules();
        tags = rules.tags();
        propagation = timer.propagation();
    }

    /** Empty where the signal starts: at a port, a clock's source or an input delay. */
    List<Cause> of(int pin, int lane, int base) {
        List<Cause> causes = new ArrayList<>();
        if (netlist.isDriver(pin)) {
            Edge[] edges = graph.stage(graph.vertex(pin)).edges();
            for (int index = 0; index < edges.length; index++) {
                addThroughCell(pin, index, lane, base, causes);
            }
            return causes;
        }
        IntArrayList drivers = new IntArrayList();
        graph.addDrivers(pin, drivers);
        for (int vertex : drivers.toIntArray()) {
            propagation.signals().atVertex(vertex, before);
            for (int index = 0; index < before.size(); index++) {
                int tag = before.tag(index);
                if (before.has(index, lane) && becomes(tag, pin, lane, base)) {
                    double delay = propagation.signals().wireDelay(tag, vertex, pin, lane)
                            + rules.latencyStep(tag, base, Lane.mode(lane));
                    causes.add(new Cause(graph.pin(vertex), lane, tag, before.time(index, lane), delay, false));
                }
            }
        }
        return causes;
    }

    private void addThroughCell(int pin, int edgeIndex, int lane, int base, List<Cause> causes) {
        int vertex = graph.vertex(pin);
        Edge edge = graph.stage(vertex).edges()[edgeIndex];
        int input = graph.firstInput(vertex) + edge.slot();
        int inputLane = edge.inputLane(lane);
        double delay = propagation.merge().delay(base, vertex, edgeIndex, lane);
        if (!Double.isFinite(delay)) {
            return;
        }
        Bundle arrivals =
                edge.role() == Edge.Role.LATCH_DATA ? propagation.borrows().arrivals(input) : before;
        if (arrivals == null) {
            return;
        }
        propagation.signals().atPin(input, before);
        boolean clocked = propagation.signals().hasClock(before);
        boolean bare = tags.kind(base) == Tags.BARE_DATA || tags.phase(base) == Clocks.UNCLOCKED;
        if (edge.role() == Edge.Role.LAUNCH && bare) {
            int tag = rules.start(tags.kind(base), tags.phase(base), input, Lane.edge(inputLane), pin, Lane.edge(lane));
            if (launchesBare(tag, clocked, inputLane) && becomes(tag, pin, lane, base)) {
                causes.add(new Cause(input, inputLane, tag, 0, delay, true));
            }
            return;
        }
        for (int index = 0; index < arrivals.size(); index++) {
            int tag = arrivals.tag(index);
            int reaching = arrivals.has(index, inputLane)
                    ? propagation.merge().tagAfter(tag, clocked, vertex, edge, lane)
                    : NONE;
            if (reaching != NONE && becomes(reaching, pin, lane, base)) {
                double step = delay + rules.latencyStep(reaching, base, Lane.mode(lane));
                causes.add(new Cause(
                        input, inputLane, tag, arrivals.time(index, inputLane), step, edge.role() != Edge.Role.GATE));
            }
        }
    }

    private boolean launchesBare(int tag, boolean clocked, int clockLane) {
        for (int index = 0; index < before.size(); index++) {
            if (tags.isClock(before.tag(index))
                    && tags.phase(before.tag(index)) == tags.phase(tag)
                    && before.has(index, clockLane)) {
                return true;
            }
        }
        return !clocked && tags.phase(tag) == Clocks.UNCLOCKED;
    }

    private boolean becomes(int tag, int pin, int lane, int base) {
        return rules.pass(tags.base(tag), pin, Lane.edge(lane)) == base;
    }
}
