package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.retiming.RetimingGraph.Wire;
import dev.slackline.engines.retiming.Signal.Stop;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.tag.Bundle;
import dev.slackline.engines.timing.tag.Clocks;
import dev.slackline.engines.timing.tag.Tags;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Reads the graph's delays from the timer. With nothing moved they add up to the timer's own arrivals. What a wire would
 * take with a register that it lacks, or without those that it has, is estimated from the tables and the load.
 */
final class WireTimes {
    private static final double UNTIMED = Double.NEGATIVE_INFINITY;

    private final Timer timer;
    private final Survey survey;
    private final Logic logic;
    private final Netlist netlist;
    private final Graph graph;
    private final Slacks slacks;
    private final Bundle bundle = new Bundle();
    private final double period;
    private final double latency;

    /** The mean of the free registers', with the clock's uncertainty. */
    private final double setup;

    WireTimes(Timer timer, Survey survey, int[] freeRegisters) {
        this.timer = timer;
        this.survey = survey;
        logic = survey.logic();
        netlist = logic.netlist();
        graph = timer.topology().graph();
        slacks = timer.slacks();
        period = survey.domain().clock().period();
        latency = mean(Arrays.stream(freeRegisters).map(logic::clockPin), this::clockArrival);
        setup = mean(Arrays.stream(freeRegisters).map(logic::dataPin), this::need);
    }

    private static double mean(IntStream pins, IntToDoubleFunction time) {
        return pins.mapToDouble(time).filter(Double::isFinite).average().orElse(0);
    }

    private double clockArrival(int pin) {
        timer.propagation().signals().atPin(pin, bundle);
        double latest = UNTIMED;
        for (int index = 0; index < bundle.size(); index++) {
            int tag = bundle.tag(index);
            if (timer.rules().tags().isClock(tag)
                    && timer.rules().tags().phase(tag) == survey.domain().phase()) {
                latest = Math.max(
                        latest, bundle.time(index, Lane.of(LATE, survey.domain().falling() ? FALL : RISE)));
            }
        }
        return latest;
    }

    /** Of data, from the last clock edge at the free registers. */
    private double arrival(int pin, int edge) {
        timer.propagation().signals().atPin(pin, bundle);
        Tags tags = timer.rules().tags();
        Clocks clocks = timer.rules().clocks();
        double latest = UNTIMED;
        for (int index = 0; index < bundle.size(); index++) {
            int tag = bundle.tag(index);
            if (tags.kind(tag) == Tags.DATA && tags.phase(tag) >= 0) {
                double after = clocks.time(tags.phase(tag))
                        - clocks.time(survey.domain().phase());
                after -= period * Math.floor(after / period);
                latest = Math.max(latest, after + bundle.time(index, Lane.of(LATE, edge)) - latency);
            }
        }
        return latest;
    }

    private double arrival(int pin) {
        return Math.max(arrival(pin, RISE), arrival(pin, FALL));
    }

    /** How long before the next clock edge an endpoint must have its data. */
    private double need(int endpoint) {
        return period - slacks.of(endpoint, LATE) - arrival(endpoint);
    }

    /** From the later edge at a sink to the latest that it causes at its vertex. */
    private double onward(int sink) {
        int instance = netlist.instance(sink);
        if (survey.isOpaque(instance)) {
            return Double.isFinite(need(sink)) ? Math.max(0, need(sink) - setup) : UNTIMED;
        }
        double[] arrivals = {arrival(sink, RISE), arrival(sink, FALL)};
        double latest = UNTIMED;
        for (int output : logic.outputs(instance).toArray()) {
            int vertex = graph.vertex(output);
            Edge[] edges = graph.stage(vertex).edges();
            for (int index = 0; index < edges.length; index++) {
                Edge edge = edges[index];
                for (int turn = RISE;
                        edge.slot() == netlist.slot(sink) && edge.carriesArrivals() && turn <= FALL;
                        turn++) {
                    int lane = Lane.of(LATE, turn);
                    latest = Math.max(
                            latest,
                            arrivals[Lane.edge(edge.inputLane(lane))]
                                    + timer.propagation().delays().cellDelay(vertex, index, lane, false));
                }
            }
        }
        return latest == UNTIMED ? UNTIMED : Math.max(0, latest - Math.max(arrivals[RISE], arrivals[FALL]));
    }

    private double load(int driver) {
        return timer.wires().load(graph.vertex(driver), Lane.of(LATE, RISE));
    }

    /**
     * A wire of logic that no free register is near. Its paths may have many cycles, or a slower clock, so they count only
     * by the slack at an endpoint. Takes that, or {@link Netlist#NONE} for a wire to a gate.
     */
    Wire apart(Wire wire, int endpoint) {
        double slack = endpoint == NONE ? Double.NaN : slacks.of(endpoint, LATE);
        double time = Double.isFinite(slack) ? Math.max(0, period - setup - slack) : UNTIMED;
        return new Wire(wire.from(), wire.to(), wire.signal(), 0, time, time);
    }

    OfSignal of(Signal signal) {
        return new OfSignal(signal);
    }

    /** The times that a signal's wires share. */
    final class OfSignal {
        private final Signal signal;
        private final double origin;
        private final double load;
        private final double launch;

        private OfSignal(Signal signal) {
            this.signal = signal;
            int instance = netlist.instance(signal.driver());
            origin = survey.isOpaque(instance)
                    ? 0
                    : Math.max(
                            0,
                            logic.outputs(instance)
                                    .mapToDouble(WireTimes.this::arrival)
                                    .max()
                                    .orElse(0));
            load = signal.nets().stream()
                            .mapToDouble(net -> load(netlist.firstDriver(net.id())))
                            .sum()
                    - signal.registers().stream()
                            .mapToDouble(register ->
                                    timer.wires().pinCapacitance(logic.dataPin(register.id()), Lane.of(LATE, RISE)))
                            .sum();
            launch = survey.cells().delay(survey.cells().register(load), load);
        }

        Wire wire(int index, int from, int to, Stop tap) {
            double onward = onward(tap.id());
            if (tap.age() == 0) {
                return new Wire(from, to, index, 0, arrival(tap.id()) - origin + onward, launch + onward);
            }
            NewCells cells = survey.cells();
            Cell driver = netlist.cell(netlist.instance(signal.driver()));
            double direct = arrival(signal.driver())
                    - origin
                    + cells.delay(driver, load)
                    - cells.delay(driver, load(signal.driver()))
                    + (tap.inverted() ? cells.delay(cells.inverter(load), load) : 0);
            return new Wire(from, to, index, tap.age(), direct + onward, arrival(tap.id()) + onward);
        }
    }
}
