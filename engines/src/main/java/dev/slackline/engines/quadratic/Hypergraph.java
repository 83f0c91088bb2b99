package dev.slackline.engines.quadratic;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Movable cells and the nets between them and to fixed points. Cells, nets and pins are numbered as they are added. A cell's position
 * is its centre, and anything with two coordinates takes an axis: {@link #X} or {@link #Y}.
 */
public final class Hypergraph {
    public static final int X = 0;
    public static final int Y = 1;

    /** The cell of a pin that does not move. */
    public static final int FIXED = -1;

    private final DoubleArrayList sizes = new DoubleArrayList();
    private final IntArrayList netEnds = new IntArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();
    private final IntArrayList pinCells = new IntArrayList();
    private final DoubleArrayList offsets = new DoubleArrayList();

    public int addCell(double width, double height) {
        sizes.add(width);
        sizes.add(height);
        return cells() - 1;
    }

    /** With a weight of 1. The pins that are added next are its. */
    public int addNet() {
        netEnds.add(pinCells.size());
        weights.add(1);
        weights.add(1);
        return nets() - 1;
    }

    /** Takes its offset from the cell's centre, or with {@link #FIXED} its position. */
    public void addPin(int cell, double x, double y) {
        pinCells.add(cell);
        offsets.add(x);
        offsets.add(y);
        netEnds.set(nets() - 1, pinCells.size());
    }

    public void setWeight(int net, int axis, double weight) {
        weights.set(2 * net + axis, weight);
    }

    public double weight(int net, int axis) {
        return weights.getDouble(2 * net + axis);
    }

    public int cells() {
        return sizes.size() / 2;
    }

    public double size(int cell, int axis) {
        return sizes.getDouble(2 * cell + axis);
    }

    public double area(int cell) {
        return size(cell, X) * size(cell, Y);
    }

    public int nets() {
        return netEnds.size();
    }

    public int firstPin(int net) {
        return net == 0 ? 0 : netEnds.getInt(net - 1);
    }

    public int endPin(int net) {
        return netEnds.getInt(net);
    }

    public int cell(int pin) {
        return pinCells.getInt(pin);
    }

    public double offset(int pin, int axis) {
        return offsets.getDouble(2 * pin + axis);
    }

    /** Takes the cells' centres on that axis. */
    public double position(int pin, int axis, double[] centres) {
        return offset(pin, axis) + (cell(pin) == FIXED ? 0 : centres[cell(pin)]);
    }
}
