package dev.slackline.engines.motions;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Nodes on a grid, and weighted nets between them. A net of up to three nodes has its Steiner length. A larger one has
 * that of its spanning tree, for which the paper proves that only parallel motions are stable.
 */
final class Configuration {
    record Node(int x, int y, boolean movable) {}

    /** Its nodes are distinct. */
    record Net(IntList nodes, double weight) {}

    /** A quarter of the grid is short enough for the length to be linear, and is exact in a double. */
    private static final double NUDGE = 0.25;

    final List<Node> nodes;
    final List<Net> nets;
    private final List<IntList> netsAt = new ArrayList<>();
    private final double[] lengths;

    Configuration(List<Node> nodes, List<Net> nets) {
        this.nodes = nodes;
        this.nets = nets;
        nodes.forEach(node -> netsAt.add(new IntArrayList()));
        lengths = new double[nets.size()];
        for (int net = 0; net < nets.size(); net++) {
            for (int node : nets.get(net).nodes()) {
                netsAt.get(node).add(net);
            }
            lengths[net] = length(net, IntList.of(), Heading.UP, 0);
        }
    }

    /** How far along a heading a node is. */
    int along(int node, Heading heading) {
        return heading.x * nodes.get(node).x() + heading.y * nodes.get(node).y();
    }

    int across(int node, Heading heading) {
        return heading.x == 0 ? nodes.get(node).x() : nodes.get(node).y();
    }

    /** Rising. */
    int[] netsOf(IntList group) {
        return group.intStream()
                .flatMap(node -> netsAt.get(node).intStream())
                .sorted()
                .distinct()
                .toArray();
    }

    /** The slope of one net's length as a group sets out. */
    double sensitivity(int net, IntList group, Heading heading) {
        return (length(net, group, heading, NUDGE) - lengths[net]) / NUDGE;
    }

    /** The slope of the weighted length of all the nets. */
    double sensitivity(IntList group, Heading heading) {
        return change(group, heading, NUDGE) / NUDGE;
    }

    /** What a step adds to the weighted length. */
    double change(IntList group, Heading heading, double step) {
        double change = 0;
        for (int net : netsOf(group)) {
            change += nets.get(net).weight() * (length(net, group, heading, step) - lengths[net]);
        }
        return change;
    }

    private double length(int net, IntList group, Heading heading, double step) {
        IntList members = nets.get(net).nodes();
        double[] xs = new double[members.size()];
        double[] ys = new double[members.size()];
        for (int index = 0; index < xs.length; index++) {
            double moved = group.contains(members.getInt(index)) ? step : 0;
            xs[index] = nodes.get(members.getInt(index)).x() + heading.x * moved;
            ys[index] = nodes.get(members.getInt(index)).y() + heading.y * moved;
        }
        return xs.length <= 3 ? extent(xs) + extent(ys) : spanningLength(xs, ys);
    }

    private static double extent(double[] axis) {
        DoubleSummaryStatistics range = Arrays.stream(axis).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    /** Prim's, with the points that are not yet joined kept at the front of the arrays. */
    private static double spanningLength(double[] xs, double[] ys) {
        double[] distances = new double[xs.length];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        double total = 0;
        double x = xs[xs.length - 1];
        double y = ys[xs.length - 1];
        for (int left = xs.length - 1; left > 0; left--) {
            int nearest = 0;
            for (int index = 0; index < left; index++) {
                distances[index] = Math.min(distances[index], Math.abs(xs[index] - x) + Math.abs(ys[index] - y));
                nearest = distances[index] < distances[nearest] ? index : nearest;
            }
            total += distances[nearest];
            x = xs[nearest];
            y = ys[nearest];
            xs[nearest] = xs[left - 1];
            ys[nearest] = ys[left - 1];
            distances[nearest] = distances[left - 1];
        }
        return total;
    }
}
