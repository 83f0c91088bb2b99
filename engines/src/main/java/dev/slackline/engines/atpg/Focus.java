package dev.slackline.engines.atpg;

import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Keeps the timer to the vertices that can still matter to a search: those that feed some roots, but not through a net
 * that is known to be still. A vertex that comes back into focus is timed again.
 */
final class Focus {
    private final Timer timer;
    private final Graph graph;
    private final Refinement refinement;
    private final IntArrayList open = new IntArrayList();
    private final BitSet ever = new BitSet();
    private BitSet present = new BitSet();
    private BitSet next = new BitSet();

    Focus(Timer timer, Refinement refinement) {
        this.timer = timer;
        this.refinement = refinement;
        graph = timer.topology().graph();
    }

    void addRoot(int vertex) {
        open.push(vertex);
    }

    /** Goes over to the roots added since the last time. The first time, the timer must be up to date. */
    void shift() {
        boolean first = ever.isEmpty();
        next.clear();
        while (!open.isEmpty()) {
            int vertex = open.popInt();
            if (next.get(vertex)) {
                continue;
            }
            next.set(vertex);
            int before = refinement.value(graph.pin(vertex), 0);
            if (before == TruthTable.X || before != refinement.value(graph.pin(vertex), 1)) {
                graph.addFanin(vertex, open);
            }
            if (!first && !present.get(vertex)) {
                retime(vertex);
            }
        }
        BitSet spare = present;
        present = next;
        next = spare;
        ever.or(present);
        timer.propagation().confineTo(present);
    }

    /** After the search's values have been undone and settled. What was never in focus still has its first timing. */
    void release() {
        ever.stream().forEach(this::retime);
        timer.propagation().confineTo(ever);
        timer.update();
        timer.propagation().confineTo(null);
        ever.clear();
    }

    private void retime(int vertex) {
        timer.topology().touchOutputs(graph.netlist().instance(graph.pin(vertex)));
    }
}
