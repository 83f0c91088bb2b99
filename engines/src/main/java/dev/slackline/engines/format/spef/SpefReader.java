package dev.slackline.engines.format.spef;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Couplings;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.design.RcNetwork.Terminal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Reads SPEF into a design's parasitics, at loading or as an edit. */
public final class SpefReader {
    /** A net's wire, with the name that the file gave it and its driver's node. */
    private record Wire(int symbol, RcNetwork network, int root, boolean reduced, int line, Couplings couplings) {}

    private final SpefLexer words;
    private final SpefHeader header;
    private final Design design;
    private final boolean loading;
    private final Warnings warnings;
    private final Map<Integer, Wire> wires = new LinkedHashMap<>();
    private final IntArrayList pins = new IntArrayList();

    private SpefReader(SpefLexer words, Design design, boolean loading, Warnings warnings) {
        this.words = words;
        this.loading = loading;
        this.design = design;
        this.warnings = warnings;
        header = new SpefHeader(words, warnings);
    }

    /**
     * Returns how many nets were annotated. A file with a fault changes nothing. A wire is for just the pins that the
     * file gives it, which later edits may yet make or connect.
     */
    public static int read(SourceFile file, Design design, Warnings warnings) {
        return apply(file, design, false, warnings);
    }

    /** As {@link #read}, for a file extracted from the design as it stands: a pin that it omits joins the driver. */
    public static int load(SourceFile file, Design design, Warnings warnings) {
        return apply(file, design, true, warnings);
    }

    private static int apply(SourceFile file, Design design, boolean loading, Warnings warnings) {
        Map<Integer, Wire> wires;
        try (SpefLexer words = new SpefLexer(file)) {
            wires = new SpefReader(words, design, loading, warnings).parse();
        }
        for (Map.Entry<Integer, Wire> wire : wires.entrySet()) {
            design.parasitics()
                    .set(
                            wire.getKey(),
                            wire.getValue().network(),
                            wire.getValue().couplings());
        }
        return wires.size();
    }

    private Map<Integer, Wire> parse() {
        words.next();
        if (words.atEnd()) {
            throw words.error("The file has no SPEF statement. Check that it is the right file.");
        }
        while (!words.atEnd()) {
            boolean reduced = words.is("*R_NET");
            if (reduced || words.is("*D_NET")) {
                readNet(reduced);
            } else if (words.accept("*D_PNET") || words.accept("*R_PNET")) {
                // A physical net has no counterpart in the netlist.
                while (!words.accept("*END")) {
                    words.skip("'*END'");
                }
            } else {
                header.readStatement();
            }
        }
        if (loading) {
            wires.replaceAll(this::completed);
        }
        if (words.firstTripletLine() > 0) {
            warn(
                    words.firstTripletLine(),
                    "files with triplets",
                    "Of each triplet, the first value is used for both early and late timing.");
        }
        return wires;
    }

    private void readNet(boolean reduced) {
        int line = words.line();
        words.next();
        int symbol = words.takeName("the net's name");
        NetParser parser = new NetParser(words, header, design, symbol, warnings);
        parser.parse(reduced);
        String name = header.syntax.resolve(
                words.name(symbol), candidate -> design.hierarchy().findNet(candidate) != NONE);
        int net = design.hierarchy().findNet(name);
        if (net == NONE) {
            if (!header.supplies.get(symbol)) {
                warn(line, "SPEF nets that match nothing", "The design has no net " + name + ". Its wire is ignored.");
            }
            return;
        }
        NetworkBuilder network = parser.network;
        Map<String, Double> coupled = new LinkedHashMap<>();
        Wire earlier = wires.get(net);
        if (earlier != null && earlier.symbol() != symbol && !reduced) {
            network.absorb(earlier.network());
            earlier.couplings().forEach(coupled::put);
        } else if (earlier != null) {
            warn(line, "repeated SPEF nets", "Net " + name + " is described again. The last description is used.");
        }
        if (network.terminals().isEmpty()) {
            addOmittedPins(net, network, parser.root(), reduced, line);
        }
        if (network.shortPiecesTo(parser.root())) {
            warn(
                    line,
                    "nets in pieces",
                    "No resistor joins the pieces of net " + name + ". They are shorted together.");
        }
        parser.addCouplings(net, coupled);
        wires.put(
                net,
                new Wire(
                        symbol,
                        network.build(header.includesPinCapacitance),
                        network.isLumped() ? 0 : parser.root(),
                        reduced,
                        line,
                        coupled.isEmpty() ? Couplings.NO_COUPLINGS : new Couplings(coupled)));
    }

    /** Done last, as a later entry under another name of the net may have brought more pins. */
    private Wire completed(int net, Wire wire) {
        design.netlist().pinsOf(net, pins);
        if (pins.size() <= wire.network().terminals().size()) {
            return wire;
        }
        NetworkBuilder network = new NetworkBuilder();
        network.absorb(wire.network());
        addOmittedPins(net, network, wire.root(), wire.reduced(), wire.line());
        RcNetwork whole = network.build(wire.network().includesPinCapacitance());
        return new Wire(wire.symbol(), whole, wire.root(), wire.reduced(), wire.line(), wire.couplings());
    }

    /** A net that is only a total capacitance lists no pins, and extractors now and then lose one. */
    private void addOmittedPins(int net, NetworkBuilder network, int node, boolean reduced, int line) {
        Netlist netlist = design.netlist();
        netlist.pinsOf(net, pins);
        Set<String> listed = new HashSet<>();
        for (Terminal terminal : network.terminals()) {
            listed.add(terminal.instance() == null ? terminal.pin() : terminal.instance() + "/" + terminal.pin());
        }
        for (int pin : pins) {
            if (listed.contains(netlist.pinName(pin))) {
                continue;
            }
            int instance = netlist.instance(pin);
            String owner = netlist.instanceName(instance);
            float elmore = reduced && !listed.isEmpty() && !netlist.isDriver(pin) ? 0 : Float.NaN;
            boolean sink = !netlist.isDriver(pin) && netlist.twin(pin) == NONE;
            boolean omitted = sink && !listed.isEmpty() && !reduced && !network.isLumped();
            network.addTerminal(
                    netlist.isPort(instance)
                            ? new Terminal(null, owner, node, elmore, omitted)
                            : new Terminal(owner, netlist.cellPin(pin).name(), node, elmore, omitted));
            if (!listed.isEmpty()) {
                warn(
                        line,
                        "pins that SPEF omits",
                        "Net " + netlist.netName(net) + " lacks its pin " + netlist.pinName(pin)
                                + ". The pin is taken to be right at the driver"
                                + (omitted ? ", and adds no load." : "."));
            }
        }
    }

    private void warn(int line, String kind, String message) {
        warnings.at(words.fileName(), line, kind, message);
    }
}
