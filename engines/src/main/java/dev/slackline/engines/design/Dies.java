package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.diagnostic.Warnings;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Which die each instance and port is on. One that is not assigned is on none, unless it is a cell with a single input.
 * That follows its driver, so that a new buffer neither hides a crossing nor doubles it.
 */
public final class Dies {
    private final Netlist netlist;
    private final Journal journal;
    private final Annotation<String> assigned;
    private final List<IntConsumer> listeners = new ArrayList<>();
    private final List<Runnable> layoutListeners = new ArrayList<>();
    private final IntArrayList pending = new IntArrayList();
    private DieLayout layout = DieLayout.EMPTY;
    /** By instance. It is derived, and so needs no journal. */
    private int[] places = new int[0];

    Dies(Design design) {
        netlist = design.netlist();
        journal = design.journal();
        assigned = design.onInstances();
        assigned.addListener(this::settle);
        netlist.addListener(new NetlistListener() {
            @Override
            public void pinConnected(int pin, int net) {
                if (any()) {
                    rewired(pin, net);
                }
            }

            @Override
            public void pinDisconnected(int pin, int net) {
                pinConnected(pin, net);
            }
        });
    }

    /** The first hears of each instance whose die has changed, and the second of a new layout. */
    public void addListeners(IntConsumer moved, Runnable laidOut) {
        listeners.add(moved);
        layoutListeners.add(laidOut);
    }

    public DieLayout layout() {
        return layout;
    }

    public List<DieLayout.Die> all() {
        return layout.dies();
    }

    public boolean any() {
        return !layout.dies().isEmpty();
    }

    /** The index in {@link #all} of the die that an instance or a port is on, or {@link Netlist#NONE}. One array read. */
    public int of(int instance) {
        return instance < places.length ? places[instance] : NONE;
    }

    /** The name of the die that it was given, if any. */
    public @Nullable String assigned(int instance) {
        return assigned.get(instance);
    }

    /** The ps that the wire between two pins takes to get from die to die. */
    public double crossing(int driver, int sink) {
        return layout.delay(of(netlist.instance(driver)), of(netlist.instance(sink)));
    }

    /** In {@link DieLayout#units}. */
    public long size(int instance) {
        return netlist.isPort(instance) ? 0 : Areas.steps(netlist.cell(instance));
    }

    /** Takes a die's index, or {@link Netlist#NONE} to withdraw the assignment. */
    public void assign(int instance, int die) {
        assigned.set(instance, die == NONE ? null : all().get(die).name());
    }

    /** Assignments go by name, and so outlast this. It warns of those that do not, unless it removes all dies. */
    public void setLayout(DieLayout next, Warnings warnings) {
        int lost = 0;
        for (int instance : assigned.ids()) {
            if (next.indexOf(assigned.get(instance)) == NONE) {
                assigned.set(instance, null);
                lost++;
            }
        }
        DieLayout old = layout;
        journal.perform(() -> store(next), () -> store(old));
        if (lost > 0 && !next.dies().isEmpty()) {
            warnings.add("notes", "Instances and ports whose dies are gone are now unassigned: " + lost + " of them.");
        }
    }

    private void store(DieLayout next) {
        layout = next;
        places = new int[0];
        for (int instance : assigned.ids()) {
            settle(instance);
        }
        layoutListeners.forEach(Runnable::run);
    }

    /** Whether it takes its driver's die. */
    public boolean follows(int instance) {
        return netlist.cell(instance).sinkCount() == 1
                && !netlist.isPort(instance)
                && netlist.twin(netlist.firstPin(instance)) == NONE
                && !assigned.has(instance);
    }

    private void rewired(int pin, int net) {
        if (netlist.isDriver(pin)) {
            for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
                rewired(sink, net);
            }
        } else if (follows(netlist.instance(pin))) {
            settle(netlist.instance(pin));
        }
    }

    /** Finds an instance's die anew, and hands it down to the cells that follow it. */
    private void settle(int root) {
        place(root, traced(root));
        pending.push(root);
        while (!pending.isEmpty()) {
            int instance = pending.popInt();
            for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
                if (netlist.isDriver(pin) && netlist.net(pin) != NONE) {
                    handDown(netlist.net(pin));
                }
            }
        }
    }

    private void handDown(int net) {
        int driver = netlist.soleDriver(net);
        int die = driver == NONE ? firstAssigned(net) : of(netlist.instance(driver));
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            int instance = netlist.instance(sink);
            if (of(instance) != die && follows(instance)) {
                place(instance, die);
                pending.push(instance);
            }
        }
    }

    /** Reads nothing that is derived, since a ring of inverters would keep up an old value. */
    private int traced(int instance) {
        int at = instance;
        int mark = instance;
        for (int steps = 1; follows(at); steps++) {
            int net = netlist.net(netlist.firstPin(at));
            if (net == NONE || netlist.soleDriver(net) == NONE) {
                return net == NONE ? NONE : firstAssigned(net);
            }
            at = netlist.instance(netlist.soleDriver(net));
            if (at == mark) {
                return NONE;
            }
            // Brent's test for a cycle.
            mark = Integer.bitCount(steps) == 1 ? at : mark;
        }
        return layout.indexOf(assigned.get(at));
    }

    /** Of several drivers, the one that is assigned to the earliest die leads. */
    private int firstAssigned(int net) {
        int first = NONE;
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            int die = layout.indexOf(assigned.get(netlist.instance(driver)));
            first = first == NONE || (die != NONE && die < first) ? die : first;
        }
        return first;
    }

    private void place(int instance, int die) {
        if (of(instance) != die) {
            places = Columns.fit(places, instance + 1, NONE);
            places[instance] = die;
            for (IntConsumer listener : listeners) {
                listener.accept(instance);
            }
        }
    }
}
