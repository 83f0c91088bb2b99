package dev.slackline.engines.format.def;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Hierarchy;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.def.DefFile.Connection;
import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.library.Direction;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Fills an empty design from a DEF that has no Verilog beside it. */
final class NetlistBuilder {
    private final DefFile def;
    private final Design design;
    private final Netlist netlist;
    private final DefNames names;
    private final Warnings warnings;
    /** The nets and ports that the file spells as true bus bits. */
    private final Set<String> busBits = new HashSet<>();

    private final Set<String> portNets = new HashSet<>();

    NetlistBuilder(DefFile def, Design design, Warnings warnings) {
        this.def = def;
        this.design = design;
        this.netlist = design.netlist();
        this.names = new DefNames(def, design);
        this.warnings = warnings;
    }

    void build() {
        List<DefFile.Pin> ports = def.pins.stream().filter(names::isSignal).toList();
        def.nets.forEach(net -> noteBusBit(net.name()));
        for (DefFile.Pin port : ports) {
            noteBusBit(port.name());
            portNets.add(port.net());
        }
        ComponentBuilder components = new ComponentBuilder(def, design, warnings);
        for (DefFile.Component component : def.components) {
            String name = def.syntax.plain(component.name());
            name = netlist.findInstance(name) == NONE ? name : renamedTwin(components, component, name);
            components.make(name, component);
        }
        for (DefFile.Net net : def.nets) {
            addNet(net);
        }
        for (DefFile.Pin port : ports) {
            addPort(port);
        }
        for (DefFile.Net net : def.nets) {
            checkPorts(net);
        }
        addBuses(ports);
    }

    private String renamedTwin(ComponentBuilder components, DefFile.Component component, String plain) {
        String literal = def.syntax.resolve(component.name(), name -> true);
        if (literal.equals(plain) || netlist.findInstance(literal) != NONE) {
            throw components.repeated(component);
        }
        return literal;
    }

    private void noteBusBit(String spelled) {
        int open = spelled.lastIndexOf(def.syntax.open());
        if (open > 0 && spelled.charAt(open - 1) != '\\') {
            busBits.add(def.syntax.plain(spelled));
        }
    }

    private String signalName(String spelled) {
        String plain = def.syntax.plain(spelled);
        boolean escaped = spelled.endsWith("\\" + def.syntax.close());
        return escaped && busBits.contains(plain) ? PathSyntax.besideBusBit(plain) : plain;
    }

    private int net(String spelled) {
        String name = signalName(spelled);
        int net = netlist.findNet(name);
        return net == NONE ? netlist.makeNet(name) : net;
    }

    /** A supply net is made only if it holds a signal pin at a constant. */
    private void addNet(DefFile.Net entry) {
        boolean supply = DefFile.isSupply(entry.use());
        boolean needed = !supply && !entry.special();
        int net = needed || portNets.contains(entry.name()) ? net(entry.name()) : NONE;
        for (Connection connection : entry.connections()) {
            if (connection.isPort()) {
                continue;
            }
            IntList pins = names.pins(connection);
            if (pins.isEmpty() && !names.isPhysical(connection, entry)) {
                throw unknown(entry, connection);
            }
            for (int pin : pins) {
                net = net == NONE ? net(entry.name()) : net;
                connect(pin, net, entry.line());
            }
        }
        if (supply && net != NONE) {
            design.ties().set(net, entry.use().equals("POWER"));
        }
    }

    private InputException unknown(DefFile.Net net, Connection connection) {
        int instance = names.instance(connection.owner());
        return error(
                net.line(),
                instance == NONE
                        ? "Net " + net.name() + " names " + connection.owner() + ", which is no component. Add it."
                        : netlist.cell(instance).name() + " has no pin " + connection.pin()
                                + ". Check that the DEF was made for this library.");
    }

    private void connect(int pin, int net, int line) {
        if (netlist.net(pin) == NONE) {
            netlist.connect(pin, net);
        } else if (netlist.net(pin) != net) {
            throw error(
                    line,
                    netlist.pinName(pin) + " is on both " + netlist.netName(netlist.net(pin)) + " and "
                            + netlist.netName(net) + ". Take it off one.");
        }
    }

    private void addPort(DefFile.Pin pin) {
        String name = signalName(pin.name());
        if (netlist.findPort(name) != NONE) {
            throw error(pin.line(), "Pin " + pin.name() + " is listed twice. Remove one.");
        }
        int net = net(pin.net());
        Direction direction = pin.direction();
        if (direction == null) {
            direction = netlist.firstDriver(net) == NONE ? Direction.INPUT : Direction.OUTPUT;
            warnings.at(
                    def.fileName,
                    pin.line(),
                    "pins with no direction",
                    "Pin " + pin.name() + " has no DIRECTION. By its net it is taken as " + direction + ".");
        }
        int port = netlist.makePort(name, direction);
        netlist.connect(netlist.firstPin(port), net);
        design.placement().place(port, pin.location());
    }

    private void checkPorts(DefFile.Net entry) {
        for (Connection connection : entry.connections()) {
            if (connection.isPort()) {
                IntList pins = names.pins(connection);
                if (!pins.isEmpty()) {
                    connect(pins.getInt(0), net(entry.name()), entry.line());
                } else if (!names.isPhysical(connection, entry)) {
                    throw error(
                            entry.line(),
                            "Net " + entry.name() + " names the pin " + connection.pin() + ". Add it to PINS.");
                }
            }
        }
    }

    /** Bits with no gap between them and one direction are a bus. */
    private void addBuses(List<DefFile.Pin> ports) {
        Set<String> bits = new LinkedHashSet<>();
        for (DefFile.Pin port : ports) {
            String name = signalName(port.name());
            if (busBits.contains(name) && BusBits.bus(name) != null) {
                bits.add(name);
            }
        }
        BusBits.group(bits).forEach((bus, members) -> {
            int left = BusBits.index(members.get(0));
            int right = BusBits.index(members.get(members.size() - 1));
            long directions = members.stream()
                    .map(bit -> netlist.portDirection(netlist.findPort(bit)))
                    .distinct()
                    .count();
            if (left - right + 1 == members.size() && directions == 1 && netlist.findPort(bus) == NONE) {
                design.hierarchy().addBus(new Hierarchy.Bus(bus, left, right));
            }
        });
    }

    private InputException error(int line, String message) {
        return InputException.at(def.fileName, line, message);
    }
}
