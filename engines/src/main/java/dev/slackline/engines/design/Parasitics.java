package dev.slackline.engines.design;

import static dev.slackline.engines.design.Netlist.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Extracted wires. One applies whenever its net has the pins that it was extracted for, where they were then. */
public final class Parasitics {
    /** The locations are those of the network's terminals, or empty if none was placed. */
    private record Extraction(RcNetwork network, List<Placement.Location> locations, Couplings couplings) {}

    private final Netlist netlist;
    private final Placement placement;
    private final Annotation<Extraction> extractions;
    private final IntArrayList netPins = new IntArrayList();

    Parasitics(Design design) {
        netlist = design.netlist();
        placement = design.placement();
        extractions = design.onNets();
    }

    /** The listener gets the net whose parasitics were set or removed. */
    public void addListener(IntConsumer listener) {
        extractions.addListener(listener);
    }

    public boolean isEmpty() {
        return extractions.isEmpty();
    }

    /** The network must name each of its pins once. */
    public void set(int net, RcNetwork network, Couplings couplings) {
        List<Placement.Location> locations = new ArrayList<>();
        for (RcNetwork.Terminal terminal : network.terminals()) {
            int pin = find(terminal);
            locations.add(pin == NONE ? Placement.Location.NOWHERE : placement.location(netlist.instance(pin)));
        }
        boolean placed = locations.stream().anyMatch(location -> !location.equals(Placement.Location.NOWHERE));
        extractions.set(net, new Extraction(network, placed ? List.copyOf(locations) : List.of(), couplings));
    }

    /** Removes them all, and returns what gives them back to the nets that are still there. */
    public Runnable setAside() {
        List<Runnable> returns = new ArrayList<>();
        for (int net : extractions.ids()) {
            Extraction extraction = extractions.get(net);
            long serial = netlist.netSerial(net);
            extractions.set(net, null);
            returns.add(() -> {
                if (netlist.hasNet(net) && netlist.netSerial(net) == serial) {
                    extractions.set(net, extraction);
                }
            });
        }
        return () -> returns.forEach(Runnable::run);
    }

    /** As extracted, whether or not the wire still fits. */
    public Couplings couplings(int net) {
        Extraction extraction = extractions.get(net);
        return extraction == null ? Couplings.NO_COUPLINGS : extraction.couplings();
    }

    /** Whether the net has parasitics, fitting or not. */
    public boolean has(int net) {
        return extractions.has(net);
    }

    /**
     * Returns the net's parasitics if they fit it now.
     *
     * @param terminalPins is filled with each terminal's pin; for an inout pin, its sink half
     */
    public @Nullable RcNetwork fitting(int net, IntList terminalPins) {
        Extraction extraction = extractions.get(net);
        if (extraction == null) {
            return null;
        }
        List<RcNetwork.Terminal> terminals = extraction.network().terminals();
        netlist.pinsOf(net, netPins);
        if (netPins.size() != terminals.size()) {
            return null;
        }
        terminalPins.clear();
        for (int index = 0; index < terminals.size(); index++) {
            int pin = find(terminals.get(index));
            if (pin == NONE || netlist.net(pin) != net || hasMoved(extraction, index, netlist.instance(pin))) {
                return null;
            }
            terminalPins.add(pin);
        }
        return extraction.network();
    }

    private boolean hasMoved(Extraction extraction, int terminal, int instance) {
        return !placement.isAt(
                instance,
                extraction.locations().isEmpty()
                        ? Placement.Location.NOWHERE
                        : extraction.locations().get(terminal));
    }

    private int find(RcNetwork.Terminal terminal) {
        String owner = terminal.instance();
        int instance = owner == null ? netlist.findPort(terminal.pin()) : netlist.findInstance(owner);
        if (instance == NONE) {
            return NONE;
        }
        return owner == null ? netlist.firstPin(instance) : netlist.findPin(instance, terminal.pin());
    }
}
