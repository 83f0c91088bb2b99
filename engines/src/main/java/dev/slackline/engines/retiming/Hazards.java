package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.constraints.PortDelay;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Clocks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Finds the registers that their surroundings hold in place. Each hazard taints the gates before or after it, as far as
 * the nearest registers. Once those stay, the gates between cannot be crossed either.
 */
final class Hazards {
    /** Between the stages of a synchroniser. More gates than this are logic. */
    private static final int MOST_HOLD_BUFFERS = 2;

    private final Timer timer;
    private final Logic logic;
    private final Netlist netlist;
    private final Domain domain;
    private final Map<Reason, IntList> before = new EnumMap<>(Reason.class);
    private final Map<Reason, IntList> after = new EnumMap<>(Reason.class);

    /** Takes the gates on combinational loops. */
    Hazards(Timer timer, Logic logic, Domain domain, BitSet looped) {
        this.timer = timer;
        this.logic = logic;
        this.domain = domain;
        netlist = logic.netlist();
        logic.where(instance -> true).stream().forEach(this::examine);
        looped.stream().forEach(gate -> around(gate, Reason.LOOP));
        timer.constraints().exceptions.all().values().stream()
                .filter(PathException::setup)
                .forEach(this::examine);
        Arrays.stream(timer.rules().clocks().sources()).forEach(source -> taint(after, source, Reason.CROSSING));
    }

    /** Visits instances with their reasons, in the order of the reasons. Not all are registers. */
    void forEach(BiConsumer<Integer, Reason> visit) {
        for (Reason reason : Reason.values()) {
            reach(before.getOrDefault(reason, IntList.of()), false, reason).stream()
                    .forEach(instance -> visit.accept(instance, reason));
            reach(after.getOrDefault(reason, IntList.of()), true, reason).stream()
                    .forEach(instance -> visit.accept(instance, reason));
        }
    }

    private void examine(int instance) {
        Cell cell = netlist.cell(instance);
        boolean shares = logic.outputs(instance).anyMatch(this::sharesNet);
        if (shares) {
            around(instance, Reason.THREE_STATE);
            logic.outputs(instance).forEach(output -> taint(before, output, Reason.THREE_STATE));
        }
        if (netlist.isPort(instance)) {
            netlist.pins(instance).forEach(this::examinePort);
        } else if (cell.kind().isRegister() || cell.kind() == Cell.Kind.CLOCK_GATE) {
            examineSequential(instance);
        } else if (!logic.isGate(instance)) {
            around(instance, shares ? Reason.THREE_STATE : Reason.BLACK_BOX);
        } else {
            Graph graph = timer.topology().graph();
            logic.inputs(instance)
                    .filter(pin -> logic.outputs(instance)
                            .mapToObj(output -> graph.stage(graph.vertex(output)))
                            .flatMap(stage -> Arrays.stream(stage.edges()))
                            .noneMatch(edge -> edge.slot() == netlist.slot(pin) && edge.carriesArrivals()))
                    .forEach(pin -> taint(before, pin, Reason.UNTIMED));
        }
    }

    private boolean sharesNet(int output) {
        return netlist.cellPin(output).threeState() != null
                || netlist.twin(output) != NONE
                || (netlist.net(output) != NONE && logic.driver(output) == NONE);
    }

    private void examinePort(int pin) {
        boolean input = netlist.isDriver(pin);
        List<PortDelay> delays =
                (input ? timer.constraints().inputDelays : timer.constraints().outputDelays).getOr(pin, List.of());
        if (delays.stream().anyMatch(delay -> delay.clock() >= 0 && isForeign(delay.clock()))) {
            taint(input ? after : before, pin, Reason.CROSSING);
        } else if (input ? delays.isEmpty() && !timer.topology().constants().isConstant(pin) : lacksSlack(pin)) {
            taint(input ? after : before, pin, Reason.UNTIMED);
        }
    }

    /** A virtual clock of the same period is the usual way to time ports against the real one. */
    private boolean isForeign(int id) {
        Clock clock = requireNonNull(timer.constraints().clocks.get(id));
        return id != domain.clock().id()
                && !(clock.sources().isEmpty()
                        && clock.period() == domain.clock().period()
                        && timer.checks().areRelated(Clocks.phase(id, RISE), domain.phase()));
    }

    private boolean lacksSlack(int pin) {
        return Double.isNaN(timer.slacks().of(pin, LATE));
    }

    private void examineSequential(int instance) {
        Cell cell = netlist.cell(instance);
        IntSet clocks = new IntOpenHashSet();
        logic.inputs(instance).forEach(pin -> {
            String name = netlist.cellPin(pin).name();
            boolean data = cell.kind().isRegister()
                    && cell.arcs().stream()
                            .anyMatch(arc -> arc.to().equals(name)
                                    && (arc.type() == Arc.Type.SETUP_RISING || arc.type() == Arc.Type.SETUP_FALLING));
            if (!data) {
                clocks.addAll(Domain.clocksAt(timer, pin));
                taint(before, pin, Reason.CONTROL);
            } else if (lacksSlack(pin)) {
                taint(before, pin, Reason.UNTIMED);
            }
        });
        if (!clocks.equals(IntSet.of(domain.clock().id()))) {
            around(instance, Reason.CROSSING);
        }
    }

    /** Where an exception lists both ends of its paths, those stay for being named, and nothing else is on them. */
    private void examine(PathException exception) {
        IntList pins = new IntArrayList();
        for (PathException.Points points : exception.points()) {
            points.nets()
                    .intStream()
                    .map(netlist::firstDriver)
                    .filter(pin -> pin != NONE)
                    .forEach(pins::add);
            pins.addAll(points.pins());
        }
        boolean anyStart =
                exception.from() == null || !exception.from().clocks().isEmpty();
        boolean anyEnd = exception.to() == null || !exception.to().clocks().isEmpty();
        pins.forEach(pin -> {
            if (anyStart) {
                taint(before, pin, Reason.EXCEPTION);
            }
            if (anyEnd) {
                (netlist.isDriver(pin) ? IntStream.of(pin) : logic.outputs(netlist.instance(pin)))
                        .forEach(output -> taint(after, output, Reason.EXCEPTION));
            }
        });
    }

    /** A black box's pin may have no direction, and then drives a net that nothing else does. */
    private void around(int instance, Reason reason) {
        netlist.pins(instance)
                .forEach(
                        pin -> taint(netlist.isDriver(pin) || logic.driver(pin) == NONE ? after : before, pin, reason));
    }

    private void taint(Map<Reason, IntList> side, int pin, Reason reason) {
        if (netlist.net(pin) != NONE) {
            side.computeIfAbsent(reason, key -> new IntArrayList()).add(pin);
        }
    }

    /** The instances at the far side of the gates on these pins' nets. */
    private BitSet reach(IntList seeds, boolean forward, Reason reason) {
        BitSet nets = new BitSet();
        BitSet found = new BitSet();
        IntArrayList stack = new IntArrayList(seeds);
        while (!stack.isEmpty()) {
            int from = stack.popInt();
            if (netlist.net(from) == NONE || nets.get(netlist.net(from))) {
                continue;
            }
            nets.set(netlist.net(from));
            (forward ? logic.sinks(from) : logic.drivers(from)).forEach(pin -> {
                int instance = netlist.instance(pin);
                if (netlist.cell(instance).kind() == Cell.Kind.COMBINATIONAL) {
                    (forward ? logic.outputs(instance) : logic.inputs(instance)).forEach(stack::add);
                } else if (logic.isFlop(instance) && pin != logic.clockPin(instance)) {
                    found.set(instance);
                }
            });
        }
        if (forward && (reason == Reason.CROSSING || reason == Reason.UNTIMED || reason == Reason.EXCEPTION)) {
            addLaterStages(found);
        }
        return found;
    }

    /** Such a signal may be asynchronous, and then the registers straight after the first give it time to settle. */
    private void addLaterStages(BitSet registers) {
        IntArrayList stack = IntArrayList.toList(registers.stream());
        while (!stack.isEmpty()) {
            int[] stages = {stack.popInt()};
            for (int passed = 0; passed <= MOST_HOLD_BUFFERS; passed++) {
                int[] sinks = Arrays.stream(stages)
                        .flatMap(logic::outputs)
                        .flatMap(logic::sinks)
                        .toArray();
                for (int sink : sinks) {
                    int instance = netlist.instance(sink);
                    if (logic.isFlop(instance) && sink == logic.dataPin(instance) && !registers.get(instance)) {
                        registers.set(instance);
                        stack.add(instance);
                    }
                }
                stages = Arrays.stream(sinks)
                        .map(netlist::instance)
                        .filter(instance ->
                                logic.isGate(instance) && netlist.cell(instance).sinkCount() == 1)
                        .toArray();
            }
        }
    }
}
