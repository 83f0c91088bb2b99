package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.wire.WireRc;
import java.util.Arrays;

/**
 * Each net that timing cares about as a tree from its driver, with the cost of a µm on each branch. A terminal's branch
 * leads to its parent.
 */
final class Branches {
    /** Prim-Dijkstra: how much a terminal favours a short way back to the driver over a short branch. */
    private static final float DIRECTNESS = 0.3f;
    /** Building a tree takes the square of this. Larger nets go by their half perimeter alone. */
    static final int MOST_TERMINALS = 256;

    /** By terminal, like the others; {@link Netlist#NONE} for a driver, and on a net with no tree. */
    final int[] parents;

    final int[] firstChildren;
    final int[] nextSiblings;
    /** In ps for each µm. */
    final float[] weights;

    private final Nets nets;
    private final int[] order = new int[MOST_TERMINALS];
    /** By a terminal's place in its net. */
    private final float[] keys = new float[MOST_TERMINALS];

    private final float[] depths = new float[MOST_TERMINALS];
    private final double[] flowsBeyond = new double[MOST_TERMINALS];
    private final double[] loadsBeyond = new double[MOST_TERMINALS];
    private final double[] loadCosts = new double[MOST_TERMINALS];

    Branches(Nets nets) {
        this.nets = nets;
        parents = new int[nets.pins.length];
        firstChildren = new int[nets.pins.length];
        nextSiblings = new int[nets.pins.length];
        weights = new float[nets.pins.length];
    }

    /** Takes {@link SlackGradient#costs}, and the least cost of a fF that is worth a tree. */
    void build(Timer timer, double[] costs, double floor) {
        Arrays.fill(parents, NONE);
        Arrays.fill(firstChildren, NONE);
        Netlist netlist = timer.design().netlist();
        for (int net = 0; net < nets.count(); net++) {
            int root = nets.starts[net];
            if (netlist.isDriver(nets.pins[root]) && nets.size(net) <= MOST_TERMINALS && costs[root] > floor) {
                grow(root, nets.size(net));
                weigh(timer, costs, root, nets.size(net));
            }
        }
    }

    private void grow(int root, int size) {
        for (int index = 0; index < size; index++) {
            order[index] = root + index;
            keys[index] = Float.POSITIVE_INFINITY;
        }
        depths[0] = 0;
        for (int joined = 1; joined < size; joined++) {
            int last = order[joined - 1];
            int best = joined;
            for (int index = joined; index < size; index++) {
                int terminal = order[index];
                float key = DIRECTNESS * depths[last - root] + nets.distance(last, terminal);
                if (key < keys[terminal - root]) {
                    keys[terminal - root] = key;
                    parents[terminal] = last;
                }
                best = keys[terminal - root] < keys[order[best] - root] ? index : best;
            }
            int next = order[best];
            order[best] = order[joined];
            order[joined] = next;
            depths[next - root] = depths[parents[next] - root] + nets.distance(next, parents[next]);
            nextSiblings[next] = firstChildren[parents[next]];
            firstChildren[parents[next]] = next;
        }
    }

    /** The slope of Elmore's sum: a branch's resistance delays what is beyond it, and its capacitance loads all before it. */
    private void weigh(Timer timer, double[] costs, int root, int size) {
        WireRc rc = timer.options().wireRc();
        for (int index = 1; index < size; index++) {
            flowsBeyond[index] = timer.design().netlist().isDriver(nets.pins[root + index]) ? 0 : costs[root + index];
            loadsBeyond[index] = timer.wires().pinCapacitance(nets.pins[root + index], Lane.of(LATE, RISE));
        }
        for (int index = size - 1; index > 0; index--) {
            int terminal = order[index];
            flowsBeyond[parents[terminal] - root] += flowsBeyond[terminal - root];
            loadsBeyond[parents[terminal] - root] +=
                    loadsBeyond[terminal - root] + rc.ffPerUm() * nets.distance(terminal, parents[terminal]);
        }
        loadCosts[0] = costs[root];
        for (int index = 1; index < size; index++) {
            int terminal = order[index];
            double perKohm = flowsBeyond[terminal - root];
            double loadCost = loadCosts[parents[terminal] - root]
                    + perKohm * rc.kohmPerUm() * nets.distance(terminal, parents[terminal]);
            loadCosts[terminal - root] = loadCost;
            weights[terminal] =
                    (float) (rc.ffPerUm() * loadCost + rc.kohmPerUm() * perKohm * loadsBeyond[terminal - root]);
        }
    }
}
