package dev.slackline.engines.platform;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Which clock reaches each register, through any gates. Where several do, the fastest counts. A domain is {@link Fabric#LOGIC},
 * {@link Fabric#UNCLOCKED}, or a clock's rank after those.
 */
final class Domains {
    private final Design design;
    private final Netlist netlist;
    private final List<Clock> clocks;
    private final BitSet nets = new BitSet();
    private final IntOpenHashSet sources = new IntOpenHashSet();
    private final Int2IntOpenHashMap registers = new Int2IntOpenHashMap();

    Domains(Design design, Constraints constraints) {
        this.design = design;
        netlist = design.netlist();
        clocks = constraints.clocks.values().stream()
                .sorted(Comparator.comparingDouble(Clock::period).thenComparing(Clock::name))
                .toList();
        clocks.forEach(clock -> sources.addAll(clock.sources()));
        for (int rank = 0; rank < clocks.size(); rank++) {
            IntArrayList pending = new IntArrayList(clocks.get(rank).sources());
            while (!pending.isEmpty()) {
                int pin = pending.popInt();
                if (!netlist.isDriver(pin)) {
                    enter(pin, Fabric.FIRST_CLOCK + rank, pending);
                } else if (netlist.net(pin) != NONE && !nets.get(netlist.net(pin))) {
                    nets.set(netlist.net(pin));
                    for (int sink = netlist.firstSink(netlist.net(pin)); sink != NONE; sink = netlist.next(sink)) {
                        follow(sink, pending);
                    }
                }
            }
        }
    }

    /** A clock that is defined on a pin takes the place of those that reach it. */
    private void follow(int pin, IntArrayList pending) {
        if (!sources.contains(pin)) {
            pending.add(pin);
        }
    }

    private void enter(int sink, int domain, IntArrayList pending) {
        int instance = netlist.instance(sink);
        Cell cell = netlist.cell(instance);
        for (Arc arc : cell.arcs()) {
            if (!arc.from().equals(netlist.cellPin(sink).name())) {
                continue;
            }
            if (cell.kind().isRegister()) {
                if (arc.type().launches()) {
                    registers.putIfAbsent(instance, domain);
                }
            } else if (cell.driverSlot(arc.to()) >= 0
                    && (arc.type() == Arc.Type.COMBINATIONAL
                            || (cell.kind() == Cell.Kind.CLOCK_GATE
                                    && arc.type().launches()))) {
                follow(netlist.firstPin(instance) + cell.driverSlot(arc.to()), pending);
            }
        }
    }

    /** Whether connecting or disconnecting the pin can change a domain. */
    boolean dependsOn(int pin, int net) {
        return nets.get(net) || sources.contains(pin);
    }

    IntOpenHashSet clocked() {
        return new IntOpenHashSet(registers.keySet());
    }

    List<Clock> clocks() {
        return clocks;
    }

    int of(int instance) {
        if (!netlist.hasInstance(instance) || netlist.isPort(instance)) {
            return NONE;
        }
        Cell cell = netlist.cell(instance);
        Macro macro = design.placement().macro(instance);
        if (cell.kind() == Cell.Kind.BLACK_BOX
                || cell.slotCount() == 0
                || (macro != null && !macro.kind().startsWith("CORE"))) {
            return NONE;
        }
        return cell.kind().isRegister() ? registers.getOrDefault(instance, Fabric.UNCLOCKED) : Fabric.LOGIC;
    }
}
