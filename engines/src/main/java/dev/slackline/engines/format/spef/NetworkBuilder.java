package dev.slackline.engines.format.spef;

import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.design.RcNetwork.Terminal;
import dev.slackline.engines.numeric.DisjointSets;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects one net's nodes, capacitors and resistors, and makes a connected network of them. */
final class NetworkBuilder {
    private final List<Terminal> terminals = new ArrayList<>();
    private final DoubleArrayList capacitances = new DoubleArrayList();
    private final IntArrayList resistorNodes = new IntArrayList();
    private final DoubleArrayList resistances = new DoubleArrayList();
    private final DisjointSets pieces = new DisjointSets();

    int addNode() {
        capacitances.add(0);
        return pieces.add(1);
    }

    boolean isLumped() {
        return resistances.isEmpty();
    }

    List<Terminal> terminals() {
        return terminals;
    }

    void addTerminal(Terminal terminal) {
        terminals.add(terminal);
    }

    void addCapacitor(int node, double ff) {
        capacitances.set(node, capacitances.getDouble(node) + ff);
    }

    /** A resistor from a node to itself carries no current, and is dropped. */
    void addResistor(int from, int to, double kohm) {
        if (from != to) {
            resistorNodes.add(from);
            resistorNodes.add(to);
            resistances.add(kohm);
            pieces.join(from, to);
        }
    }

    /** Adds the wire of another name of the same net. The two meet at the pins that both have. */
    void absorb(RcNetwork other) {
        Map<String, Integer> nodes = new HashMap<>();
        terminals.forEach(own -> nodes.put(own.instance() + " " + own.pin(), own.node()));
        int base = capacitances.size();
        for (float capacitance : other.capacitances()) {
            addCapacitor(addNode(), capacitance);
        }
        int[] ends = other.resistorNodes();
        for (int index = 0; index < other.resistances().length; index++) {
            addResistor(base + ends[2 * index], base + ends[2 * index + 1], other.resistances()[index]);
        }
        for (Terminal terminal : other.terminals()) {
            Integer shared = nodes.get(terminal.instance() + " " + terminal.pin());
            if (shared == null) {
                addTerminal(at(terminal, base + terminal.node()));
            } else {
                addResistor(shared, base + terminal.node(), 0);
            }
        }
    }

    /** Shorts the pieces that no resistor reaches to a node, and returns whether there were any. */
    boolean shortPiecesTo(int node) {
        int before = resistances.size();
        for (int other = 0; before > 0 && other < capacitances.size(); other++) {
            if (pieces.root(other) != pieces.root(node)) {
                addResistor(node, other, 0);
            }
        }
        return resistances.size() > before;
    }

    /** A net with no resistor is one node. */
    RcNetwork build(boolean includesPinCapacitance) {
        if (!isLumped()) {
            return new RcNetwork(
                    terminals,
                    floats(capacitances),
                    resistorNodes.toIntArray(),
                    floats(resistances),
                    includesPinCapacitance);
        }
        double total = 0;
        for (int node = 0; node < capacitances.size(); node++) {
            total += capacitances.getDouble(node);
        }
        terminals.replaceAll(terminal -> at(terminal, 0));
        return new RcNetwork(terminals, new float[] {(float) total}, new int[0], new float[0], includesPinCapacitance);
    }

    private static Terminal at(Terminal terminal, int node) {
        return new Terminal(terminal.instance(), terminal.pin(), node, terminal.elmore(), terminal.omitted());
    }

    private static float[] floats(DoubleArrayList values) {
        float[] floats = new float[values.size()];
        for (int at = 0; at < floats.length; at++) {
            floats[at] = (float) values.getDouble(at);
        }
        return floats;
    }
}
