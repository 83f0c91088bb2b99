package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.retiming.RetimingGraph.Wire;
import dev.slackline.engines.retiming.Signal.Stop;
import dev.slackline.engines.timing.Timer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A design as it stands, numbered for the graph algorithms in the order of its names. Each gate is a vertex, and so is
 * each pin of an opaque instance.
 */
final class SynchronousCircuit {
    private final Survey survey;
    private final Netlist netlist;
    private final int[] vertexOfPin;

    /** By vertex: the opaque pin, or a gate's first. */
    private final IntList pins = new IntArrayList();

    private final List<Signal> signals = new ArrayList<>();
    private final List<Wire> wires = new ArrayList<>();
    private final BitSet pinned = new BitSet();

    SynchronousCircuit(Timer timer, Survey survey) {
        this.survey = survey;
        Logic logic = survey.logic();
        netlist = logic.netlist();
        vertexOfPin = new int[netlist.pinLimit()];
        int[] instances = logic.instances();
        for (int instance : instances) {
            if (!survey.isFreeRegister(instance)) {
                number(instance);
                logic.outputs(instance)
                        .filter(pin -> logic.driver(pin) == pin)
                        .forEach(pin -> signals.add(Signal.from(survey, pin)));
            }
        }
        WireTimes times = new WireTimes(
                timer,
                survey,
                Arrays.stream(instances).filter(survey::isFreeRegister).toArray());

        for (int index = 0; index < signals.size(); index++) {
            Signal signal = signals.get(index);
            int from = vertexOfPin[signal.driver()];
            WireTimes.OfSignal own = times.of(signal);
            for (Stop tap : signal.taps()) {
                wires.add(own.wire(index, from, vertexOfPin[tap.id()], tap));
            }
            if (hasRivalNets(signal)) {
                pinned.set(from);
                signal.taps().forEach(tap -> pinned.set(vertexOfPin[tap.id()]));
            }
        }
        BitSet near = nearRegisters();
        wires.replaceAll(wire -> near.get(wire.to()) || (near.get(wire.from()) && isEndpoint(wire.to()))
                ? wire
                : times.apart(wire, isEndpoint(wire.to()) ? pins.getInt(wire.to()) : NONE));
    }

    private boolean isEndpoint(int vertex) {
        return survey.isOpaque(instance(vertex));
    }

    /** The vertices after a free register, and those before them or before one. No register can reach any other. */
    private BitSet nearRegisters() {
        RetimingGraph graph = new RetimingGraph(pins.size(), wires);
        BitSet near = new BitSet();
        wires.stream().filter(wire -> wire.registers() > 0).forEach(wire -> near.set(wire.to()));
        IntList order = LongestPaths.of(graph).order();
        for (int index = 0; index < order.size(); index++) {
            if (near.get(order.getInt(index))) {
                graph.outputs(order.getInt(index)).forEach(wire -> near.set(wire.to()));
            }
        }
        wires.stream().filter(wire -> wire.registers() > 0).forEach(wire -> near.set(wire.from()));
        for (int index = order.size() - 1; index >= 0; index--) {
            if (near.get(order.getInt(index))) {
                graph.inputs(order.getInt(index)).forEach(wire -> near.set(wire.from()));
            }
        }
        return near;
    }

    private void number(int instance) {
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
            if (pin == netlist.firstPin(instance) || survey.isOpaque(instance)) {
                pinned.set(pins.size(), survey.isPinned(instance));
                pins.add(pin);
            }
            vertexOfPin[pin] = pins.size() - 1;
        }
    }

    /** Whether two nets with the same values each have a pin that cannot leave it. Such a signal is not rebuilt. */
    boolean hasRivalNets(Signal signal) {
        Map<Stop, Integer> held = new HashMap<>();
        return signal.taps().stream().filter(tap -> keepsItsNet(tap.id())).anyMatch(tap -> {
            int net = netlist.net(tap.id());
            return held.computeIfAbsent(new Stop(0, tap.age(), tap.inverted()), key -> net) != net;
        });
    }

    boolean keepsItsNet(int sink) {
        return netlist.isPort(netlist.instance(sink)) || survey.isUntouchable(netlist.instance(sink));
    }

    /** A new one, which the caller may confine further. */
    RetimingGraph graph() {
        RetimingGraph graph = new RetimingGraph(pins.size(), wires);
        pinned.stream().forEach(vertex -> graph.confine(vertex, 0, 0));
        return graph;
    }

    List<Signal> signals() {
        return signals;
    }

    /** Takes a pin of anything but a free register. */
    int vertex(int pin) {
        return vertexOfPin[pin];
    }

    int instance(int vertex) {
        return netlist.instance(pins.getInt(vertex));
    }
}
