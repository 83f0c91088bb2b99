package dev.slackline.engines.quadratic;

import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Look-ahead legalisation. The cells of each crowded patch are halved by area, in their order along its longer side, and the patch is cut
 * as near to between them as leaves each half its room; and so on down to single cells. Cells outside the patches stay.
 */
final class Spreader {
    private static final int BISECTIONS = 14;

    private final Hypergraph graph;
    private final Bins bins;
    private final double density;

    /** By axis, the cells in order along it. Each part of a patch has the same stretch of both. */
    private final int[][] orders;

    private final boolean[] inFirstHalf;
    private final int[] scratch;
    private double[][] spread = new double[2][0];

    Spreader(Hypergraph graph, Bins bins, double density) {
        this.graph = graph;
        this.bins = bins;
        this.density = density;
        scratch = IntStream.range(0, graph.cells()).toArray();
        orders = new int[][] {scratch.clone(), scratch.clone()};
        inFirstHalf = new boolean[graph.cells()];
    }

    /** Takes and gives the centres, by axis and then by cell. */
    double[][] spread(double[][] centres) {
        spread = new double[][] {centres[X].clone(), centres[Y].clone()};
        double[] used = new double[bins.count()];
        int[] owners = new int[graph.cells()];
        for (int cell = 0; cell < owners.length; cell++) {
            owners[cell] = bins.at(centres[X][cell], centres[Y][cell]);
            used[owners[cell]] += graph.area(cell);
        }
        Crowds crowds = new Crowds(bins, used, density);
        Arrays.setAll(owners, cell -> crowds.owner(owners[cell]));
        for (int axis = X; axis <= Y; axis++) {
            double[] along = centres[axis];
            IntArrays.quickSort(
                    orders[axis],
                    (a, b) -> owners[a] != owners[b]
                            ? owners[a] - owners[b]
                            : along[a] != along[b] ? Double.compare(along[a], along[b]) : a - b);
        }
        for (int from = 0, to = 0; from < owners.length; from = to) {
            int owner = owners[orders[X][from]];
            while (to < owners.length && owners[orders[X][to]] == owner) {
                to++;
            }
            Crowds.Patch patch = owner < 0 ? null : crowds.patch(owner);
            if (patch != null) {
                divide(from, to, new double[] {
                    bins.edge(X, patch.left()),
                    bins.edge(Y, patch.bottom()),
                    bins.edge(X, patch.right()),
                    bins.edge(Y, patch.top())
                });
            }
        }
        return spread;
    }

    /** A box is its two lower coordinates and then its two upper ones. */
    private void divide(int from, int to, double[] box) {
        if (to - from == 1) {
            int cell = orders[X][from];
            double margin = Math.sqrt(fullness(box, graph.area(cell))) / 2;
            for (int axis = X; axis <= Y; axis++) {
                spread[axis][cell] = within(box, axis, margin, margin, spread[axis][cell]);
            }
            return;
        }
        int axis = box[2 + X] - box[X] > box[2 + Y] - box[Y] ? X : Y;
        double total = 0;
        for (int at = from; at < to; at++) {
            total += graph.area(orders[axis][at]);
        }
        int middle = from;
        double first = 0;
        // Cells of no area, or of very unequal ones, must not make the recursion deep.
        int least = from + Math.max(1, (to - from) / 8);
        int most = to - (least - from);
        while (middle < least || (middle < most && first + graph.area(orders[axis][middle]) / 2 < total / 2)) {
            first += graph.area(orders[axis][middle++]);
        }
        follow(axis, from, middle, to);
        double[] lower = box.clone();
        double[] upper = box.clone();
        double full = fullness(box, total);
        double share = total > 0 ? first / total : 0.5;
        double between = (spread[axis][orders[axis][middle - 1]] + spread[axis][orders[axis][middle]]) / 2;
        lower[2 + axis] = upper[axis] = within(box, axis, full * share, full * (1 - share), between);
        divide(from, middle, lower);
        divide(middle, to, upper);
    }

    /** The share of a box's room that its cells are spread over: between the least that the density allows and all, which gave shorter wires than either. */
    private double fullness(double[] box, double area) {
        double allowed = density * roomUpTo(box, X, box[2 + X]);
        return area < allowed ? Math.sqrt(area / allowed) : 1;
    }

    /** The position nearest to a wanted one that leaves these shares of a box's room before and after it. */
    private double within(double[] box, int axis, double before, double after, double wanted) {
        return Math.max(cut(box, axis, before), Math.min(cut(box, axis, 1 - after), wanted));
    }

    /** Parts the other axis's order as this one's is, and keeps it sorted within each half. */
    private void follow(int axis, int from, int middle, int to) {
        for (int at = from; at < to; at++) {
            inFirstHalf[orders[axis][at]] = at < middle;
        }
        int[] other = orders[1 - axis];
        for (int at = from, first = from, second = middle; at < to; at++) {
            scratch[inFirstHalf[other[at]] ? first++ : second++] = other[at];
        }
        System.arraycopy(scratch, from, other, from, to - from);
    }

    /** Where a share of a box's room lies before. */
    private double cut(double[] box, int axis, double share) {
        double wanted = share * roomUpTo(box, axis, box[2 + axis]);
        double low = box[axis];
        double high = box[2 + axis];
        double guess = low + share * (high - low);
        for (int step = 0; step < BISECTIONS; step++) {
            double found = roomUpTo(box, axis, guess);
            if (Math.abs(found - wanted) <= 1e-3 * wanted) {
                break;
            }
            low = found < wanted ? guess : low;
            high = found < wanted ? high : guess;
            guess = (low + high) / 2;
        }
        return guess;
    }

    private double roomUpTo(double[] box, int axis, double end) {
        return bins.room(box[X], box[Y], axis == X ? end : box[2 + X], axis == Y ? end : box[2 + Y]);
    }
}
