package dev.slackline.engines.format.def;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.def.DefFile.Connection;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Lays a DEF over a design that came from Verilog. Where they disagree, the Verilog wins, with a warning. */
final class Overlay {
    private final DefFile def;
    private final Design design;
    private final Netlist netlist;
    private final DefNames names;
    private final Warnings warnings;
    private final BitSet listed = new BitSet();

    Overlay(DefFile def, Design design, Warnings warnings) {
        this.def = def;
        this.design = design;
        this.netlist = design.netlist();
        this.names = new DefNames(def, design);
        this.warnings = warnings;
    }

    /** Returns the design's names for the nets that it knows only by their pins. */
    Map<String, String> apply() {
        if (!def.design.equals(design.name())) {
            warn(1, "design names", "The DEF is of " + def.design + ", but the top module is " + design.name() + ".");
        }
        placeComponents();
        for (DefFile.Pin pin : def.pins) {
            int port = names.port(pin.name());
            if (port != NONE) {
                listed.set(port);
                design.placement().place(port, pin.location());
            } else if (names.isSignal(pin)) {
                warn(pin.line(), "pins that are only in the DEF", "The Verilog has no port " + pin.name() + ".");
            }
        }
        for (int instance = listed.nextClearBit(0);
                instance < netlist.instanceLimit();
                instance = listed.nextClearBit(instance + 1)) {
            warn(
                    1,
                    "objects that the DEF lacks",
                    "The DEF lacks " + netlist.instanceName(instance) + ". It is unplaced.");
        }
        Map<String, String> netNames = new HashMap<>();
        for (DefFile.Net net : def.nets) {
            compare(net, netNames);
        }
        return netNames;
    }

    private void placeComponents() {
        Set<String> wired = new HashSet<>();
        for (DefFile.Net net : def.nets) {
            if (!net.special() && !DefFile.isSupply(net.use())) {
                net.connections().forEach(connection -> wired.add(connection.owner()));
            }
        }
        ComponentBuilder components = new ComponentBuilder(def, design, warnings);
        for (DefFile.Component component : def.components) {
            int instance = names.instance(component.name());
            if (instance == NONE) {
                components.make(def.syntax.plain(component.name()), component);
                instance = names.instance(component.name());
                if (wired.contains(component.name())) {
                    warn(
                            component.line(),
                            "components that are only in the DEF",
                            "The Verilog has no instance " + component.name() + ". It is placed, but not connected.");
                }
            } else {
                components.place(instance, component);
                String cell = netlist.cell(instance).name();
                if (!cell.equals(DefNames.macro(component))) {
                    warn(
                            component.line(),
                            "components of another cell",
                            component.name() + " is " + component.macro() + " here, but " + cell
                                    + " in the Verilog, which is followed.");
                }
            }
            listed.set(instance);
        }
    }

    private void compare(DefFile.Net entry, Map<String, String> netNames) {
        int net = names.net(entry.name());
        for (Connection connection : entry.connections()) {
            IntList pins = names.pins(connection);
            boolean agrees = !pins.isEmpty() || names.isPhysical(connection, entry);
            for (int pin : pins) {
                if (net == NONE && netlist.net(pin) != NONE) {
                    net = netlist.net(pin);
                    netNames.put(entry.name(), netlist.netName(net));
                }
                agrees &= net != NONE && netlist.net(pin) == net;
            }
            if (!agrees) {
                warn(
                        entry.line(),
                        "nets that differ from the Verilog",
                        "Net " + entry.name() + " has ( " + connection.owner() + " " + connection.pin()
                                + " ) here, but not in the Verilog, which is followed.");
                return;
            }
        }
    }

    private void warn(int line, String kind, String message) {
        warnings.at(def.fileName, line, kind, message);
    }
}
