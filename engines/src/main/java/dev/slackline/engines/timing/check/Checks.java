package dev.slackline.engines.timing.check;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.arrival.Derating;
import dev.slackline.engines.timing.arrival.Propagation;
import dev.slackline.engines.timing.arrival.Signals;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.TagRules;
import dev.slackline.engines.timing.tag.Tags;
import java.util.Arrays;
import java.util.List;

/** Lists what is required of the arrivals at a pin. Slacks, required times and paths all come from this one list. */
public final class Checks {
    /** Gets each requirement. It must not call back into the checks. */
    @FunctionalInterface
    public interface Visitor {
        void visit(Requirement requirement);
    }

    private final Graph graph;
    private final Netlist netlist;
    private final Constraints constraints;
    private final TagRules rules;
    private final Tags tags;
    private final Clocks clocks;
    private final Propagation propagation;
    private final Signals signals;
    private final Derating derating;
    private final Crossings crossings;
    private final Capture capture;
    private final Gating gating;
    private final Requirement check = new Requirement();
    private final Bundle data = new Bundle();
    private final Bundle clock = new Bundle();
    private final double[] margins = new double[2];
    private int clockBundlePin;
    private boolean captured;

    public Checks(Graph graph, Constraints constraints, TagRules rules, Propagation propagation, Derating derating) {
        this.graph = graph;
        this.netlist = graph.netlist();
        this.constraints = constraints;
        this.rules = rules;
        this.tags = rules.tags();
        this.clocks = rules.clocks();
        this.propagation = propagation;
        this.signals = propagation.signals();
        this.derating = derating;
        crossings = new Crossings(constraints, clocks);
        capture = new Capture(constraints, rules, crossings);
        gating = new Gating(graph, propagation.arrivals());
    }

    /** The pins to check again when a clock network has changed. Checking them lists them anew. */
    IdSet gatingCandidates() {
        return gating.candidates;
    }

    /** From a clock's edge to its next other edge, at its source. */
    public double pulseWidth(int phase) {
        return crossings.width(phase);
    }

    /** Whether clock groups let one clock's data be checked against another. */
    public boolean areRelated(int launchPhase, int capturePhase) {
        return crossings.isTimed(launchPhase, capturePhase);
    }

    /** Call when the clocks have changed. */
    public void restart() {
        crossings.clear();
    }

    public void forEach(int pin, Visitor visitor) {
        if (!mayBeEndpoint(pin) || constraints.disabledPins.has(pin)) {
            return;
        }
        signals.atPin(pin, data);
        if (data.size() == 0) {
            return;
        }
        clockBundlePin = NONE;
        captured = false;
        int instance = netlist.instance(pin);
        if (!netlist.isDriver(pin)) {
            for (CheckArc arc : graph.wiring(instance).checks(netlist.slot(pin))) {
                visitArc(pin, arc, visitor);
            }
            if (netlist.cell(instance).kind() == Cell.Kind.COMBINATIONAL) {
                visitGating(pin, instance, visitor);
            }
        }
        List<PortDelay> delays = constraints.outputDelays.getOr(pin, List.of());
        // A port that a clock is defined on sends that clock out, and is no endpoint.
        for (int index = 0; index < delays.size() && clocks.at(pin).isEmpty(); index++) {
            visitOutput(pin, delays.get(index), visitor);
        }
        if (!captured && rules.exceptions().anyPathDelay()) {
            visitDelayLimit(pin, visitor);
        }
    }

    /** False for the great majority of pins, without looking at their arrivals. */
    private boolean mayBeEndpoint(int pin) {
        if (netlist.isDriver(pin)) {
            return rules.hasRules(pin);
        }
        int target = graph.target(pin);
        return target == Graph.COMPLEX || (target >= 0 && propagation.arrivals().hasClock(target >> Graph.SLOT_BITS));
    }

    private void visitArc(int pin, CheckArc arc, Visitor visitor) {
        int clockPin = netlist.firstPin(netlist.instance(pin)) + arc.clockSlot();
        int clockLane = Lane.of(Lane.opposite(arc.mode()), arc.clockEdge());
        loadClock(clockPin);
        double clockSlew = signals.clockSlew(clockPin, clockLane, clock);
        for (int edge = RISE; edge <= FALL; edge++) {
            int lane = Lane.of(arc.mode(), edge);
            Table table = arc.table(edge);
            margins[edge] = table == null
                    ? Double.NaN
                    : propagation
                                    .annotation()
                                    .margin(
                                            pin,
                                            arc,
                                            lane,
                                            table.lookup(
                                                    clockSlew,
                                                    propagation.slews().atSink(pin, lane)))
                            * derating.check(pin, lane);
        }
        check.kind = arc.kind();
        boolean opens = arc.kind() == CheckArc.Kind.LATCH_SETUP;
        if (!visitClocks(pin, arc.mode(), clockPin, opens ? clockLane ^ 1 : clockLane, visitor)) {
            setCapture(NONE, Clocks.UNCLOCKED, NONE);
            visitData(pin, arc.mode(), 0, visitor);
        }
        captured = true;
    }

    /** Holds the data against each clock that makes {@code clockLane} at a pin. Returns whether there was one. */
    private boolean visitClocks(int pin, int mode, int clockPin, int clockLane, Visitor visitor) {
        boolean any = false;
        for (int index = 0; index < clock.size(); index++) {
            int tag = clock.tag(index);
            if (tags.isClock(tag) && clock.has(index, clockLane)) {
                any = true;
                setCapture(tag, tags.phase(tag), tags.node(tag));
                check.clockPin = clockPin;
                check.clockLane = clockLane;
                visitData(pin, mode, clock.time(index, clockLane), visitor);
            }
        }
        return any;
    }

    private void visitGating(int pin, int instance, Visitor visitor) {
        if (signals.hasClock(data) || constraints.ungatedPins.has(pin)) {
            return;
        }
        int first = netlist.firstPin(instance);
        for (Stage stage : graph.wiring(instance).stages()) {
            for (int slot = 0; slot < graph.wiring(instance).sinkCount(); slot++) {
                int opening = gating.openingEdge(stage, first + slot, pin);
                if (opening != NONE) {
                    loadClock(first + slot);
                    check.kind = CheckArc.Kind.CLOCK_GATING;
                    captured |= visitClocks(pin, LATE, first + slot, Lane.of(EARLY, opening), visitor);
                    visitClocks(pin, EARLY, first + slot, Lane.of(LATE, Lane.opposite(opening)), visitor);
                }
            }
        }
    }

    private double gatingMargin(int pin, int lane) {
        double margin = constraints.global().gatingMargins().getOr(lane, 0);
        margin = constraints
                .clockGatingMargins
                .getOr(Clocks.clockOf(check.capturePhase), LaneValues.UNSET)
                .getOr(lane, margin);
        margin = constraints
                .pinGatingMargins
                .getOr(check.clockPin, LaneValues.UNSET)
                .getOr(lane, margin);
        return constraints.pinGatingMargins.getOr(pin, LaneValues.UNSET).getOr(lane, margin);
    }

    private void visitOutput(int pin, PortDelay delay, Visitor visitor) {
        int phase = clocks.exists(delay.clock()) ? Clocks.phase(delay.clock(), delay.clockEdge()) : Clocks.UNCLOCKED;
        check.kind = CheckArc.Kind.OUTPUT;
        setCapture(NONE, phase, phase < 0 ? NONE : clocks.sourceNode(phase));
        for (int mode = EARLY; mode <= LATE; mode++) {
            for (int edge = RISE; edge <= FALL; edge++) {
                margins[edge] = (mode == LATE ? 1 : -1) * delay.delays().get(Lane.of(mode, edge));
            }
            visitData(pin, mode, clocks.latency(delay, Lane.opposite(mode)), visitor);
        }
        captured = true;
    }

    private void visitDelayLimit(int pin, Visitor visitor) {
        check.kind = CheckArc.Kind.PATH_DELAY;
        setCapture(NONE, Clocks.UNCLOCKED, NONE);
        Arrays.fill(margins, 0);
        visitData(pin, EARLY, 0, visitor);
        visitData(pin, LATE, 0, visitor);
    }

    private void setCapture(int clockTag, int phase, int node) {
        check.clockPin = NONE;
        check.clockTag = clockTag;
        check.capturePhase = phase;
        check.captureNode = node;
    }

    private void visitData(int pin, int mode, double captureLatency, Visitor visitor) {
        for (int edge = RISE; edge <= FALL; edge++) {
            int lane = Lane.of(mode, edge);
            double margin = check.kind == CheckArc.Kind.CLOCK_GATING ? gatingMargin(pin, lane) : margins[edge];
            for (int index = 0; !Double.isNaN(margin) && index < data.size(); index++) {
                int kind = tags.kind(data.tag(index));
                if (kind == Tags.CLOCK || kind == Tags.RIPPLE || !data.has(index, lane)) {
                    continue;
                }
                check.lane = lane;
                check.dataTag = data.tag(index);
                check.arrival = data.time(index, lane);
                check.margin = Grid.time(margin);
                check.captureLatency = captureLatency;
                if (capture.settle(pin, check) && endsHere(pin)) {
                    check.openFor = Double.NaN;
                    if (check.kind == CheckArc.Kind.LATCH_SETUP && check.clockTag != NONE) {
                        openLatch(pin);
                    }
                    check.settle(rules.commonPaths(), tags.node(check.dataTag));
                    visitor.visit(check);
                }
            }
        }
    }

    /** A delay limit ends at any output, but inside the design only at a pin that it names. */
    private boolean endsHere(int pin) {
        if (check.kind != CheckArc.Kind.PATH_DELAY
                || (netlist.isPort(netlist.instance(pin)) && !netlist.isDriver(pin))) {
            return true;
        }
        PathException.Points to = requireNonNull(check.exception).to();
        return to != null && to.pins().contains(pin);
    }

    /** A latch is checked at its opening edge, and lends late data as much as its closing edge allows. */
    private void openLatch(int pin) {
        double closing = check.captureLatency;
        check.closingNode = check.captureNode;
        Double limit = constraints.pinMaxBorrow.get(pin);
        limit = limit != null ? limit : constraints.clockMaxBorrow.get(Clocks.clockOf(check.capturePhase));
        for (int index = 0; limit == null && index < clock.size(); index++) {
            int tag = clock.tag(index);
            if (tags.base(tag) == tags.withPhase(check.clockTag, check.capturePhase ^ 1)
                    && clock.has(index, check.clockLane ^ 1)) {
                closing = clock.time(index, check.clockLane ^ 1);
                check.closingNode = tags.node(tag);
            }
        }
        double pulse = Grid.time(crossings.width(check.capturePhase)) + closing - check.captureLatency;
        check.openFor = limit == null ? pulse - check.margin : Grid.time(limit);
        check.margin = 0;
    }

    private void loadClock(int pin) {
        if (pin != clockBundlePin) {
            signals.atPin(pin, clock);
            clockBundlePin = pin;
        }
    }
}
