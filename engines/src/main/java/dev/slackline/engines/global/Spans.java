package dev.slackline.engines.global;

import static dev.slackline.engines.quadratic.Hypergraph.FIXED;
import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import dev.slackline.engines.layout.Floorplan;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.quadratic.Hypergraph;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The weighted half perimeters of a problem's nets, with its cells where the {@link Sites} have them. A change is weighed, and then kept or undone. */
final class Spans {
    /** A smaller gain may be rounding. */
    private static final double LEAST_GAIN = 1e-6;

    private final PlacementProblem problem;
    private final Hypergraph graph;
    private final Sites sites;
    private final Floorplan plan;
    private final int[][] pinsOfCell;
    private final int[] netOfPin;

    /** By axis and pin. */
    private final double[][] positions;

    /** By net: the least and the most x, and the same of y. */
    private final double[] boxes;

    private final IdSet touched = new IdSet();

    /** The touched nets that have lost a pin on their box's side. */
    private final BitSet shrunk = new BitSet();

    private final double[] tried;

    Spans(PlacementProblem problem, Sites sites) {
        this.problem = problem;
        this.sites = sites;
        graph = problem.graph;
        plan = problem.design.placement().floorplan();
        int nets = problem.nets.size();
        netOfPin = new int[nets == 0 ? 0 : graph.endPin(nets - 1)];
        positions = new double[2][netOfPin.length];
        List<IntList> pins =
                Stream.<IntList>generate(IntArrayList::new).limit(graph.cells()).toList();
        double[][] centres = problem.read();
        boxes = new double[4 * nets];
        for (int net = 0; net < nets; net++) {
            for (int pin = graph.firstPin(net); pin < graph.endPin(net); pin++) {
                netOfPin[pin] = net;
                positions[X][pin] = graph.position(pin, X, centres[X]);
                positions[Y][pin] = graph.position(pin, Y, centres[Y]);
                if (graph.cell(pin) != FIXED) {
                    pins.get(graph.cell(pin)).add(pin);
                }
            }
        }
        pinsOfCell = pins.stream().map(IntList::toIntArray).toArray(int[][]::new);
        tried = boxes.clone();
        Arrays.stream(problem.instances).filter(sites::isSeated).forEach(instance -> follow(instance, false));
        IntStream.range(0, nets).forEach(net -> measure(net, boxes));
    }

    int[] pins(int cell) {
        return pinsOfCell[cell];
    }

    int net(int pin) {
        return netOfPin[pin];
    }

    /** Keeps what has been done to the sites since they were last kept, if it shortens the nets; or with {@code evenIfLevel} does not lengthen them. */
    boolean keepIfBetter(boolean evenIfLevel) {
        boolean better = weigh() < (evenIfLevel ? 0x1p-40 : -LEAST_GAIN);
        for (int index = 0; better && index < touched.size(); index++) {
            System.arraycopy(tried, 4 * touched.get(index), boxes, 4 * touched.get(index), 4);
        }
        if (better) {
            sites.keep();
        } else {
            undo();
        }
        return better;
    }

    /** How much longer the nets are than when the sites were last kept. Call it once for a change. */
    double weigh() {
        touched.clear();
        for (int change = 0; change < sites.mark(); change++) {
            follow(sites.changed(change), true);
        }
        double growth = 0;
        for (int index = 0; index < touched.size(); index++) {
            int net = touched.get(index);
            if (shrunk.get(net)) {
                measure(net, tried);
            }
            growth += length(net, tried) - length(net, boxes);
        }
        return growth;
    }

    void undo() {
        IntList changed = new IntArrayList();
        IntStream.range(0, sites.mark()).forEach(change -> changed.add(sites.changed(change)));
        sites.undoTo(0);
        changed.forEach(instance -> follow(instance, false));
    }

    private double length(int net, double[] sides) {
        return graph.weight(net, X) * (sides[4 * net + 1] - sides[4 * net])
                + graph.weight(net, Y) * (sides[4 * net + 3] - sides[4 * net + 2]);
    }

    double centre(int cell, int axis) {
        int instance = problem.instances[cell];
        return plan.um(axis == X ? sites.x(instance) : sites.y(instance)) + graph.size(cell, axis) / 2;
    }

    private void follow(int instance, boolean tries) {
        int cell = problem.cell(instance);
        for (int axis = X; axis <= Y; axis++) {
            boolean flipped = axis == X
                    ? sites.isMirrored(instance)
                    : !sites.rows().get(sites.row(instance)).upright();
            double centre = centre(cell, axis);
            for (int pin : pinsOfCell[cell]) {
                double position = centre + (flipped ? -1 : 1) * graph.offset(pin, axis);
                if (tries && position != positions[axis][pin]) {
                    stretch(netOfPin[pin], axis, positions[axis][pin], position);
                }
                positions[axis][pin] = position;
            }
        }
    }

    private void stretch(int net, int axis, double from, double to) {
        if (touched.add(net)) {
            System.arraycopy(boxes, 4 * net, tried, 4 * net, 4);
            shrunk.set(net, false);
        }
        int low = 4 * net + 2 * axis;
        if (from == boxes[low] || from == boxes[low + 1]) {
            shrunk.set(net);
        }
        tried[low] = Math.min(tried[low], to);
        tried[low + 1] = Math.max(tried[low + 1], to);
    }

    private void measure(int net, double[] sides) {
        for (int axis = X; axis <= Y; axis++) {
            bound(net, axis, FIXED - 1, sides, 4 * net + 2 * axis);
        }
    }

    private void bound(int net, int axis, int without, double[] sides, int at) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int pin = graph.firstPin(net), end = graph.endPin(net); pin < end; pin++) {
            if (graph.cell(pin) != without) {
                low = Math.min(low, positions[axis][pin]);
                high = Math.max(high, positions[axis][pin]);
            }
        }
        sides[at] = low;
        sides[at + 1] = high;
    }

    /** The point nearest to a cell's centre in its optimal region: between the medians of the sides of its nets' other pins. */
    double best(int cell, int axis) {
        double[] sides = new double[2 * pinsOfCell[cell].length];
        int count = 0;
        for (int pin : pinsOfCell[cell]) {
            int low = 4 * netOfPin[pin] + 2 * axis;
            sides[count] = boxes[low];
            sides[count + 1] = boxes[low + 1];
            if (positions[axis][pin] == boxes[low] || positions[axis][pin] == boxes[low + 1]) {
                bound(netOfPin[pin], axis, cell, sides, count);
            }
            count += Double.isFinite(sides[count]) ? 2 : 0;
        }
        Arrays.sort(sides, 0, count);
        double now = centre(cell, axis);
        return count == 0 ? now : Math.max(sides[count / 2 - 1], Math.min(sides[count / 2], now));
    }
}
