package dev.slackline.engines.timing.wire;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LANES;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.LaneValues;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.RcNetwork;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Each driver's load and its pi model, and the first two moments of the wire to each sink. */
public final class Wires {
    private final Graph graph;
    private final Netlist netlist;
    private final Constraints constraints;
    private final boolean countsDriverPin;
    private final Warnings warnings;
    private final NetShape shape;
    private final Partners partners;
    private final Moments moments = new Moments();
    private final Load pi = new Load();
    private final double[] sums = new double[LANES];
    /** By edge. A port is in no library, so it is measured as the first library's cells are. */
    private final Thresholds[] portThresholds;

    private float[] loads = new float[0];
    /** By vertex and lane, a pi's resistance and then its far capacitance. Empty until some net has a wire. */
    private float[] pis = new float[0];
    /** By sink pin and lane. Empty likewise. */
    private float[] elmores = new float[0];

    private float[] variances = new float[0];

    public Wires(
            Design design,
            Constraints constraints,
            Graph graph,
            WireRc rc,
            boolean countsDriverPin,
            Warnings warnings) {
        this.graph = graph;
        this.netlist = design.netlist();
        this.constraints = constraints;
        this.countsDriverPin = countsDriverPin;
        this.warnings = warnings;
        partners = new Partners(graph);
        shape = new NetShape(design, constraints, rc, warnings);
        Cell.Traits traits = design.library().cells().values().stream()
                .findFirst()
                .map(Cell::traits)
                .orElse(Cell.Traits.of(Cell.Kind.PORT));
        portThresholds = new Thresholds[] {traits.rise(), traits.fall()};
    }

    /** Call when the graph has grown. */
    public void fit() {
        loads = Columns.fit(loads, LANES * graph.vertexLimit());
        if (anyWire()) {
            fitSinks();
        }
    }

    private void fitSinks() {
        pis = Columns.fit(pis, 2 * LANES * graph.vertexLimit());
        elmores = Columns.fit(elmores, LANES * netlist.pinLimit());
        variances = Columns.fit(variances, LANES * netlist.pinLimit());
    }

    public boolean anyWire() {
        return elmores.length > 0;
    }

    /** In fF. */
    public double load(int vertex, int lane) {
        return loads[LANES * vertex + lane];
    }

    /** Whether other gates drive the vertex's net with it. */
    public boolean isShared(int vertex) {
        return partners.has(vertex);
    }

    public void describe(int vertex, int lane, Load out) {
        int at = LANES * vertex + lane;
        if (!anyWire()) {
            out.setLumped(loads[at]);
        } else {
            out.setPi(loads[at], pis[2 * at], pis[2 * at + 1]);
        }
        out.partners = partners.of(vertex, lane);
        CellModel cell = graph.stage(vertex).cell();
        out.thresholds = cell.cell().kind() == Cell.Kind.PORT ? portThresholds[Lane.edge(lane)] : cell.thresholds(lane);
    }

    /** In ps. */
    public double elmore(int sink, int lane) {
        return anyWire() ? elmores[LANES * sink + lane] : 0;
    }

    public double variance(int sink, int lane) {
        return anyWire() ? variances[LANES * sink + lane] : 0;
    }

    /** Works out a pin that is on no net. */
    public void updateLoose(int pin) {
        clearSink(pin);
        if (!netlist.isDriver(pin)) {
            return;
        }
        clearPi(pin);
        partners.forget(pin);
        for (int lane = 0; lane < LANES; lane++) {
            loads[LANES * graph.vertex(pin) + lane] = countsDriverPin ? (float) pinCapacitance(pin, lane) : 0;
        }
    }

    public void update(int net) {
        partners.update(net);
        LaneValues stated = constraints.netLoad.get(net);
        boolean wired = stated == null && shape.load(net);
        boolean pinsIncluded = wired && shape.includesPins;
        double wire = 0;
        for (int node = 0; wired && node < shape.nodeCount; node++) {
            wire += shape.capacitances[node];
        }
        Arrays.fill(sums, 0);
        for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            clearSink(sink);
            addPin(sink);
        }
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            // An arc may start at a driver, with no wire before it.
            clearSink(driver);
            if (netlist.twin(driver) == NONE) {
                addPin(driver);
            }
        }
        if (wired) {
            fitSinks();
            dropOmittedPins();
        }
        for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
            for (int lane = 0; lane < LANES; lane++) {
                double pins = pinsIncluded ? 0 : sums[lane] - (countsDriverPin ? 0 : pinCapacitance(driver, lane));
                loads[LANES * graph.vertex(driver) + lane] =
                        (float) (pins + (stated == null ? wire : stated.getOr(lane, 0)));
            }
            if (wired) {
                solveFrom(driver, pinsIncluded, driver == netlist.firstDriver(net));
            } else {
                clearPi(driver);
            }
        }
    }

    private void dropOmittedPins() {
        for (int index = 0; index < shape.pins.size(); index++) {
            for (int lane = 0; lane < LANES && !shape.loads(index); lane++) {
                sums[lane] -= pinCapacitance(shape.pins.getInt(index), lane);
            }
        }
    }

    private void clearPi(int driver) {
        if (anyWire()) {
            Arrays.fill(pis, 2 * LANES * graph.vertex(driver), 2 * LANES * (graph.vertex(driver) + 1), 0);
        }
    }

    private void clearSink(int sink) {
        if (anyWire()) {
            Arrays.fill(elmores, LANES * sink, LANES * (sink + 1), 0);
            Arrays.fill(variances, LANES * sink, LANES * (sink + 1), 0);
        }
    }

    private void addPin(int pin) {
        int instance = netlist.instance(pin);
        CellModel model = graph.wiring(instance).model();
        int slot = pin - netlist.firstPin(instance);
        boolean port = model.cell().kind() == Cell.Kind.PORT;
        for (int lane = 0; lane < LANES; lane++) {
            sums[lane] += port ? pinCapacitance(pin, lane) : model.capacitance(slot, lane);
        }
    }

    /** A cell pin's own capacitance, or the load outside a port. */
    public double pinCapacitance(int pin, int lane) {
        int instance = netlist.instance(pin);
        if (!netlist.isPort(instance)) {
            return graph.wiring(instance).model().capacitance(netlist.slot(pin), lane);
        }
        int port = netlist.firstPin(instance);
        return Grid.capacitance(
                constraints.pinLoad.getOr(port, LaneValues.UNSET).getOr(lane, 0)
                        + constraints.portWireLoad.getOr(port, LaneValues.UNSET).getOr(lane, 0));
    }

    /** With several drivers, a sink keeps the worst of their wires. */
    private void solveFrom(int driver, boolean pinsIncluded, boolean isFirst) {
        int root = 0;
        for (int index = 0; index < shape.pins.size(); index++) {
            int pin = shape.pins.getInt(index);
            root = pin == driver || netlist.twin(pin) == driver ? Math.max(0, shape.nodes.getInt(index)) : root;
        }
        if (!moments.setNetwork(shape.nodeCount, shape.resistorCount, shape.resistorEnds, shape.resistances, root)) {
            warnings.add(
                    "resistor meshes",
                    "Net " + netlist.netName(netlist.net(driver)) + " has over " + RcSolver.MOST_LOOPS
                            + " resistor loops. The others are left open, which overstates its delay.");
        }
        for (int lane = 0; lane < LANES; lane++) {
            gatherCapacitances(lane, root, pinsIncluded);
            moments.solve();
            int at = LANES * graph.vertex(driver) + lane;
            moments.reduce(loads[at], pi);
            pis[2 * at] = stored(pi.resistance);
            pis[2 * at + 1] = stored(pi.far);
            for (int index = 0; index < shape.pins.size(); index++) {
                storeSink(index, lane, root, isFirst);
            }
        }
    }

    /**
     * A short sum of floats often lies exactly between two floats. The nudge keeps the solver's last bits from deciding
     * such a tie, so a wire has the same values as its SPEF, in which each pin has a node of its own.
     */
    private static float stored(double moment) {
        return (float) (moment * (1 + 0x1p-36));
    }

    /** The pins come first: their sum is exact in any order. */
    private void gatherCapacitances(int lane, int root, boolean pinsIncluded) {
        moments.clearCapacitances();
        for (int index = 0; !pinsIncluded && index < shape.pins.size(); index++) {
            if (shape.loads(index)) {
                int node = shape.nodes.getInt(index);
                moments.addCapacitance(node == NONE ? root : node, pinCapacitance(shape.pins.getInt(index), lane));
            }
        }
        for (int node = 0; node < shape.nodeCount; node++) {
            moments.addCapacitance(node, shape.capacitances[node]);
        }
    }

    private void storeSink(int index, int lane, int root, boolean isFirst) {
        int pin = shape.pins.getInt(index);
        int sink = netlist.isDriver(pin) ? netlist.twin(pin) : pin;
        if (sink == NONE) {
            return;
        }
        int node = shape.nodes.getInt(index) == NONE ? root : shape.nodes.getInt(index);
        RcNetwork extracted = shape.extracted;
        double stated = extracted == null
                ? Double.NaN
                : extracted.terminals().get(index).elmore();
        double elmore = Double.isNaN(stated) ? moments.elmore(node) : stated;
        // A reduced net states no second moment: take it as a single pole.
        double variance = Double.isNaN(stated) ? moments.variance(node) : stated * stated;
        int at = LANES * sink + lane;
        elmores[at] = stored(isFirst ? elmore : Lane.worse(Lane.mode(lane), elmores[at], elmore));
        variances[at] = stored(isFirst ? variance : Lane.worse(Lane.mode(lane), variances[at], variance));
    }

    /** The wire that a net is timed with, for writing out; {@code null} if it has none. */
    public @Nullable RcNetwork network(int net) {
        return shape.load(net) ? shape.toNetwork(net) : null;
    }
}
