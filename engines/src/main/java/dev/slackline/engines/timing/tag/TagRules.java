package dev.slackline.engines.timing.tag;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.ClockSense;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import java.util.List;

/** How constraints change a tag as its signal passes a pin or a register. Forward and backward walks share them. */
public final class TagRules {
    private final Netlist netlist;
    private final Constraints constraints;
    private final Tags tags = new Tags();
    private final Clocks clocks;
    private final CommonPaths commonPaths;
    private final ExceptionRules exceptions;
    private boolean followsUnclocked;
    private boolean followsBare;

    public TagRules(Netlist netlist, Constraints constraints) {
        this.netlist = netlist;
        this.constraints = constraints;
        clocks = new Clocks(constraints);
        commonPaths = new CommonPaths(tags, clocks);
        exceptions = new ExceptionRules(constraints.exceptions);
    }

    public Tags tags() {
        return tags;
    }

    public Clocks clocks() {
        return clocks;
    }

    public CommonPaths commonPaths() {
        return commonPaths;
    }

    public ExceptionRules exceptions() {
        return exceptions;
    }

    /** Reads the clocks again and voids every tag. */
    public void restart() {
        clocks.reload();
        exceptions.reload();
        followsUnclocked = wantsUnclocked();
        followsBare = exceptions.anyIgnoringLatency();
        tags.clear();
        commonPaths.clear();
        exceptions.clear();
    }

    public void reloadExceptions() {
        exceptions.reload();
    }

    /** Whether anything can constrain a signal that has no clock. If not, such signals get no arrivals. */
    public boolean followsUnclocked() {
        return followsUnclocked;
    }

    /** Whether the constraints now call for other kinds of signal than are being followed, which takes a restart. */
    public boolean needsRestart() {
        return followsUnclocked != wantsUnclocked() || followsBare != exceptions.anyIgnoringLatency();
    }

    private boolean wantsUnclocked() {
        return exceptions.anyPathDelay();
    }

    /** How many tags, nodes and states have been made, in use or not. */
    public int size() {
        return tags.size() + commonPaths.size() + exceptions.size();
    }

    /** Whether a constraint starts, stops, alters or checks arrivals at a pin. */
    public boolean hasRules(int pin) {
        return !constraints.exceptions.atPin(pin).isEmpty()
                || (!exceptions.isEmpty()
                        && netlist.isDriver(pin)
                        && !constraints.exceptions.atNet(netlist.net(pin)).isEmpty())
                || startsPaths(pin)
                || constraints.outputDelays.has(pin)
                || constraints.clockSenses.has(pin)
                || constraints.pinLatency.has(pin)
                || constraints.pinUncertainty.has(pin);
    }

    /** Whether a clock or an input delay takes the place of whatever reaches a pin. */
    public boolean startsPaths(int pin) {
        return !clocks.at(pin).isEmpty() || constraints.inputDelays.has(pin);
    }

    /** The tag of a signal after it has made {@code edge} at a pin, or {@link Netlist#NONE} if it stops there. */
    public int pass(int tag, int pin, int edge) {
        boolean data = !tags.isClock(tag) && tags.kind(tag) != Tags.RIPPLE;
        if (startsPaths(pin) || tags.endPin(tag) != NONE) {
            return NONE;
        }
        if (data && exceptions.limitsDelayAt(pin, false) && isInner(pin)) {
            return tags.withEndPin(mark(tag, pin, edge), pin);
        }
        return data && breaksPaths(pin) ? NONE : mark(tag, pin, edge);
    }

    /** Whether {@link #pass} gives a tag the same for a rise and a fall, at any pin. */
    public boolean passesEdgesAlike(int tag) {
        return !tags.isClock(tag) && !exceptions.anyByEdge();
    }

    /** A delay limit from a pin that is no startpoint makes it one: data stops there, and starts anew with no clock. */
    public boolean breaksPaths(int pin) {
        return exceptions.limitsDelayAt(pin, true) && !startsPaths(pin) && isInner(pin);
    }

    private boolean isInner(int pin) {
        Cell.Kind kind = netlist.cell(netlist.instance(pin)).kind();
        return kind != Cell.Kind.PORT && (netlist.isDriver(pin) || kind == Cell.Kind.COMBINATIONAL);
    }

    /** As {@link #pass}, for a signal that starts at the pin. */
    public int mark(int tag, int pin, int edge) {
        if (tags.isClock(tag)) {
            return markClock(tag, pin, edge);
        }
        if (exceptions.isEmpty() || tags.kind(tag) == Tags.RIPPLE) {
            return tag;
        }
        int state = exceptions.advance(tags.state(tag), tags.phase(tag), pin, false, edge);
        if (netlist.isDriver(pin)) {
            state = exceptions.advance(state, tags.phase(tag), netlist.net(pin), true, edge);
        }
        return tags.withState(tag, state);
    }

    private int markClock(int tag, int pin, int edge) {
        int phase = tags.phase(tag);
        List<ClockSense> senses = constraints.clockSenses.getOr(pin, List.of());
        for (int index = 0; index < senses.size(); index++) {
            ClockSense sense = senses.get(index);
            boolean meant = sense.clock() == NONE || sense.clock() == Clocks.clockOf(phase);
            if (meant && !(edge == Clocks.edgeOf(phase) ? sense.positive() : sense.negative())) {
                return NONE;
            }
        }
        int marked = constraints.pinLatency.has(pin) ? tags.withLatencyPin(tag, pin) : tag;
        return constraints.pinUncertainty.has(pin) ? tags.withUncertaintyPin(marked, pin) : marked;
    }

    /** What an ideal clock's arrival gains where a pin's latency replaces the one so far. */
    public double latencyStep(int before, int after, int mode) {
        if (tags.latencyPin(before) == tags.latencyPin(after)) {
            return 0;
        }
        int phase = tags.phase(before);
        return clocks.idealLatency(phase, mode, tags.latencyPin(after))
                - clocks.idealLatency(phase, mode, tags.latencyPin(before));
    }

    /**
     * The tag that a register starts when a signal makes {@code clockEdge} at its clock pin, or {@link Netlist#NONE}.
     *
     * @param clocked whether any clock reaches that pin
     */
    public int launch(int tag, boolean clocked, int clockPin, int clockEdge, int output, int outputEdge) {
        int kind = tags.kind(tag);
        if (kind == Tags.CLOCK) {
            return tags.withNode(
                    start(Tags.DATA, tags.phase(tag), clockPin, clockEdge, output, outputEdge), tags.node(tag));
        }
        boolean ripples = !clocked
                && (kind == Tags.DATA || kind == Tags.RIPPLE)
                && tags.phase(tag) >= 0
                && !clocks.generated().isEmpty();
        return ripples ? tags.withNode(tags.of(Tags.RIPPLE, tags.phase(tag), NONE), tags.node(tag)) : NONE;
    }

    /** The tag of data that a register starts. */
    public int start(int kind, int phase, int clockPin, int clockEdge, int output, int outputEdge) {
        int state = exceptions.begin(NONE, clockPin, clockEdge);
        return tags.of(kind, phase, exceptions.begin(state, output, outputEdge));
    }

    /** The tag of data that starts at one pin. */
    public int start(int kind, int phase, int pin, int edge) {
        return tags.of(kind, phase, exceptions.begin(NONE, pin, edge));
    }
}
