package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import it.unimi.dsi.fastutil.floats.FloatArrayList;

/** Where a cell's wires cost least if nothing is in the way: on each axis, the weighted median of what pulls at it. */
final class Pulls {
    private final Netlist netlist;
    private final Nets nets;
    private final Branches branches;
    private final FloatArrayList offsets = new FloatArrayList();
    private final FloatArrayList weights = new FloatArrayList();

    Pulls(Netlist netlist, Nets nets, Branches branches) {
        this.netlist = netlist;
        this.nets = nets;
        this.branches = branches;
    }

    /** The ps for each µm of all the cell's branches together. */
    double strength(int cell) {
        gather(cell, nets.xs, 0);
        return total();
    }

    /** The shortest shift in µm that reaches the optimum. Takes {@link Nets#xs} or {@link Nets#ys}. */
    double shift(int cell, float[] axis, double price) {
        gather(cell, axis, (float) price);
        double half = total() / 2;
        double forward = reach(1, half);
        return forward > 0 ? forward : -reach(-1, half);
    }

    /** The furthest that over half of the weight still lies ahead, in one direction; 0 if it does not now. */
    private double reach(int direction, double half) {
        double furthest = 0;
        for (int index = 0; index < offsets.size(); index++) {
            float distance = direction * offsets.getFloat(index);
            double ahead = 0;
            for (int other = 0; distance > furthest && other < offsets.size(); other++) {
                ahead += direction * offsets.getFloat(other) >= distance ? weights.getFloat(other) : 0;
            }
            furthest = ahead > half * (1 + 1e-6) ? distance : furthest;
        }
        return furthest;
    }

    private double total() {
        double total = 0;
        for (int index = 0; index < weights.size(); index++) {
            total += weights.getFloat(index);
        }
        return total;
    }

    private void gather(int cell, float[] axis, float price) {
        offsets.clear();
        weights.clear();
        for (int pin = netlist.firstPin(cell); pin < netlist.endPin(cell); pin++) {
            int own = nets.terminal(pin);
            if (own == NONE || nets.size(nets.nets[own]) > Branches.MOST_TERMINALS) {
                continue;
            }
            if (branches.parents[own] != NONE) {
                add(axis[branches.parents[own]] - axis[own], branches.weights[own]);
            }
            for (int child = branches.firstChildren[own]; child != NONE; child = branches.nextSiblings[child]) {
                add(axis[child] - axis[own], branches.weights[child]);
            }
            if (price > 0) {
                addBox(own, axis, price);
            }
        }
    }

    /** Each side of the box around the other pins pulls with half the price, so that they cancel inside it. */
    private void addBox(int own, float[] axis, float price) {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        for (int terminal = nets.starts[nets.nets[own]]; terminal < nets.starts[nets.nets[own] + 1]; terminal++) {
            low = terminal != own && axis[terminal] < low ? axis[terminal] : low;
            high = terminal != own && axis[terminal] > high ? axis[terminal] : high;
        }
        add(low - axis[own], price / 2);
        add(high - axis[own], price / 2);
    }

    private void add(float offset, float weight) {
        offsets.add(offset);
        weights.add(weight);
    }
}
