package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import java.util.List;

/** The arrivals that begin at a pin: clocks, input delays, and inputs with neither. */
final class Starts {
    private final Netlist netlist;
    private final Graph graph;
    private final Constraints constraints;
    private final TagRules rules;
    private final Tags tags;
    private final Clocks clocks;
    private final Drives drives;
    private final Derating derating;

    Starts(Graph graph, Constraints constraints, TagRules rules, Drives drives, Derating derating) {
        this.derating = derating;
        this.netlist = graph.netlist();
        this.graph = graph;
        this.constraints = constraints;
        this.rules = rules;
        this.tags = rules.tags();
        this.clocks = rules.clocks();
        this.drives = drives;
    }

    /** Takes what has reached the pin, from which a generated clock gets its latency. */
    void add(int pin, Bundle reached, Bundle out) {
        if (constraints.disabledPins.has(pin)) {
            return;
        }
        boolean port = netlist.isPort(netlist.instance(pin)) && netlist.isDriver(pin);
        List<Clock> defined = clocks.at(pin);
        List<PortDelay> delays = constraints.inputDelays.getOr(pin, List.of());
        for (int lane = 0; lane < LANES; lane++) {
            double drive = port ? drives.of(graph.vertex(pin), lane).delay : 0;
            // The load's share of the outside driver's delay is derated as a wire's is.
            for (int index = 0; index < defined.size(); index++) {
                addClock(defined.get(index), pin, lane, Grid.time(drive * derating.net(true, lane)), reached, out);
            }
            drive = Grid.time(drive * derating.net(false, lane));
            for (int index = 0; index < delays.size(); index++) {
                addInputDelay(delays.get(index), pin, lane, drive, out);
            }
            if (port ? !rules.startsPaths(pin) && rules.followsUnclocked() : rules.breaksPaths(pin)) {
                addData(Clocks.UNCLOCKED, pin, lane, drive, 0, out);
            }
        }
    }

    private void addClock(Clock clock, int pin, int lane, double drive, Bundle reached, Bundle out) {
        int mode = Lane.mode(lane);
        int edge = Lane.edge(lane);
        int phase = Clocks.phase(clock.id(), edge);
        LaneValues stated = clocks.statedSourceLatency(clock.id());
        double insertion = Grid.time(stated.getOr(lane, 0));
        int node = NONE;
        int master = findMaster(clock, lane, reached);
        if (master != NONE) {
            insertion = stated.has(lane) ? insertion : reached.time(master, lane);
            // Both modes hang from one node, or the clock's two arrivals would part before they had met.
            int late = findMaster(clock, Lane.of(LATE, edge), reached);
            int early = findMaster(clock, Lane.of(EARLY, edge), reached);
            // A stated latency replaces the master's path, and with it the spread that a check could be credited with.
            boolean replaced = stated.has(Lane.of(LATE, edge)) || stated.has(Lane.of(EARLY, edge));
            node = late == NONE || early == NONE || replaced || !clocks.isPropagated(phase)
                    ? NONE
                    : rules.commonPaths().fork(tags.node(reached.tag(late)), tags.node(reached.tag(early)));
        }
        int tag = rules.mark(tags.withNode(tags.of(Tags.CLOCK, phase, NONE), node), pin, edge);
        if (tag != NONE) {
            double latency =
                    clocks.isPropagated(phase) ? drive : clocks.idealLatency(phase, mode, tags.latencyPin(tag));
            out.add(tag, lane, insertion + latency);
        }
        out.add(rules.mark(rules.start(Tags.CLOCK_AS_DATA, phase, pin, edge), pin, edge), lane, insertion + drive);
    }

    /** The worst arrival of a propagated master: as a clock if it comes through gates, else through a divider. */
    private int findMaster(Clock clock, int lane, Bundle reached) {
        Clock.Generation generation = clock.generation();
        if (generation == null || !clocks.exists(generation.master())) {
            return NONE;
        }
        int phase = Clocks.phase(
                generation.master(), Lane.edge(lane) == RISE ? generation.riseFrom() : generation.fallFrom());
        int found = findPhase(phase, lane, reached);
        // An inverter on the way makes it the master's other edge.
        return found != NONE ? found : findPhase(phase ^ 1, lane, reached);
    }

    private int findPhase(int phase, int lane, Bundle reached) {
        int best = NONE;
        for (int index = 0; clocks.isPropagated(phase) && index < reached.size(); index++) {
            int tag = reached.tag(index);
            boolean carriesMaster = tags.kind(tag) != Tags.CLOCK_AS_DATA && tags.kind(tag) != Tags.BARE_DATA;
            if (tags.phase(tag) == phase
                    && carriesMaster
                    && reached.has(index, lane)
                    && (best == NONE || beats(reached, index, best, lane))) {
                best = index;
            }
        }
        return best;
    }

    private boolean beats(Bundle reached, int index, int rival, int lane) {
        boolean clock = tags.isClock(reached.tag(index));
        if (clock != tags.isClock(reached.tag(rival))) {
            return clock;
        }
        return Lane.worse(Lane.mode(lane), reached.time(index, lane), reached.time(rival, lane))
                != reached.time(rival, lane);
    }

    private void addInputDelay(PortDelay delay, int pin, int lane, double drive, Bundle out) {
        if (delay.delays().has(lane)) {
            int phase =
                    clocks.exists(delay.clock()) ? Clocks.phase(delay.clock(), delay.clockEdge()) : Clocks.TIME_ZERO;
            double time = Grid.time(delay.delays().get(lane)) + drive;
            addData(phase, pin, lane, time, clocks.latency(delay, Lane.mode(lane)), out);
        }
    }

    private void addData(int phase, int pin, int lane, double time, double latency, Bundle out) {
        int edge = Lane.edge(lane);
        out.add(rules.mark(rules.start(Tags.DATA, phase, pin, edge), pin, edge), lane, time + latency);
        if (rules.exceptions().anyIgnoringLatency()) {
            out.add(rules.mark(rules.start(Tags.BARE_DATA, phase, pin, edge), pin, edge), lane, time);
        }
    }
}
