package dev.slackline.engines.quadratic;

import static dev.slackline.engines.quadratic.Hypergraph.X;
import static dev.slackline.engines.quadratic.Hypergraph.Y;

/** How much room for cells each part of a rectangle has, on a grid. Within a bin the room is taken to be even. */
public final class Bins {
    private static final int MOST_ALONG = 1024;

    private final double[] origin;
    private final double[] pitch = new double[2];
    private final int[] counts = new int[2];
    private final double[] room;

    /** Of all the bins before and below each corner. Empty until asked for. */
    private double[] sums = new double[0];

    /** With no room yet, in bins about {@code side} wide and high. About twenty cells to a bin does well. */
    public Bins(double left, double bottom, double right, double top, double side) {
        origin = new double[] {left, bottom};
        double[] spans = {right - left, top - bottom};
        for (int axis = X; axis <= Y; axis++) {
            counts[axis] = (int) Math.max(1, Math.min(MOST_ALONG, Math.rint(spans[axis] / side)));
            pitch[axis] = spans[axis] / counts[axis];
        }
        room = new double[counts[X] * counts[Y]];
    }

    /** Adds a share of a box's area. */
    public void addRoom(double left, double bottom, double right, double top, double share) {
        spread(room, left, bottom, right, top, share);
        sums = new double[0];
    }

    /** Adds to each bin's entry a share of the area that it has in common with a box. */
    void spread(double[] byBin, double left, double bottom, double right, double top, double share) {
        for (int row = index(Y, bottom); row <= index(Y, top); row++) {
            double height = Math.min(top, edge(Y, row + 1)) - Math.max(bottom, edge(Y, row));
            for (int column = index(X, left); column <= index(X, right); column++) {
                double width = Math.min(right, edge(X, column + 1)) - Math.max(left, edge(X, column));
                byBin[row * counts[X] + column] += share * Math.max(0, width) * Math.max(0, height);
            }
        }
    }

    public int count() {
        return room.length;
    }

    int count(int axis) {
        return counts[axis];
    }

    /** The nearest bin to a point. */
    public int at(double x, double y) {
        return index(Y, y) * counts[X] + index(X, x);
    }

    int index(int axis, double position) {
        return (int) Math.max(0, Math.min(counts[axis] - 1, Math.floor((position - origin[axis]) / pitch[axis])));
    }

    /** Where a bin starts. */
    double edge(int axis, int index) {
        return origin[axis] + index * pitch[axis];
    }

    double clamp(int axis, double centre, double size) {
        double half = Math.min(size, counts[axis] * pitch[axis]) / 2;
        return Math.max(origin[axis] + half, Math.min(edge(axis, counts[axis]) - half, centre));
    }

    public double room(int bin) {
        return room[bin];
    }

    public double room() {
        return roomBefore(edge(X, counts[X]), edge(Y, counts[Y]));
    }

    double room(double left, double bottom, double right, double top) {
        return roomBefore(right, top) - roomBefore(left, top) - roomBefore(right, bottom) + roomBefore(left, bottom);
    }

    private double roomBefore(double x, double y) {
        sums = sums.length == 0 ? sums(room) : sums;
        int column = index(X, x);
        int row = index(Y, y);
        double across = (x - edge(X, column)) / pitch[X];
        int below = row * (counts[X] + 1) + column;
        int above = below + counts[X] + 1;
        double low = sums[below] + across * (sums[below + 1] - sums[below]);
        double high = sums[above] + across * (sums[above + 1] - sums[above]);
        return low + (y - edge(Y, row)) / pitch[Y] * (high - low);
    }

    /** For each corner of the grid, row by row, the sum of the entries before and below it. */
    double[] sums(double[] byBin) {
        int width = counts[X] + 1;
        double[] all = new double[width * (counts[Y] + 1)];
        for (int row = 0; row < counts[Y]; row++) {
            double along = 0;
            for (int column = 0; column < counts[X]; column++) {
                along += byBin[row * counts[X] + column];
                all[(row + 1) * width + column + 1] = all[row * width + column + 1] + along;
            }
        }
        return all;
    }
}
