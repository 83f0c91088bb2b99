package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.Limits;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.families.ArcKey;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.Edge;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Foretells from the tables what another cell would do, with no re-timing. Each arc has a <em>flow</em>, which is what a ps on
 * it costs. A cell's worth is then local: its own cost, its arcs' delays, the slew that it hands on, and its load on its drivers.
 */
final class Estimates {
    /** Finite differences, in fF and ps. */
    private static final double LOAD_STEP = 0.25;

    private static final double SLEW_STEP = 1;

    /** A limit is kept this far off, since the timer's slews and loads differ a little from these. */
    private static final double HEADROOM = 0.98;

    /** By arc. The caller fills it in. */
    final double[] flows;

    /** By node: what the worst end after it has to spare. The caller fills it in. */
    final double[] margins;

    // Of the last cell weighed.
    /** What the cell itself costs. */
    double cost;

    /** What its delays cost. */
    double timing;

    /** What its outputs would have to spare. */
    double margin;

    /** By what share of their limits its slews and loads, and its drivers' loads, would be too great. */
    double excess;

    private final Bench bench;
    private final DelayGraph network;
    private final Netlist netlist;
    private final Response response = new Response();
    private final IdentityHashMap<Cell, CellModel> models = new IdentityHashMap<>();

    // By arc, as last read: the delay in the tables, and the timer's against it.
    private final double[] tabled;
    private final double[] scales;

    // By node, as last read.
    private final double[] slewCosts;
    private final double[] loadCosts;
    private final double[] resistances;
    private final double[] tabledSlews;
    private final double[] slewLimits;
    private final double[] loadLimits;

    // By node: what the cells chosen since have changed.
    private final double[] addedLoads;
    private final double[] addedSlews;
    private final double[] lateness;

    /** By pin of a unit's instance: the node of its rise, or the start. */
    private final int[] nodes;

    private final double[] outputSlews = new double[2];

    Estimates(Bench bench) {
        this.bench = bench;
        network = bench.network;
        netlist = bench.netlist;
        flows = new double[network.froms.length];
        tabled = new double[flows.length];
        scales = new double[flows.length];
        int count = network.nodeCount();
        margins = new double[count];
        slewCosts = new double[count];
        loadCosts = new double[count];
        resistances = new double[count];
        tabledSlews = new double[count];
        slewLimits = new double[count];
        loadLimits = new double[count];
        addedLoads = new double[count];
        addedSlews = new double[count];
        lateness = new double[count];
        nodes = new int[netlist.pinLimit()];
        Arrays.setAll(nodes, pin -> netlist.hasPin(pin) ? network.nodeOf(pin, RISE) : DelayGraph.START);
        for (int node = 0; node < count; node++) {
            readLimits(node);
        }
    }

    /** Those that no change of this gate's cell can alter: the SDC's and the sinks'. */
    private void readLimits(int node) {
        int driver = network.drivers[node / 2];
        Constraints constraints = network.timer.constraints();
        double slew = constraints.global().limits().transition();
        int net = netlist.net(driver);
        for (int sink = net == NONE ? NONE : netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
            slew = tighter(
                    tighter(slew, netlist.cellPin(sink).maxTransition()),
                    constraints.pinLimits.getOr(sink, Limits.UNSET).transition());
        }
        Limits own = constraints.pinLimits.getOr(driver, Limits.UNSET);
        slewLimits[node] = tighter(slew, own.transition());
        loadLimits[node] = tighter(constraints.global().limits().capacitance(), own.capacitance());
    }

    private static double tighter(double a, double b) {
        return Double.isNaN(a) || b < a ? b : a;
    }

    private static double over(double value, double limit) {
        return value > HEADROOM * limit ? value / limit - HEADROOM : 0;
    }

    /** Call once the network has been read and the flows are in. */
    void prepare() {
        Arrays.fill(slewCosts, 0);
        Arrays.fill(addedLoads, 0);
        Arrays.fill(addedSlews, 0);
        Arrays.fill(lateness, 0);
        for (int node = network.nodeCount() - 1; node >= 0; node--) {
            passBack(node);
        }
    }

    private void passBack(int node) {
        double load = network.loads[node];
        double slewPerFf = 0;
        double slewPerSlew = 0;
        int slewFrom = DelayGraph.START;
        tabledSlews[node] = 0;
        loadCosts[node] = 0;
        resistances[node] = 0;
        for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
            ArcTables[] tables = network.tables[arc];
            if (tables.length == 0) {
                resistances[node] = network.portResistance(node);
                slewPerFf = resistances[node];
                loadCosts[node] += flows[arc] * resistances[node];
                continue;
            }
            ArcTables.worst(tables, network.inputSlews[arc], load, response);
            double delay = response.delay;
            double slew = response.slew;
            tabled[arc] = delay;
            // Derates, shielding and other delay models show as a ratio.
            scales[arc] = delay > 1 ? Math.max(0.25, Math.min(4, network.delays[arc] / delay)) : 1;
            boolean setsSlew = slew > tabledSlews[node];
            ArcTables.worst(tables, network.inputSlews[arc], load + LOAD_STEP, response);
            double resistance = scales[arc] * Math.max(0, response.delay - delay) / LOAD_STEP;
            loadCosts[node] += flows[arc] * resistance;
            resistances[node] = Math.max(resistances[node], resistance);
            slewPerFf = setsSlew ? Math.max(0, response.slew - slew) / LOAD_STEP : slewPerFf;
            ArcTables.worst(tables, network.inputSlews[arc] + SLEW_STEP, load, response);
            if (network.froms[arc] != DelayGraph.START) {
                slewCosts[network.froms[arc]] += flows[arc] * scales[arc] * (response.delay - delay) / SLEW_STEP;
            }
            if (setsSlew) {
                tabledSlews[node] = slew;
                slewPerSlew = Math.max(0, response.slew - slew) / SLEW_STEP;
                slewFrom = network.froms[arc];
            }
        }
        // A pin's slew is the worst from any input, so even an input with slack to spare can matter.
        if (slewFrom != DelayGraph.START) {
            slewCosts[slewFrom] += slewCosts[node] * slewPerSlew;
        }
        loadCosts[node] += slewCosts[node] * slewPerFf;
    }

    private CellModel model(Cell cell) {
        return models.computeIfAbsent(cell, network.timer.topology()::model);
    }

    private CellModel model(int instance, Cell cell) {
        return network.timer.topology().asAt(instance, model(cell));
    }

    /** Leaves the outcome in the fields. */
    void weigh(Unit unit, Cell cell) {
        cost = 0;
        timing = 0;
        excess = 0;
        margin = Double.POSITIVE_INFINITY;
        for (int instance : unit.instances()) {
            cost += bench.cost.of(instance, cell);
            weighInputs(instance, model(cell));
            for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
                int rise = nodes[netlist.firstPin(instance) + slot];
                for (int node = rise; rise != DelayGraph.START && node < rise + 2; node++) {
                    margin = Math.min(margin, margins[node] - weighOutput(node, model(instance, cell)));
                    CellPin pin = model(cell).cell(LATE).pin(slot);
                    excess += over(
                                    network.loads[node] + addedLoads[node],
                                    tighter(loadLimits[node], pin.maxCapacitance()))
                            + over(
                                    network.slews[node] + outputSlews[node % 2],
                                    tighter(slewLimits[node], pin.maxTransition()));
                }
            }
        }
    }

    private void weighInputs(int instance, CellModel cell) {
        for (int at = 0; at < 2 * cell.cell().sinkCount(); at++) {
            int rise = nodes[netlist.firstPin(instance) + at / 2];
            if (rise != DelayGraph.START) {
                int node = rise + at % 2;
                int driver = network.drivers[node / 2];
                double added = addedLoad(instance, cell, at / 2, at % 2);
                timing += loadCosts[node] * added;
                cost += bench.cost.perFemtofarad(driver) * added / 2;
                excess += over(
                        network.loads[node] + addedLoads[node] + added,
                        tighter(loadLimits[node], netlist.cellPin(driver).maxCapacitance()));
            }
        }
    }

    private double addedLoad(int instance, CellModel cell, int slot, int edge) {
        return cell.capacitance(slot, Lane.of(LATE, edge))
                - model(netlist.cell(instance)).capacitance(slot, Lane.of(LATE, edge));
    }

    /** Returns how much later the node would be, and leaves how much slower in {@link #outputSlews}. Null keeps the cell. */
    private double weighOutput(int node, @Nullable CellModel cell) {
        int instance = network.instance(node);
        double latest = Double.NEGATIVE_INFINITY;
        double slew = 0;
        for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
            ArcKey key = network.keys[arc];
            int from = network.froms[arc];
            double later = from == DelayGraph.START ? 0 : lateness[from];
            if (key != null && network.tables[arc].length > 0) {
                double inputSlew = network.inputSlews[arc] + (from == DelayGraph.START ? 0 : addedSlews[from]);
                ArcTables.worst(
                        cell == null ? network.tables[arc] : tables(cell, key, arc),
                        inputSlew,
                        network.loads[node] + addedLoads[node],
                        response);
                slew = Math.max(slew, response.slew);
                timing += flows[arc] * scales[arc] * response.delay;
                later += scales[arc] * (response.delay - tabled[arc]);
                if (cell != null
                        && from != DelayGraph.START
                        && key.input() < cell.cell().sinkCount()) {
                    later += resistances[from] * addedLoad(instance, cell, key.input(), from % 2);
                }
            }
            latest = Math.max(latest, later - network.gaps[arc]);
        }
        timing += slewCosts[node] * slew;
        outputSlews[node % 2] = slew - tabledSlews[node];
        return Double.isFinite(latest) ? latest : 0;
    }

    private ArcTables[] tables(CellModel cell, ArcKey key, int arc) {
        for (Edge edge :
                cell.whole().stages()[key.output() - cell.cell().sinkCount()].edges()) {
            ArcTables[] found = edge.arcs(Lane.of(LATE, key.edge()));
            if (edge.slot() == key.input()
                    && edge.cause() == key.cause()
                    && edge.role() == key.role()
                    && found.length > 0) {
                return found;
            }
        }
        return network.tables[arc];
    }

    /** Carries what has changed before a node through it. Takes the cell that its gate is about to get, if another. */
    void advance(int node, @Nullable Cell cell) {
        boolean stirred = cell != null || addedLoads[node] != 0;
        for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1] && !stirred; arc++) {
            int from = network.froms[arc];
            stirred = from != DelayGraph.START && (lateness[from] != 0 || addedSlews[from] != 0);
        }
        if (stirred) {
            lateness[node] = weighOutput(node, cell == null ? null : model(network.instance(node), cell));
            addedSlews[node] = outputSlews[node % 2];
        }
    }

    /** Tells the drivers of a gate of the cell that it is about to get. */
    void load(int instance, Cell cell) {
        for (int at = 0; at < 2 * cell.sinkCount(); at++) {
            int rise = nodes[netlist.firstPin(instance) + at / 2];
            if (rise != DelayGraph.START) {
                double added = addedLoad(instance, model(cell), at / 2, at % 2);
                addedLoads[rise + at % 2] += added;
                lateness[rise + at % 2] += resistances[rise + at % 2] * added;
            }
        }
    }

    /** What a unit's outputs had to spare when the network was read. */
    double marginOf(Unit unit) {
        double least = Double.POSITIVE_INFINITY;
        for (int instance : unit.instances()) {
            for (int pin = netlist.firstPin(instance) + netlist.cell(instance).sinkCount();
                    pin < netlist.endPin(instance);
                    pin++) {
                least = nodes[pin] == DelayGraph.START
                        ? least
                        : Math.min(least, Math.min(margins[nodes[pin]], margins[nodes[pin] + 1]));
            }
        }
        return least;
    }
}
