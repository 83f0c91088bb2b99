package dev.slackline.engines.format.spef;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork.Terminal;
import dev.slackline.engines.diagnostic.Warnings;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Parses one {@code *D_NET} or {@code *R_NET}, from just after its name. */
final class NetParser {
    /** A capacitor between two nodes of which neither is yet known to be this net's. */
    private record Coupling(long first, long second, float ff) {}

    final NetworkBuilder network = new NetworkBuilder();

    private final SpefLexer words;
    private final SpefHeader header;
    private final Design design;
    private final Warnings warnings;
    private final int netSymbol;
    private final Long2IntOpenHashMap nodes = new Long2IntOpenHashMap();
    private final List<Coupling> undecided = new ArrayList<>();
    /** The fF to each node of another net. */
    private final Long2DoubleLinkedOpenHashMap coupled = new Long2DoubleLinkedOpenHashMap(0);

    private int driver = NONE;

    NetParser(SpefLexer words, SpefHeader header, Design design, int netSymbol, Warnings warnings) {
        this.words = words;
        this.header = header;
        this.design = design;
        this.netSymbol = netSymbol;
        this.warnings = warnings;
        nodes.defaultReturnValue(NONE);
    }

    /** The driver's node, or else the first. */
    int root() {
        return Math.max(0, driver);
    }

    void parse(boolean reduced) {
        float total = capacitance();
        if (words.accept("*V")) {
            words.takeNumber("the routing confidence");
        }
        boolean detailed = reduced ? readReductions() : readSections();
        if (!detailed) {
            network.addCapacitor(nodes.isEmpty() ? network.addNode() : root(), total);
        }
        words.expect("*END");
    }

    /** Returns whether there was any capacitor. */
    private boolean readSections() {
        boolean capacitors = false;
        while (true) {
            if (words.accept("*CONN")) {
                readConnections();
            } else if (words.accept("*CAP")) {
                capacitors |= !words.atKeyword();
                readCapacitors();
            } else if (words.accept("*RES")) {
                readResistors();
            } else if (words.accept("*INDUC")) {
                warn("nets with inductors", "Inductance is not supported. Inductors are taken as shorts.");
                while (!words.atKeyword()) {
                    words.takeNumber("an inductor's number");
                    network.addResistor(node(words.takeNode()), node(words.takeNode()), 0);
                    words.takeValue("an inductance", 1);
                    skipSensitivities();
                }
            } else {
                break;
            }
        }
        for (Coupling coupling : undecided) {
            boolean second = !isOwn(coupling.first()) && isOwn(coupling.second());
            couple(
                    second ? coupling.second() : coupling.first(),
                    second ? coupling.first() : coupling.second(),
                    coupling.ff());
        }
        return capacitors;
    }

    private void readConnections() {
        while (true) {
            boolean port = words.is("*P");
            if (port || words.is("*I")) {
                words.next();
                long key = words.takeNode();
                if (!port && SpefLexer.suffix(key) == SpefLexer.NO_SUFFIX) {
                    throw words.error("This *I names no pin. Write the instance, the *DELIMITER, then the pin.");
                }
                boolean drives = words.is(port ? "I" : "O");
                if (!words.accept("I") && !words.accept("O") && !words.accept("B")) {
                    throw words.expected("the direction I, O or B");
                }
                if (!nodes.containsKey(key)) {
                    addTerminal(key, node(key), Float.NaN);
                }
                driver = drives && driver == NONE ? node(key) : driver;
            } else if (words.accept("*N")
                    || words.accept("*C")
                    || words.accept("*L")
                    || words.accept("*S")
                    || words.accept("*D")) {
                words.skipList();
            } else {
                return;
            }
        }
    }

    private void readCapacitors() {
        while (!words.atKeyword()) {
            words.takeNumber("a capacitor's number");
            long first = words.takeNode();
            if (!Double.isNaN(words.value())) {
                network.addCapacitor(node(first), capacitance());
            } else {
                long second = words.takeNode();
                if (isOwn(first) || isOwn(second)) {
                    couple(isOwn(first) ? first : second, isOwn(first) ? second : first, capacitance());
                } else {
                    undecided.add(new Coupling(first, second, capacitance()));
                }
            }
            skipSensitivities();
        }
    }

    private void couple(long own, long other, float ff) {
        network.addCapacitor(node(own), ff);
        coupled.addTo(other, ff);
    }

    /** Adds the fF to each other net of the design. Nodes that are on none, such as a supply's, are left out. */
    void addCouplings(int net, Map<String, Double> byNet) {
        Netlist netlist = design.netlist();
        coupled.forEach((key, ff) -> {
            String owner = words.name(SpefLexer.owner(key));
            int other;
            if (isNumbered(key)) {
                other = design.hierarchy()
                        .findNet(header.syntax.resolve(
                                owner, name -> design.hierarchy().findNet(name) != NONE));
            } else {
                int instance =
                        netlist.findInstance(header.syntax.resolve(owner, name -> netlist.findInstance(name) != NONE));
                int pin = instance == NONE
                        ? NONE
                        : netlist.findPin(instance, header.syntax.plain(words.name(SpefLexer.suffix(key))));
                other = pin == NONE ? NONE : netlist.net(pin);
            }
            if (other != NONE && other != net && ff > 0) {
                byNet.merge(netlist.netName(other), ff, Double::sum);
            }
        });
    }

    private void readResistors() {
        while (!words.atKeyword()) {
            words.takeNumber("a resistor's number");
            network.addResistor(node(words.takeNode()), node(words.takeNode()), resistance());
            skipSensitivities();
        }
    }

    /** Returns whether there was any. Each driver has its own; the first one's is used. */
    private boolean readReductions() {
        while (words.accept("*DRIVER")) {
            boolean first = driver == NONE;
            if (first) {
                driver = network.addNode();
            } else {
                warn("reduced nets with several drivers", "Only the first driver's pi model is used for this net.");
            }
            addReducedTerminal(words.takeNode(), Float.NaN);
            if (words.accept("*CELL")) {
                words.skipList();
            }
            words.expect("*C2_R1_C1");
            float near = capacitance();
            float resistance = resistance();
            float far = capacitance();
            if (first) {
                int farNode = network.addNode();
                network.addCapacitor(driver, near);
                network.addCapacitor(farNode, far);
                network.addResistor(driver, farNode, resistance);
            }
            words.expect("*LOADS");
            while (words.accept("*RC")) {
                addReducedTerminal(words.takeNode(), nonNegative(words.takeValue("an Elmore delay", header.ps())));
                while (words.accept("*Q") || words.accept("*K")) {
                    warn("poles and residues", "Poles and residues are ignored. The Elmore delay is used.");
                    words.skipList();
                }
            }
        }
        return driver != NONE;
    }

    private void addReducedTerminal(long key, float elmore) {
        if (nodes.putIfAbsent(key, driver) == NONE) {
            addTerminal(key, driver, elmore);
        }
    }

    /** A module's pin or a power pin is just a node. Names are the design's own strings where it has them. */
    private void addTerminal(long key, int node, float elmore) {
        Netlist netlist = design.netlist();
        String owner = words.name(SpefLexer.owner(key));
        if (SpefLexer.suffix(key) == SpefLexer.NO_SUFFIX) {
            String port = header.syntax.resolve(owner, name -> netlist.findPort(name) != NONE);
            network.addTerminal(new Terminal(null, port, node, elmore));
            return;
        }
        String name = header.syntax.resolve(owner, candidate -> netlist.findInstance(candidate) != NONE);
        String pin = header.syntax.plain(words.name(SpefLexer.suffix(key)));
        int instance = netlist.findInstance(name);
        if (instance == NONE
                ? !design.hierarchy().blocks().containsKey(name)
                : !netlist.cell(instance).terminals().power().contains(pin)) {
            network.addTerminal(
                    new Terminal(instance == NONE ? name : netlist.instanceName(instance), pin, node, elmore));
        }
    }

    private boolean isOwn(long key) {
        return nodes.containsKey(key) || (SpefLexer.owner(key) == netSymbol && isNumbered(key));
    }

    /** An instance may have a net's name, but its pins are not numbers. */
    private boolean isNumbered(long key) {
        int suffix = SpefLexer.suffix(key);
        return suffix == SpefLexer.NO_SUFFIX
                || (!words.name(suffix).isEmpty()
                        && Character.isDigit(words.name(suffix).charAt(0)));
    }

    private int node(long key) {
        int node = nodes.get(key);
        if (node == NONE) {
            node = network.addNode();
            nodes.put(key, node);
        }
        return node;
    }

    private float capacitance() {
        return nonNegative(words.takeValue("a capacitance", header.ff()));
    }

    private float resistance() {
        return nonNegative(words.takeValue("a resistance", header.kohm()));
    }

    private float nonNegative(float value) {
        if (value < 0) {
            warnings.at(words.fileName(), words.previousLine(), "negative values", "A negative value is taken as 0.");
        }
        return Math.max(0, value);
    }

    /** They take the rest of their line. */
    private void skipSensitivities() {
        int line = words.line();
        if (words.accept("*SC")) {
            while (!words.atKeyword() && words.line() == line) {
                words.next();
            }
        }
    }

    private void warn(String kind, String message) {
        warnings.at(words.fileName(), words.previousLine(), kind, message);
    }
}
