package dev.slackline.engines.design;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A netlist's objects in order of name, which unlike their ids owes nothing to the edit history. */
public final class NameOrder {
    /** Takes a net and some of its pins. The list is used again for the next net. */
    public interface NetVisitor {
        void visit(int net, IntList pins);
    }

    private final Netlist netlist;

    NameOrder(Netlist netlist) {
        this.netlist = netlist;
    }

    public int compareInstances(int a, int b) {
        return netlist.instanceName(a).compareTo(netlist.instanceName(b));
    }

    public int comparePins(int a, int b) {
        return netlist.pinName(a).compareTo(netlist.pinName(b));
    }

    /** Without the ports. */
    public int[] instances() {
        int[] instances = netlist.instances().toArray();
        IntArrays.quickSort(instances, this::compareInstances);
        return instances;
    }

    public int[] nets() {
        int[] nets = netlist.nets().toArray();
        IntArrays.quickSort(nets, (a, b) -> netlist.netName(a).compareTo(netlist.netName(b)));
        return nets;
    }

    /** Makes each name only once, since a pin's is not stored. */
    public int[] pins(int[] pins) {
        String[] names = Arrays.stream(pins).mapToObj(netlist::pinName).toArray(String[]::new);
        int[] order = IntStream.range(0, pins.length).toArray();
        IntArrays.mergeSort(order, (a, b) -> names[a].compareTo(names[b]));
        return Arrays.stream(order).map(index -> pins[index]).toArray();
    }

    /** Visits the nets that join two or more pins of the instances that count, with those pins in no order. */
    public void forEachJoining(IntPredicate counts, NetVisitor visitor) {
        IntList pins = new IntArrayList();
        for (int net : nets()) {
            netlist.pinsOf(net, pins);
            pins.removeIf(pin -> !counts.test(netlist.instance(pin)));
            if (pins.size() > 1) {
                visitor.visit(net, pins);
            }
        }
    }
}
