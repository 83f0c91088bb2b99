package dev.slackline.engines.timing.arrival;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LANES;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.graph.Constants;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.Topology;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The arrivals at any pin: a driver's as stored, a sink's from its drivers, its wire and its own rules. */
public final class Signals {
    private final Graph graph;
    private final Constants constants;
    private final TagRules rules;
    private final Tags tags;
    private final Clocks clocks;
    private final Arrivals arrivals;
    private final Slews slews;
    private final Starts starts;
    private final Bundle reached = new Bundle();
    private final Bundle probed = new Bundle();
    private final IntArrayList drivers = new IntArrayList();

    Signals(Topology topology, TagRules rules, Arrivals arrivals, Slews slews, Starts starts) {
        this.graph = topology.graph();
        this.constants = topology.constants();
        this.rules = rules;
        this.tags = rules.tags();
        this.clocks = rules.clocks();
        this.arrivals = arrivals;
        this.slews = slews;
        this.starts = starts;
    }

    public void atPin(int pin, Bundle out) {
        if (graph.netlist().isDriver(pin)) {
            atVertex(graph.vertex(pin), out);
        } else {
            atSink(pin, out);
        }
    }

    public void atVertex(int vertex, Bundle out) {
        out.clear();
        addVertex(vertex, NONE, out);
    }

    public void atSink(int sink, Bundle out) {
        out.clear();
        int source = graph.source(sink);
        if (source == NONE || constants.isConstant(sink)) {
            return;
        }
        if (source != Graph.COMPLEX) {
            addVertex(source, sink, out);
            finish(sink, false, arrivals.hasClock(source), out);
            return;
        }
        drivers.clear();
        graph.addDrivers(sink, drivers);
        for (int index = 0; index < drivers.size(); index++) {
            addVertex(drivers.getInt(index), sink, out);
        }
        finish(sink, true, true, out);
    }

    private void addVertex(int vertex, int sink, Bundle out) {
        for (int lane = 0; lane < LANES; lane++) {
            // All data meets the same wire, which is costly to work out.
            double dataWire = sink == NONE ? 0 : Double.NaN;
            for (int index = 0, count = arrivals.count(vertex); index < count; index++) {
                int tag = arrivals.tag(vertex, index);
                double time = arrivals.time(vertex, index, lane);
                if (!Double.isFinite(time)) {
                    continue;
                }
                if (sink != NONE && tags.isClock(tag)) {
                    out.add(tag, lane, time + wireDelay(tag, vertex, sink, lane));
                } else {
                    dataWire = Double.isNaN(dataWire) ? wireDelay(tag, vertex, sink, lane) : dataWire;
                    out.add(tag, lane, time + dataWire);
                }
            }
        }
    }

    /** Turns what has reached a pin into what leaves it. */
    void finish(int pin, boolean mayHaveRules, boolean mayHaveClock, Bundle bundle) {
        if (mayHaveRules) {
            reached.copyFrom(bundle);
            bundle.clear();
            for (int index = 0; index < reached.size(); index++) {
                int before = reached.tag(index);
                int rising = rules.pass(before, pin, RISE);
                int falling = rules.passesEdgesAlike(before) ? rising : rules.pass(before, pin, FALL);
                for (int lane = 0; lane < LANES; lane++) {
                    int after = Lane.edge(lane) == RISE ? rising : falling;
                    if (after != NONE) {
                        bundle.add(
                                after,
                                lane,
                                reached.time(index, lane) + rules.latencyStep(before, after, Lane.mode(lane)));
                    }
                }
            }
            starts.add(pin, reached, bundle);
        }
        if (mayHaveClock && clocks.anyPropagated()) {
            rules.commonPaths().extend(pin, bundle);
        }
    }

    public boolean isIdealClock(int tag) {
        return tags.isClock(tag) && !clocks.isPropagated(tags.phase(tag));
    }

    public boolean hasClock(Bundle bundle) {
        for (int index = 0; index < bundle.size(); index++) {
            if (tags.isClock(bundle.tag(index))) {
                return true;
            }
        }
        return false;
    }

    public boolean carriesClock(int pin) {
        atPin(pin, probed);
        return hasClock(probed);
    }

    /** The wire from a vertex to a sink, as a signal with this tag meets it. */
    public double wireDelay(int tag, int vertex, int sink, int lane) {
        return isIdealClock(tag) ? 0 : slews.wireDelay(graph.pin(vertex), sink, lane, tags.isClock(tag));
    }

    /** The slew that a register sees at a pin with these arrivals: the stated one if a clock there is ideal. */
    public double clockSlew(int pin, int lane, Bundle atPin) {
        double ideal = Lane.absent(Lane.mode(lane));
        for (int index = 0; index < atPin.size(); index++) {
            int tag = atPin.tag(index);
            if (isIdealClock(tag)) {
                ideal = Lane.worse(Lane.mode(lane), ideal, clocks.idealSlew(tags.phase(tag), lane));
            }
        }
        return Double.isFinite(ideal) ? ideal : slews.atPin(pin, lane);
    }
}
