package dev.slackline.engines.timing.report;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.arrival.Refiner;
import dev.slackline.engines.timing.graph.CheckArc;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.Stage;
import dev.slackline.engines.timing.graph.Wiring;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.Tags;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.EnumMap;
import java.util.List;
import java.util.stream.IntStream;

/** Says why a pin has no slack: what keeps timed signals from reaching it, or a check from holding them. */
public final class MissingSlacks {
    /** What is missing, or in the way. */
    public enum Cause {
        NO_CLOCK,
        NO_INPUT_DELAY,
        NO_OUTPUT_DELAY,
        FALSE_PATH,
        CLOCK_GROUPS,
        DELAY_LIMIT,
        UNCLOCKED_INPUT,
        CONSTANT,
        DISABLED,
        LOOP,
        BLACK_BOX,
        UNDRIVEN,
        NO_CHECK,
        RULED_OUT
    }

    /** One cause, and the first pin by name at which it was found. */
    public record Reason(Cause cause, int at) {}

    private final Timer timer;
    private final Netlist netlist;
    private final Graph graph;
    private final Tags tags;
    private final Bundle arrivals = new Bundle();
    private final IdSet reached = new IdSet();
    private final IntArrayList scratch = new IntArrayList();
    private final EnumMap<Cause, Integer> found = new EnumMap<>(Cause.class);
    private int mode;

    public MissingSlacks(Timer timer) {
        this.timer = timer;
        timer.update();
        netlist = timer.design().netlist();
        graph = timer.topology().graph();
        tags = timer.rules().tags();
    }

    /** Whether a pin should have a slack of its own: an output port, or a pin that its cell checks against a clock. */
    public boolean isEndpoint(int pin, int mode) {
        return !netlist.isDriver(pin)
                && (netlist.isPort(netlist.instance(pin))
                        || !clockPins(pin, mode, true).isEmpty());
    }

    /** Empty if the pin has a slack for setup (late) or hold (early). */
    public List<Reason> of(int pin, int mode) {
        boolean endpoint = isEndpoint(pin, mode);
        if (!Double.isNaN(
                endpoint
                        ? timer.slacks().of(pin, mode)
                        : PinTiming.of(timer, pin).worstSlack(mode))) {
            return List.of();
        }
        this.mode = mode;
        found.clear();
        boolean timed = isTimed(pin);
        if (!timed) {
            lookBack(pin);
        }
        if (endpoint) {
            lookAtEnd(pin, timed);
        } else if (timed) {
            lookAhead(pin);
        }
        return found.entrySet().stream()
                .map(entry -> new Reason(entry.getKey(), entry.getValue()))
                .toList();
    }

    private void note(Cause cause, int pin) {
        found.merge(cause, pin, (a, b) -> netlist.pinName(a).compareTo(netlist.pinName(b)) <= 0 ? a : b);
    }

    /** Leaves the pin's arrivals in {@link #arrivals}. */
    private boolean isTimed(int pin) {
        timer.propagation().signals().atPin(pin, arrivals);
        for (int index = 0; index < arrivals.size(); index++) {
            int tag = arrivals.tag(index);
            if (tags.phase(tag) != Clocks.UNCLOCKED
                    && tags.kind(tag) != Tags.RIPPLE
                    && (arrivals.has(index, Lane.of(mode, RISE)) || arrivals.has(index, Lane.of(mode, FALL)))) {
                return true;
            }
        }
        return false;
    }

    private void lookBack(int start) {
        reached.clear();
        reached.add(start);
        for (int index = 0; index < reached.size(); index++) {
            int pin = reached.get(index);
            if (isBlocked(pin)) {
                continue;
            }
            if (netlist.isDriver(pin)) {
                lookBackThroughCell(pin);
                continue;
            }
            scratch.clear();
            graph.addDrivers(pin, scratch);
            scratch.forEach(vertex -> reached.add(graph.pin(vertex)));
            if (scratch.isEmpty()) {
                int box = blackBoxPin(netlist.net(pin));
                note(box == NONE ? Cause.UNDRIVEN : Cause.BLACK_BOX, box == NONE ? pin : box);
            }
        }
    }

    private boolean isBlocked(int pin) {
        Refiner refiner = timer.propagation().refiner();
        Cause cause = timer.topology().constants().isConstant(pin)
                ? Cause.CONSTANT
                : timer.constraints().disabledPins.has(pin)
                        ? Cause.DISABLED
                        : refiner != null && !refiner.canMake(pin, RISE) && !refiner.canMake(pin, FALL)
                                ? Cause.RULED_OUT
                                : null;
        if (cause != null) {
            note(cause, pin);
        }
        return cause != null;
    }

    private int blackBoxPin(int net) {
        for (int sink = net == NONE ? NONE : netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            if (netlist.cellPin(sink).direction() == Direction.UNKNOWN) {
                return sink;
            }
        }
        return NONE;
    }

    private void lookBackThroughCell(int output) {
        int vertex = graph.vertex(output);
        Stage live = graph.stage(vertex);
        Wiring wiring = graph.wiring(netlist.instance(output));
        int index = live.slot() - wiring.sinkCount();
        Edge[] edges = live.cell().whole().stages()[index].edges();
        if (edges.length == 0) {
            note(netlist.isPort(netlist.instance(output)) ? Cause.NO_INPUT_DELAY : Cause.BLACK_BOX, output);
        }
        for (Edge edge : edges) {
            int input = graph.firstInput(vertex) + edge.slot();
            if (edge.role() == Edge.Role.LATCH_DATA || isBlocked(input)) {
                continue;
            }
            if (!live.waitsFor(edge.slot())) {
                note(wiring.stages()[index].waitsFor(edge.slot()) ? Cause.LOOP : Cause.DISABLED, input);
            } else if (edge.role() == Edge.Role.LAUNCH) {
                note(Cause.NO_CLOCK, input);
            } else {
                reached.add(input);
            }
        }
    }

    private void lookAhead(int start) {
        reached.clear();
        reached.add(start);
        for (int index = 0; index < reached.size(); index++) {
            int pin = reached.get(index);
            if (isBlocked(pin)) {
                continue;
            }
            if (netlist.isDriver(pin)) {
                for (int sink = graph.firstSink(graph.vertex(pin)); sink != NONE; sink = netlist.next(sink)) {
                    reached.add(sink);
                }
                if (graph.mayFeedOwnCell(graph.vertex(pin))) {
                    lookAheadThroughCell(pin);
                }
            } else if (isEndpoint(pin, mode)) {
                lookAtEnd(pin, true);
            } else {
                lookAheadThroughCell(pin);
            }
        }
        if (found.isEmpty()) {
            note(Cause.NO_CHECK, start);
        }
    }

    private void lookAheadThroughCell(int input) {
        int instance = netlist.instance(input);
        Wiring wiring = graph.wiring(instance);
        if (netlist.cell(instance).kind() == Cell.Kind.BLACK_BOX) {
            note(Cause.BLACK_BOX, input);
        }
        for (int index = 0; index < wiring.stages().length; index++) {
            int output = netlist.firstPin(instance) + wiring.sinkCount() + index;
            if (graph.stage(graph.vertex(output)).waitsFor(netlist.slot(input))) {
                reached.add(output);
            } else if (wiring.model().whole().stages()[index].waitsFor(netlist.slot(input)) && !isBlocked(output)) {
                note(wiring.stages()[index].waitsFor(netlist.slot(input)) ? Cause.LOOP : Cause.DISABLED, input);
            }
        }
    }

    private void lookAtEnd(int pin, boolean timed) {
        IntList capturing = new IntArrayList();
        boolean port = netlist.isPort(netlist.instance(pin));
        for (PortDelay delay : timer.constraints().outputDelays.getOr(pin, List.of())) {
            if (delay.clock() >= 0
                    && (delay.delays().has(Lane.of(mode, RISE))
                            || delay.delays().has(Lane.of(mode, FALL)))) {
                capturing.add(Clocks.phase(delay.clock(), delay.clockEdge()));
            }
        }
        IntList clockPins = port ? IntList.of() : clockPins(pin, mode, false);
        for (int clockPin : clockPins.toIntArray()) {
            timer.propagation().signals().atPin(clockPin, arrivals);
            IntStream.range(0, arrivals.size())
                    .map(arrivals::tag)
                    .filter(tags::isClock)
                    .map(tags::phase)
                    .forEach(capturing::add);
        }
        if (capturing.isEmpty() && (port || !clockPins.isEmpty())) {
            note(port ? Cause.NO_OUTPUT_DELAY : Cause.NO_CLOCK, port ? pin : clockPins.getInt(0));
        } else if (capturing.isEmpty()
                && timed
                && !isBlocked(clockPins(pin, mode, true).getInt(0))) {
            note(Cause.DISABLED, pin);
        } else if (!capturing.isEmpty() && timed && isTimed(pin)) {
            noteWhatParts(pin, capturing, port);
        }
    }

    private void noteWhatParts(int pin, IntList capturing, boolean port) {
        for (int index = 0; index < arrivals.size(); index++) {
            int launch = tags.phase(arrivals.tag(index));
            if (tags.endPin(arrivals.tag(index)) != NONE) {
                note(Cause.DELAY_LIMIT, tags.endPin(arrivals.tag(index)));
            } else if (launch == Clocks.TIME_ZERO && !port) {
                note(Cause.UNCLOCKED_INPUT, pin);
            } else if (launch != Clocks.UNCLOCKED && tags.kind(arrivals.tag(index)) != Tags.RIPPLE) {
                boolean related =
                        capturing.intStream().anyMatch(capture -> timer.checks().areRelated(launch, capture));
                note(related ? Cause.FALSE_PATH : Cause.CLOCK_GROUPS, pin);
            }
        }
    }

    private IntList clockPins(int pin, int mode, boolean evenIfDead) {
        Wiring wiring = graph.wiring(netlist.instance(pin));
        IntList pins = new IntArrayList(0);
        for (CheckArc check : (evenIfDead ? wiring.model().whole() : wiring).checks(netlist.slot(pin))) {
            if (check.mode() == mode) {
                pins.add(pin - netlist.slot(pin) + check.clockSlot());
            }
        }
        return pins;
    }
}
