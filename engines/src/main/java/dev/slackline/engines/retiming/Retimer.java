package dev.slackline.engines.retiming;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.report.PinTiming;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes retiming steps on a job's design, within what is safe, and keeps count of how far each gate has been crossed. */
final class Retimer {
    private static final int MOST_RETRIES = 4;

    /** A point to return to. */
    record Mark(long position, Map<String, Integer> lags) {}

    /** Chooses lags on a graph, which it may confine further. */
    interface Plan {
        Optional<int[]> lags(RetimingGraph graph);
    }

    private final Analysis analysis;
    private final Netlist netlist;
    private final Survey survey;
    private final Workshop workshop;
    private final Violations violations;
    private final int warmUp;

    /** By gate, since the job began. Names outlast the undoing of a step, as ids do not. */
    private Map<String, Integer> lags = Map.of();

    /** The gates whose crossing broke a rule. */
    private final Set<String> blamed = new HashSet<>();

    /** Takes how many registers may move forward across a gate that feeds state. */
    Retimer(Analysis analysis, Survey survey, @Nullable Floor floor, int warmUp) {
        this.analysis = analysis;
        this.survey = survey;
        this.warmUp = warmUp;
        netlist = analysis.design().netlist();
        workshop = new Workshop(analysis.design(), survey, floor);
        violations = new Violations(analysis);
    }

    Mark mark() {
        return new Mark(analysis.design().journal().position(), lags);
    }

    void undoTo(Mark mark) {
        analysis.design().journal().undoTo(mark.position());
        lags = mark.lags();
    }

    /** The worst setup slack of all corners. */
    double slack() {
        return analysis.corners().slacks().worst(LATE);
    }

    /** The least that the registers' clock could have, if every path took a cycle of it. */
    double period() {
        return survey.domain().clock().period() - slack();
    }

    int registers() {
        return survey.logic()
                .where(instance -> netlist.cell(instance).kind().isRegister())
                .cardinality();
    }

    boolean breaksRules() {
        return !violations.fresh().isEmpty();
    }

    /** Those that are not 0. */
    Map<String, Integer> lags() {
        return lags;
    }

    Set<String> blamed() {
        return blamed;
    }

    /** The most registers that have moved forward across a gate which feeds state. */
    int warmUpNeeded() {
        return -survey.feedingState().stream()
                .filter(survey::isGate)
                .map(gate -> Math.min(0, lags.getOrDefault(netlist.instanceName(gate), 0)))
                .min()
                .orElse(0);
    }

    /** It holds until the next edit, and again when that is undone. */
    SynchronousCircuit circuit() {
        return new SynchronousCircuit(analysis.corners().slowest(), survey);
    }

    RetimingGraph graph(SynchronousCircuit circuit) {
        return graph(circuit, warmUp);
    }

    /** As it would be with another warm-up allowed. */
    RetimingGraph graph(SynchronousCircuit circuit, int cycles) {
        RetimingGraph graph = circuit.graph();
        BitSet feedingState = survey.feedingState();
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            String name = netlist.instanceName(circuit.instance(vertex));
            if (blamed.contains(name)) {
                graph.confine(vertex, 0, 0);
            } else if (feedingState.get(circuit.instance(vertex))) {
                graph.confine(vertex, Math.min(0, -cycles - lags.getOrDefault(name, 0)), RetimingGraph.FAR);
            }
        }
        return graph;
    }

    /**
     * Retimes by a plan. If that breaks a hold check or a design rule, or leaves less than some setup slack, it plans
     * again with the gates to blame held still.
     *
     * @param merges whether registers that hold the same values become one
     * @return the lags that it took, or nothing if the design is as it was
     */
    Optional<int[]> step(SynchronousCircuit circuit, Plan plan, boolean merges, double leastSlack) {
        Mark start = mark();
        BitSet tooSlow = new BitSet();
        for (int tried = 0; tried <= MOST_RETRIES; tried++) {
            RetimingGraph graph = graph(circuit);
            tooSlow.stream().forEach(vertex -> graph.confine(vertex, 0, 0));
            Optional<int[]> planned = plan.lags(graph);
            if (planned.isEmpty() || !apply(circuit, planned.get(), merges) || mark().position() == start.position()) {
                break;
            }
            IntList broken = violations.fresh();
            if (broken.isEmpty() && slack() >= leastSlack) {
                return planned;
            }
            int[] moved = IntStream.range(0, graph.size())
                    .filter(vertex -> planned.get()[vertex] != 0)
                    .toArray();
            int held = blamed.size() + tooSlow.cardinality();
            BitSet near = gatesNear(broken);
            for (int vertex : moved) {
                int gate = circuit.instance(vertex);
                if (near.get(gate)) {
                    blamed.add(netlist.instanceName(gate));
                }
                if (slack() < leastSlack && hasLessSlack(gate, leastSlack)) {
                    tooSlow.set(vertex);
                }
            }
            undoTo(start);
            if (held == blamed.size() + tooSlow.cardinality()) {
                break;
            }
        }
        undoTo(start);
        return Optional.empty();
    }

    /** Unchecked. Returns false, with the design half changed, if a new cell finds no room. */
    boolean apply(SynchronousCircuit circuit, int[] step, boolean merges) {
        Map<String, Integer> sums = new HashMap<>(lags);
        for (int vertex = 0; vertex < step.length; vertex++) {
            if (step[vertex] != 0) {
                sums.merge(netlist.instanceName(circuit.instance(vertex)), step[vertex], Integer::sum);
            }
        }
        Optional<IntList> inverters = workshop.apply(circuit, step, merges);
        // An inverter stands for a register's inverted output, and has come as far forward as the gates that it feeds.
        inverters
                .orElse(IntList.of())
                .forEach(inverter -> sums.put(
                        netlist.instanceName(inverter),
                        survey.logic()
                                .outputs(inverter)
                                .flatMap(survey.logic()::sinks)
                                .map(netlist::instance)
                                .filter(survey::isGate)
                                .map(gate -> sums.getOrDefault(netlist.instanceName(gate), 0))
                                .reduce(0, Math::min)));
        sums.values().removeIf(lag -> lag == 0);
        lags = Map.copyOf(sums);
        return inverters.isPresent();
    }

    private boolean hasLessSlack(int gate, double limit) {
        List<Timer> timers = analysis.corners().timersForSlacks();
        return survey.logic()
                .outputs(gate)
                .anyMatch(pin -> PinTiming.of(timers, pin).worstSlack(LATE) < limit);
    }

    /** Those on the pins' instances' nets, or a row of free registers further. */
    private BitSet gatesNear(IntList pins) {
        Logic logic = survey.logic();
        BitSet near = new BitSet();
        BitSet opened = new BitSet();
        IntArrayList stack = IntArrayList.toList(pins.intStream().map(netlist::instance));
        IntPredicate carriesData =
                pin -> !logic.isFlop(netlist.instance(pin)) || pin != logic.clockPin(netlist.instance(pin));
        while (!stack.isEmpty()) {
            int instance = stack.popInt();
            if (!opened.get(instance)) {
                opened.set(instance);
                netlist.pins(instance)
                        .filter(carriesData)
                        .flatMap(pin -> IntStream.concat(logic.drivers(pin), logic.sinks(pin)))
                        .filter(carriesData)
                        .map(netlist::instance)
                        .forEach(other -> {
                            near.set(other);
                            if (survey.isFreeRegister(other)) {
                                stack.add(other);
                            }
                        });
            }
        }
        return near;
    }
}
