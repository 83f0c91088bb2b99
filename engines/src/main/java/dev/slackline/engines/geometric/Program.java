package dev.slackline.engines.geometric;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;

/**
 * A sizing problem. Every term is a product of powers of the sizes with a weight that is not negative, so delay and cost are
 * convex in the sizes' logarithms. A node is one edge at a gate's output:
 *
 * <pre>
 * effort = (load + sum of capacitance * sink's size) / gate's size
 * slew   = fixed + perEffort * effort + perSlew * slew of one input
 * delay  = fixed + perEffort * effort + perSlew * input's slew + perSize * gate's size
 * </pre>
 *
 * The last term is the wire's resistance into the gate's own pin. Fixed parts may have any sign.
 */
public final class Program {
    /** In place of a variable, for a gate that keeps the size 1. */
    public static final int FIXED = -1;

    /** In place of a node, where paths start. */
    public static final int SOURCE = -1;

    /** In place of a node, where they end. */
    public static final int SINK = -2;

    /** A size with its bounds, and what each unit of it costs. */
    public record Variable(double least, double most, double cost) {}

    /** {@code slewFrom} is an earlier node, or {@link #SOURCE}. */
    public record Node(
            int variable, double load, int slewFrom, double slewFixed, double slewPerEffort, double slewPerSlew) {}

    /** A sink's share of a node's load. */
    public record Load(int node, int variable, double capacitance) {}

    /** From an earlier node to a later. One into {@link #SINK} has a fixed part only: minus the required time. */
    public record Arc(int from, int to, double fixed, double perEffort, double perSlew, double perSize) {
        public static Arc end(int node, double fixed) {
            return new Arc(node, SINK, fixed, 0, 0, 0);
        }
    }

    final List<Variable> variables = new ArrayList<>();
    final List<Node> nodes = new ArrayList<>();
    final List<Load> loads = new ArrayList<>();
    final List<Arc> arcs = new ArrayList<>();
    double fixedCost;

    public int add(Variable variable) {
        variables.add(variable);
        return variables.size() - 1;
    }

    public int add(Node node) {
        nodes.add(node);
        return nodes.size() - 1;
    }

    public void add(Load load) {
        loads.add(load);
    }

    public int add(Arc arc) {
        arcs.add(arc);
        return arcs.size() - 1;
    }

    public void addCost(double fixed) {
        fixedCost += fixed;
    }

    public double cost(double[] sizes) {
        double cost = fixedCost;
        for (int index = 0; index < sizes.length; index++) {
            cost += variables.get(index).cost() * sizes[index];
        }
        return cost;
    }

    /** The same paths, with as few arrival times as {@code thresholds} leave. */
    public PrunedGraph graph(IntList thresholds) {
        return Pruning.of(
                nodes.size(),
                arcs.stream().mapToInt(Arc::from).toArray(),
                arcs.stream().mapToInt(Arc::to).toArray(),
                thresholds);
    }
}
