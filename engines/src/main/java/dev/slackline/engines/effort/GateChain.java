package dev.slackline.engines.effort;

import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.ArrayList;
import java.util.List;

/**
 * Gates in a row, with a wire after each, in any consistent units. Its delay is convex in the logarithms of the sizes, so
 * giving each gate in turn the best size between its neighbours leads to the one optimum.
 *
 * @param source the resistance before the first gate
 * @param load the capacitance after the last wire
 */
record GateChain(double source, List<Link> links, double load) {
    /** A gate and the wire that it drives. */
    public record Link(Gate gate, Wire wire) {}

    /** A size for each gate, and the chain's delay with them. */
    public record Sizing(DoubleList sizes, double delay) {}

    /** Relative, on a size. The error of the delay is of the order of its square. */
    private static final double TOLERANCE = 1e-9;

    /** Sweeps grow with the square of the number of free gates in a row. This is enough for about a hundred. */
    private static final long MOST_UPDATES = 10_000_000;

    private static final int LEAST_SWEEPS = 100;

    /** The least delay within the gates' limits. */
    Sizing best() {
        double[] sizes = start();
        sweep(sizes, 0);
        return sizing(sizes);
    }

    double delay(double[] sizes) {
        double delay = source * capacitance(sizes, 0);
        for (int at = 0; at < sizes.length; at++) {
            Gate gate = links.get(at).gate();
            delay += gate.parasitic()
                    + gate.growth() * sizes[at]
                    + gate.resistance() * driven(sizes, at) / sizes[at]
                    + links.get(at).wire().delayInto(capacitance(sizes, at + 1));
        }
        return delay;
    }

    Sizing sizing(double[] sizes) {
        return new Sizing(DoubleList.of(sizes.clone()), delay(sizes));
    }

    double[] start() {
        return links.stream()
                .map(Link::gate)
                .mapToDouble(gate -> Math.max(gate.least(), Math.min(gate.most(), 1)))
                .toArray();
    }

    /** Sizes the gates from {@code first} on, in place. */
    void sweep(double[] sizes, int first) {
        long sweeps = Math.max(LEAST_SWEEPS, MOST_UPDATES / Math.max(1, sizes.length));
        boolean moved = true;
        while (moved && sweeps-- > 0) {
            moved = false;
            for (int at = first; at < sizes.length; at++) {
                double size = links.get(at).gate().bestSize(resistanceBefore(sizes, at), driven(sizes, at));
                moved |= Math.abs(size - sizes[at]) > TOLERANCE * size;
                sizes[at] = size;
            }
        }
    }

    /** A gate's input capacitance; after the last gate, the load. */
    double capacitance(double[] sizes, int at) {
        return at == sizes.length ? load : links.get(at).gate().capacitance().at(sizes[at]);
    }

    /** All the capacitance that a gate drives. */
    double driven(double[] sizes, int at) {
        return links.get(at).wire().capacitance() + capacitance(sizes, at + 1);
    }

    private double resistanceBefore(double[] sizes, int at) {
        if (at == 0) {
            return source;
        }
        Link before = links.get(at - 1);
        return before.gate().resistance() / sizes[at - 1] + before.wire().resistance();
    }

    GateChain withLoad(double other) {
        return new GateChain(source, links, other);
    }

    /** Takes a chain that hangs on this one's last wire, beside its load. This one must have a gate. */
    GateChain followedBy(GateChain next) {
        List<Link> joined = new ArrayList<>(links);
        Link last = joined.remove(joined.size() - 1);
        Wire wire = last.wire();
        joined.add(new Link(
                last.gate(),
                new Wire(wire.resistance() + next.source, wire.capacitance() + load, wire.delayInto(load))));
        joined.addAll(next.links);
        return new GateChain(source, joined, next.load);
    }
}
