package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.placement.Sites;
import dev.slackline.engines.timing.graph.IdSet;

/** What a change to the {@link Sites} costs: the weighted lengths of the branches, and a price on all half perimeters. */
final class WireCost {
    private final Netlist netlist;
    private final Sites sites;
    private final Nets nets;
    private final Branches branches;
    /** By terminal and by net, as of the last change that was kept. */
    private final float[] lengths;

    private final float[] halfPerimeters;
    private final IdSet cells = new IdSet();
    private final IdSet touchedBranches = new IdSet();
    private final IdSet touchedNets = new IdSet();
    private double price;

    WireCost(Netlist netlist, Sites sites, Nets nets, Branches branches) {
        this.netlist = netlist;
        this.sites = sites;
        this.nets = nets;
        this.branches = branches;
        lengths = new float[nets.pins.length];
        halfPerimeters = new float[nets.count()];
    }

    /** After the branches were built. Takes the ps that a µm of half perimeter is worth. */
    void restart(double price) {
        this.price = price;
        for (int terminal = 0; terminal < lengths.length; terminal++) {
            lengths[terminal] = branches.parents[terminal] == NONE ? 0 : length(terminal);
        }
        for (int net = 0; net < halfPerimeters.length; net++) {
            halfPerimeters[net] = nets.halfPerimeter(net);
        }
    }

    double price() {
        return price;
    }

    /** The cost of the changes since a mark, which it then undoes. */
    double costAndUndo(int mark) {
        gather(mark);
        double cost = 0;
        for (int index = 0; index < touchedBranches.size(); index++) {
            int branch = touchedBranches.get(index);
            cost += branches.weights[branch] * (length(branch) - lengths[branch]);
        }
        for (int index = 0; index < touchedNets.size(); index++) {
            int net = touchedNets.get(index);
            cost += price * (nets.halfPerimeter(net) - halfPerimeters[net]);
        }
        sites.undoTo(mark);
        for (int index = 0; index < cells.size(); index++) {
            nets.follow(cells.get(index));
        }
        return cost;
    }

    /** Takes the changes since a mark as made. */
    void keep(int mark) {
        gather(mark);
        for (int index = 0; index < touchedBranches.size(); index++) {
            lengths[touchedBranches.get(index)] = length(touchedBranches.get(index));
        }
        for (int index = 0; index < touchedNets.size(); index++) {
            halfPerimeters[touchedNets.get(index)] = nets.halfPerimeter(touchedNets.get(index));
        }
    }

    private float length(int branch) {
        return nets.distance(branch, branches.parents[branch]);
    }

    private void gather(int mark) {
        cells.clear();
        touchedBranches.clear();
        touchedNets.clear();
        for (int change = mark; change < sites.mark(); change++) {
            int cell = sites.changed(change);
            if (cells.add(cell)) {
                nets.follow(cell);
                for (int pin = netlist.firstPin(cell), end = netlist.endPin(cell); pin < end; pin++) {
                    touch(nets.terminal(pin));
                }
            }
        }
    }

    private void touch(int terminal) {
        if (terminal == NONE || nets.size(nets.nets[terminal]) > Branches.MOST_TERMINALS) {
            return;
        }
        touchedNets.add(nets.nets[terminal]);
        if (branches.parents[terminal] != NONE) {
            touchedBranches.add(terminal);
        }
        for (int child = branches.firstChildren[terminal]; child != NONE; child = branches.nextSiblings[child]) {
            touchedBranches.add(child);
        }
    }
}
