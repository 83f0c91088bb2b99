package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Lane;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Which paths through the victim can still make an endpoint late: the search's frontier and its check for a way out,
 * both with time. A node is <em>live</em> if the latest that such a path can reach it is after the time that it must.
 * It works on a copy of the timer's windows, since those of an earlier state still hold, and cost nothing to keep.
 */
final class LatePaths {
    /** The timer's windows by node, its delays by arc, and its required times by end, at the end's node. Never changed. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Reading(
            double[] earliest,
            double[] latest,
            double[] delays,
            double[] required,
            double aggressorEarliest,
            double aggressorLatest) {}

    /** In ps: twice the rounding of a slack. */
    private static final double TOLERANCE = 2e-3;

    private static final double NEVER = Double.NEGATIVE_INFINITY;

    private final Timer timer;
    private final Refinement refinement;
    private final Fault fault;
    private final PathGraph paths;
    /** By node, like the next three. */
    private final double[] needs;

    private final double[] reaches;
    private final int[] bestArcs;
    private final boolean[] live;
    private Reading reading;
    private int bestEnd;

    LatePaths(Timer timer, Refinement refinement, Fault fault, PathGraph paths) {
        this.timer = timer;
        this.refinement = refinement;
        this.fault = fault;
        this.paths = paths;
        needs = new double[paths.size()];
        reaches = new double[paths.size()];
        bestArcs = new int[paths.size()];
        live = new boolean[paths.size()];
        reading = read(node -> true);
    }

    Reading reading() {
        return reading;
    }

    /** Goes back to the windows of an earlier state. */
    void restore(Reading earlier) {
        reading = earlier;
    }

    /** Takes the timer's windows as they are now, with the fault in place. Nodes that were dead stay so. */
    void readTimer() {
        reading = read(node -> live[node]);
    }

    private Reading read(IntPredicate wanted) {
        timer.update();
        Graph graph = timer.topology().graph();
        int aggressor = graph.vertex(fault.aggressor());
        Reading now = new Reading(
                new double[paths.size()],
                new double[paths.size()],
                new double[paths.tails.length],
                new double[paths.ends.size()],
                Windows.early(timer, aggressor, fault.aggressorEdge()),
                Windows.late(timer, aggressor, fault.aggressorEdge()));
        for (int node = 0; node < paths.size(); node++) {
            if (!wanted.test(node)) {
                now.latest[node] = NEVER;
                continue;
            }
            int vertex = paths.vertex(node);
            now.earliest[node] = Windows.early(timer, vertex, paths.edge(node));
            now.latest[node] = Windows.late(timer, vertex, paths.edge(node));
            for (int arc = paths.firstArcs[node]; arc < paths.firstArcs[node + 1]; arc++) {
                now.delays[arc] = timer.propagation()
                                .delays()
                                .stageDelay(
                                        graph.firstEdge(vertex) + paths.edgeIndices[arc],
                                        Lane.of(LATE, paths.edge(node)))
                        + (node == paths.victim ? fault.delay() : 0);
            }
        }
        Arrays.setAll(
                now.required,
                end -> wanted.test(paths.ends.get(end).node()) ? requiredAt(end) : Double.POSITIVE_INFINITY);
        return now;
    }

    private double requiredAt(int index) {
        PathGraph.End end = paths.ends.get(index);
        double[] least = {Double.POSITIVE_INFINITY};
        int lane = Lane.of(LATE, paths.edge(end.node()));
        if (timer.slacks().of(end.pin(), LATE) < 0) {
            timer.checks().forEach(end.pin(), check -> {
                if (check.isSetup() && check.lane == lane && check.slack() < 0) {
                    least[0] = Math.min(least[0], Windows.launch(timer, check.dataTag) + check.arrival + check.slack());
                }
            });
        }
        return least[0] - timer.propagation().slews().wireDelay(end.pin(), lane);
    }

    /** Whether the two edges can still come within the skew. */
    boolean canMeet() {
        return reading.earliest[paths.victim] - fault.delay() <= reading.aggressorLatest + fault.skew() + TOLERANCE
                && reading.latest[paths.victim] - fault.delay() >= reading.aggressorEarliest - fault.skew() - TOLERANCE;
    }

    /** Finds the live nodes under the logic values as they are, and returns whether there are any. */
    boolean evaluate() {
        findNeeds();
        findReaches();
        Arrays.fill(live, false);
        bestEnd = NONE;
        for (int end = 0; end < reading.required.length; end++) {
            if (isLiveEnd(end)) {
                live[paths.ends.get(end).node()] = true;
                bestEnd = bestEnd == NONE || lateness(end) > lateness(bestEnd) ? end : bestEnd;
            }
        }
        for (int node = paths.size() - 1; node >= 0; node--) {
            for (int arc = paths.firstArcs[node]; live[node] && arc < paths.firstArcs[node + 1]; arc++) {
                live[paths.tails[arc]] |= isLiveArc(arc, node);
            }
        }
        return bestEnd != NONE;
    }

    private void findNeeds() {
        Arrays.fill(needs, Double.POSITIVE_INFINITY);
        for (int end = 0; end < reading.required.length; end++) {
            int node = paths.ends.get(end).node();
            needs[node] = Math.min(needs[node], reading.required[end] - TOLERANCE);
        }
        for (int node = paths.size() - 1; node >= 0; node--) {
            // An input that is done before its output can switch is not what makes it switch.
            double need = Math.max(needs[node], reading.earliest[node] - TOLERANCE);
            need = node == paths.victim
                    ? Math.max(need, reading.aggressorEarliest - fault.skew() + fault.delay() - TOLERANCE)
                    : need;
            needs[node] = reading.latest[node] > need && canMake(paths.pin(node), paths.edge(node))
                    ? need
                    : Double.POSITIVE_INFINITY;
            for (int arc = paths.firstArcs[node];
                    needs[node] < Double.POSITIVE_INFINITY && arc < paths.firstArcs[node + 1];
                    arc++) {
                needs[paths.tails[arc]] = Math.min(needs[paths.tails[arc]], needs[node] - reading.delays[arc]);
            }
        }
    }

    private void findReaches() {
        for (int node = 0; node < paths.size(); node++) {
            double reach = paths.starts.get(node) ? reading.latest[node] : NEVER;
            bestArcs[node] = NONE;
            for (int arc = paths.firstArcs[node];
                    needs[node] < Double.POSITIVE_INFINITY && arc < paths.firstArcs[node + 1];
                    arc++) {
                if (reaches[paths.tails[arc]] + reading.delays[arc] > reach) {
                    reach = reaches[paths.tails[arc]] + reading.delays[arc];
                    bestArcs[node] = arc;
                }
            }
            reach = Math.min(reach, reading.latest[node]);
            reach = node == paths.victim
                    ? Math.min(reach, reading.aggressorLatest + fault.skew() + fault.delay() + TOLERANCE)
                    : reach;
            reaches[node] = reach > needs[node] ? reach : NEVER;
        }
    }

    boolean canMake(int pin, int edge) {
        int end = edge == RISE ? 1 : 0;
        return refinement.value(pin, 0) != end && refinement.value(pin, 1) != 1 - end;
    }

    private double lateness(int end) {
        return reaches[paths.ends.get(end).node()] - reading.required[end];
    }

    boolean isLiveEnd(int end) {
        return lateness(end) > -TOLERANCE;
    }

    private boolean isLiveArc(int arc, int head) {
        return reaches[paths.tails[arc]] + reading.delays[arc] > needs[head];
    }

    boolean isLive(int node) {
        return live[node];
    }

    /** Visits the nodes that every live path passes, which therefore must switch. No live arc leaps over those. */
    void forEachDominator(IntConsumer visit) {
        int leapsBackTo = paths.size();
        for (int end = 0; end < reading.required.length; end++) {
            leapsBackTo =
                    isLiveEnd(end) ? Math.min(leapsBackTo, paths.ends.get(end).node()) : leapsBackTo;
        }
        for (int node = paths.size() - 1; node >= 0 && leapsBackTo >= 0; node--) {
            if (!live[node]) {
                continue;
            }
            if (leapsBackTo == node) {
                visit.accept(node);
            }
            leapsBackTo = paths.starts.get(node) ? NONE : leapsBackTo;
            for (int arc = paths.firstArcs[node]; arc < paths.firstArcs[node + 1]; arc++) {
                leapsBackTo = isLiveArc(arc, node) ? Math.min(leapsBackTo, paths.tails[arc]) : leapsBackTo;
            }
        }
    }

    /** The last node of the latest live path. */
    int lastNode() {
        return paths.ends.get(bestEnd).node();
    }

    /** The arc by which the latest live path reaches a node, or {@link Netlist#NONE} at its start. */
    int bestArc(int node) {
        return bestArcs[node];
    }
}
