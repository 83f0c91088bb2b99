package dev.slackline.engines.atpg;

import java.util.BitSet;

import java.util.Arrays;
import dev.slackline.engines.timing.graph.Graph;
import java.util.function.IntConsumer;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;
import static dev.slackline.engines.design.Netlist.NONE;

/**
 * Which paths through the victim can still make an endpoint late: the search's frontier and its check for a way out,
 * both with time. A node is <em>live</em> if the latest that such a path can reach it is after the time that it must.
 * It works on a copy of the timer's windows, so that a search without refinement can keep the static ones.
 */
final class LatePaths {
    /** In ps: twice the rounding of a slack. */
    private static final double TOLERANCE = 2e-3;
    private static final double NEVER = Double.NEGATIVE_INFINITY;

    private final Timer timer;
    private final Refinement refinement;
    private final Fault fault;
    private final PathGraph paths;
    /** By node, like the next five. */
    private final double[] earliest;
    private final double[] latest;
    private final double[] needs;
    private final double[] reaches;
    private final int[] bestArcs;
    private final boolean[] live;
    /** By arc. */
    private final double[] delays;
    /** By end, at its node. */
    private final double[] required;
    private final BitSet excluded = new BitSet();
private double aggressorEarliest;
    private double aggressorLatest;
    private int bestEnd;

    LatePaths(Timer timer, Refinement refinement, Fault fault, PathGraph paths) {
        this.timer = timer;
        this.refinement = refinement;
        this.fault = fault;
        this.paths = paths;
        earliest = new double[paths.size()];
        latest = new double[paths.size()];
        needs = new double[paths.size()];
        reaches = new double[paths.size()];
        bestArcs = new int[paths.size()];
        live = new boolean[paths.size()];
        delays = new double[paths.tails.length];
        required = new double[paths.ends.size()];
        readTimer();
    }

    /** Has the next reading of the timer take a node as dead, whatever the timer has for it. */
void exclude(int node) { excluded.set(node); }

/** Takes the timer's windows as they are now, with the fault in place. */
    void readTimer() {
        timer.update();
        Graph graph = timer.topology().graph();
        for (int node = 0; node < paths.size(); node++) {
            if (excluded.get(node)) { latest[node] = NEVER; continue; }
int vertex = paths.vertex(node);
earliest[node] = Windows.early(timer, vertex, paths.edge(node));
            latest[node] = Windows.late(timer, vertex, paths.edge(node));
            for (int arc = paths.firstArcs[node]; arc < paths.firstArcs[node + 1]; arc++) {
                delays[arc] = timer.propagation().delays().stageDelay(graph.firstEdge(vertex) + paths.edgeIndices[arc], Lane.of(LATE, paths.edge(node)))
                        + (node == paths.victim ? fault.delay() : 0);
            }
        }
        Arrays.setAll(required, end -> excluded.get(paths.ends.get(end).node()) ? Double.POSITIVE_INFINITY : requiredAt(end));
excluded.clear();
        aggressorEarliest = Windows.early(timer, graph.vertex(fault.aggressor()), fault.aggressorEdge());
        aggressorLatest = Windows.late(timer, graph.vertex(fault.aggressor()), fault.aggressorEdge());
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
        return earliest[paths.victim] - fault.delay() <= aggressorLatest + fault.skew() + TOLERANCE
                && latest[paths.victim] - fault.delay() >= aggressorEarliest - fault.skew() - TOLERANCE;
    }

    /** Finds the live nodes under the logic values as they are, and returns whether there are any. */
    boolean evaluate() {
        findNeeds();
        findReaches();
        Arrays.fill(live, false);
        bestEnd = NONE;
        for (int end = 0; end < required.length; end++) {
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
        for (int end = 0; end < required.length; end++) {
            int node = paths.ends.get(end).node();
            needs[node] = Math.min(needs[node], required[end] - TOLERANCE);
        }
        for (int node = paths.size() - 1; node >= 0; node--) {
            // An input that is done before its output can switch is not what makes it switch.
            double need = Math.max(needs[node], earliest[node] - TOLERANCE);
            need = node == paths.victim ? Math.max(need, aggressorEarliest - fault.skew() + fault.delay() - TOLERANCE) : need;
            needs[node] = latest[node] > need && canMake(paths.pin(node), paths.edge(node)) ? need : Double.POSITIVE_INFINITY;
            for (int arc = paths.firstArcs[node]; needs[node] < Double.POSITIVE_INFINITY && arc < paths.firstArcs[node + 1]; arc++) {
                needs[paths.tails[arc]] = Math.min(needs[paths.tails[arc]], needs[node] - delays[arc]);
            }
        }
    }

    private void findReaches() {
        for (int node = 0; node < paths.size(); node++) {
            double reach = paths.starts.get(node) ? latest[node] : NEVER;
            bestArcs[node] = NONE;
            for (int arc = paths.firstArcs[node]; needs[node] < Double.POSITIVE_INFINITY && arc < paths.firstArcs[node + 1]; arc++) {
                if (reaches[paths.tails[arc]] + delays[arc] > reach) {
                    reach = reaches[paths.tails[arc]] + delays[arc];
                    bestArcs[node] = arc;
                }
            }
            reach = Math.min(reach, latest[node]);
            reach = node == paths.victim ? Math.min(reach, aggressorLatest + fault.skew() + fault.delay() + TOLERANCE) : reach;
            reaches[node] = reach > needs[node] ? reach : NEVER;
        }
    }

    boolean canMake(int pin, int edge) {
        int end = edge == RISE ? 1 : 0;
        return refinement.value(pin, 0) != end && refinement.value(pin, 1) != 1 - end;
    }

    private double lateness(int end) {
        return reaches[paths.ends.get(end).node()] - required[end];
    }

    boolean isLiveEnd(int end) {
        return lateness(end) > -TOLERANCE;
    }

    private boolean isLiveArc(int arc, int head) {
        return reaches[paths.tails[arc]] + delays[arc] > needs[head];
    }

    boolean isLive(int node) {
        return live[node];
    }

    /** Visits the nodes that every live path passes, which therefore must switch. No live arc leaps over those. */
    void forEachDominator(IntConsumer visit) {
        int leapsBackTo = paths.size();
        for (int end = 0; end < required.length; end++) {
            leapsBackTo = isLiveEnd(end) ? Math.min(leapsBackTo, paths.ends.get(end).node()) : leapsBackTo;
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
