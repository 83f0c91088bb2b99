package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.families.ArcFit;
import dev.slackline.engines.families.ArcKey;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.geometric.Program;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link DelayGraph} as a convex {@link Program}. The families' fits give the slopes, and constants make the program agree with
 * the timer at the present sizes. Its delay is by how much the worst endpoint misses its goal, so the goal is 0.
 */
final class Model {
    final Program program = new Program();

    /** By variable: its present size. */
    final double[] sizes;

    /** By the network's arc and end: the program's arc, or none. */
    final int[] arcs;

    final int[] ends;

    private final DelayGraph network;
    private final Netlist netlist;
    private final Scope scope;

    /** By unit. */
    private final int[] variables;

    /** By node, at the present sizes. */
    private final double[] efforts;

    Model(Bench bench, Goal goal) {
        network = bench.network;
        netlist = network.netlist;
        scope = bench.scope;
        network.read();
        variables = new int[scope.units.size()];
        DoubleArrayList present = new DoubleArrayList();
        Arrays.setAll(variables, unit -> addVariable(scope.units.get(unit), bench.cost, present));
        sizes = present.toDoubleArray();
        program.addCost(bench.cost() - program.cost(sizes));
        double[] fixedLoads = addLoads();
        efforts = new double[network.nodeCount()];
        arcs = new int[network.froms.length];
        for (int node = 0; node < network.nodeCount(); node++) {
            addNode(node, fixedLoads[node]);
        }
        ends = new int[network.endPins.length];
        BitSet swayed = bench.swayed();
        Arrays.setAll(
                ends,
                end -> Double.isFinite(network.endSlacks[end]) && swayed.get(network.endNodes[end])
                        ? program.add(Program.Arc.end(
                                network.endNodes[end], goal.floor(network.endPins[end]) - network.endSlacks[end]))
                        : NONE);
    }

    /** Whether there is anything to solve. */
    boolean isEmpty() {
        return sizes.length == 0 || Arrays.stream(ends).allMatch(arc -> arc == NONE);
    }

    private Family family(int instance) {
        return scope.families.of(netlist.cell(instance));
    }

    private List<Cell> inFamily(Unit unit) {
        return unit.cells().stream()
                .filter(family(unit.instances()[0]).cells()::contains)
                .toList();
    }

    private int addVariable(Unit unit, Cost cost, DoubleArrayList present) {
        Family family = family(unit.instances()[0]);
        List<Cell> cells = inFamily(unit);
        if (!family.isContinuous() || cells.size() < 2) {
            return Program.FIXED;
        }
        double perSize = 0;
        for (int instance : unit.instances()) {
            perSize += family.line(cell -> cost.of(instance, cell)).perSize();
            for (int slot = 0; slot < netlist.cell(instance).sinkCount(); slot++) {
                int node = network.nodeOf(netlist.firstPin(instance) + slot, RISE);
                perSize += node == DelayGraph.START
                        ? 0
                        : cost.perFemtofarad(network.drivers[node / 2])
                                * family.capacitance(slot, RISE).perSize();
            }
        }
        present.add(family.size(netlist.cell(unit.instances()[0])));
        return program.add(new Program.Variable(
                family.size(cells.get(0)), family.size(cells.get(cells.size() - 1)), Math.max(0, perSize)));
    }

    private int variable(int instance) {
        return scope.unitOf[instance] == NONE ? Program.FIXED : variables[scope.unitOf[instance]];
    }

    private double[] addLoads() {
        double[] fixed = network.loads.clone();
        for (Unit unit : scope.units) {
            for (int instance : unit.instances()) {
                int variable = variable(instance);
                for (int at = 0;
                        variable != Program.FIXED
                                && at < 2 * netlist.cell(instance).sinkCount();
                        at++) {
                    int node = network.nodeOf(netlist.firstPin(instance) + at / 2, at % 2);
                    double capacitance =
                            family(instance).capacitance(at / 2, at % 2).perSize();
                    if (node != DelayGraph.START) {
                        program.add(new Program.Load(node, variable, capacitance));
                        fixed[node] -= capacitance * sizes[variable];
                    }
                }
            }
        }
        return fixed;
    }

    private ArcFit fit(int node, int arc) {
        ArcKey key = network.keys[arc];
        if (key == null) {
            // A driving cell's slew grows with its load about as its delay does.
            return new ArcFit(0, network.portResistance(node), 0, 0, network.portResistance(node), 0);
        }
        return family(network.instance(node)).fit(key);
    }

    private void addNode(int node, double fixedLoad) {
        int instance = network.instance(node);
        int variable = variable(instance);
        // A gate that keeps its cell has the size 1 in the program, whatever its drive.
        double drive = variable != Program.FIXED || netlist.isPort(instance) ? 1 : scope.size(netlist.cell(instance));
        double size = variable == Program.FIXED ? 1 : sizes[variable];
        double load = Math.max(0, fixedLoad);
        efforts[node] = (network.loads[node] - fixedLoad + load) / size;
        ArcFit slowest = ArcFit.NOTHING;
        int slewFrom = Program.SOURCE;
        double mostSlew = -1;
        for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
            ArcFit fit = fit(node, arc);
            double slew = fit.slew(drive, efforts[node], network.inputSlews[arc]);
            if (slew > mostSlew) {
                mostSlew = slew;
                slowest = fit;
                slewFrom = network.froms[arc];
            }
            arcs[arc] = Double.isFinite(network.gaps[arc]) ? addArc(node, arc, fit, drive, size) : NONE;
        }
        double perEffort = slowest.slewResistance() / drive;
        double fixed = network.slews[node] - perEffort * efforts[node] - slowest.slewPerSlew() * slew(slewFrom);
        program.add(new Program.Node(variable, load, slewFrom, fixed, perEffort, slowest.slewPerSlew()));
    }

    private double slew(int node) {
        return node == DelayGraph.START ? 0 : network.slews[node];
    }

    private int addArc(int node, int arc, ArcFit fit, double drive, double size) {
        int from = network.froms[arc];
        ArcKey key = network.keys[arc];
        int instance = network.instance(node);
        double perSize = 0;
        if (key != null
                && from != DelayGraph.START
                && variable(instance) != Program.FIXED
                && key.input() < netlist.cell(instance).sinkCount()) {
            double elmore =
                    network.timer.wires().elmore(netlist.firstPin(instance) + key.input(), Lane.of(LATE, from % 2));
            perSize = elmore > 0
                    ? elmore
                            / network.loads[from]
                            * family(instance)
                                    .capacitance(key.input(), from % 2)
                                    .perSize()
                    : 0;
        }
        double perEffort = fit.resistance() / drive;
        double present = perEffort * efforts[node] + fit.perSlew() * slew(from) + perSize * size;
        return program.add(
                new Program.Arc(from, node, -network.gaps[arc] - present, perEffort, fit.perSlew(), perSize));
    }

    /** By variable, the first instance that it sizes. */
    List<String> names() {
        return IntStream.range(0, variables.length)
                .filter(unit -> variables[unit] != Program.FIXED)
                .mapToObj(unit -> netlist.instanceName(scope.units.get(unit).instances()[0]))
                .toList();
    }

    /** By unit, the allowed cell that is nearest in the ratio of sizes. */
    Cell[] round(double[] solved) {
        Cell[] cells = new Cell[variables.length];
        for (int index = 0; index < cells.length; index++) {
            Unit unit = scope.units.get(index);
            double size = variables[index] == Program.FIXED ? Double.NaN : solved[variables[index]];
            cells[index] = Double.isNaN(size)
                    ? netlist.cell(unit.instances()[0])
                    : Collections.min(
                            inFamily(unit),
                            Comparator.comparingDouble(
                                    cell -> Math.max(scope.size(cell) / size, size / scope.size(cell))));
        }
        return cells;
    }
}
