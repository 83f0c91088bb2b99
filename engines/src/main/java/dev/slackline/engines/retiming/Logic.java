package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Direction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What retiming needs to know of a netlist's cells and wires. */
final class Logic {
    private final Netlist netlist;
    private final IdentityHashMap<Cell, Optional<Flop>> flops = new IdentityHashMap<>();
    private final IdentityHashMap<Cell, Boolean> gates = new IdentityHashMap<>();

    Logic(Netlist netlist) {
        this.netlist = netlist;
    }

    Netlist netlist() {
        return netlist;
    }

    /** Ports too, by name. */
    int[] instances() {
        int[] instances = netlist.instancesAndPorts().toArray();
        IntArrays.quickSort(instances, (a, b) -> {
            int order = netlist.byName().compareInstances(a, b);
            return order != 0 ? order : Boolean.compare(netlist.isPort(a), netlist.isPort(b));
        });
        return instances;
    }

    IntStream inputs(int instance) {
        return IntStream.range(netlist.firstPin(instance), firstOutput(instance));
    }

    IntStream outputs(int instance) {
        return IntStream.range(firstOutput(instance), netlist.endPin(instance));
    }

    private int firstOutput(int instance) {
        return netlist.firstPin(instance) + netlist.cell(instance).sinkCount();
    }

    /** Those on a pin's net, in no order. */
    IntStream sinks(int pin) {
        return netlist.sinks(netlist.net(pin));
    }

    IntStream drivers(int pin) {
        return netlist.drivers(netlist.net(pin));
    }

    /** The one driver on a pin's net, or none. */
    int driver(int pin) {
        return netlist.net(pin) == NONE ? NONE : netlist.soleDriver(netlist.net(pin));
    }

    boolean isFlop(int instance) {
        return flops.computeIfAbsent(netlist.cell(instance), Flop::of).isPresent();
    }

    Flop flop(int instance) {
        return flops.computeIfAbsent(netlist.cell(instance), Flop::of).orElseThrow();
    }

    int dataPin(int register) {
        return netlist.firstPin(register) + flop(register).data();
    }

    int clockPin(int register) {
        return netlist.firstPin(register) + flop(register).clock();
    }

    boolean isInvertedOutput(int pin) {
        return netlist.slot(pin) == flop(netlist.instance(pin)).inverted();
    }

    /** Whether each of its outputs is a known function of its inputs. */
    boolean isGate(int instance) {
        return gates.computeIfAbsent(netlist.cell(instance), Logic::isGate);
    }

    private static boolean isGate(Cell cell) {
        boolean known = cell.kind() == Cell.Kind.COMBINATIONAL;
        for (int slot = cell.sinkCount(); known && slot < cell.slotCount(); slot++) {
            CellPin output = cell.pin(slot);
            Set<String> names = new HashSet<>();
            if (output.function() != null) {
                output.function().collectNames(names);
            }
            known = output.function() != null
                    && output.threeState() == null
                    && output.direction() == Direction.OUTPUT
                    && names.stream().allMatch(name -> cell.sinkSlot(name) >= 0);
        }
        return known;
    }

    /**
     * Takes away, again and again, the members that no member leads to, and returns them in that order. What is left in
     * the set lies on a loop or after one; walking against the signals, on a loop or before one.
     *
     * @param kept members that are never taken away
     */
    IntList peel(BitSet members, boolean forward, IntPredicate kept) {
        IntFunction<IntStream> neighbours = instance -> (forward
                        ? outputs(instance).flatMap(this::sinks)
                        : inputs(instance).flatMap(this::drivers))
                .map(netlist::instance);
        int[] waiting = new int[netlist.instanceLimit()];
        members.stream().flatMap(neighbours).forEach(instance -> waiting[instance]++);
        IntArrayList order =
                IntArrayList.toList(members.stream().filter(member -> waiting[member] == 0 && !kept.test(member)));
        for (int next = 0; next < order.size(); next++) {
            neighbours.apply(order.getInt(next)).forEach(instance -> {
                if (--waiting[instance] == 0 && members.get(instance) && !kept.test(instance)) {
                    order.add(instance);
                }
            });
        }
        order.forEach(members::clear);
        return order;
    }

    BitSet where(IntPredicate test) {
        BitSet found = new BitSet();
        netlist.instancesAndPorts().filter(test).forEach(found::set);
        return found;
    }
}
