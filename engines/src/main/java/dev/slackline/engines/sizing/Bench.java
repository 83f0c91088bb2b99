package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the stages of one sizing run share: the design as a network, what may change, what it costs, and the timer's verdict. */
final class Bench {
    /** How good a state is. Missing the goal by less beats any saving. */
    record Merit(double miss, double cost) {
        boolean beats(Merit other) {
            return miss < other.miss || (miss == other.miss && cost < other.cost);
        }
    }

    final Job job;
    final DelayGraph network;
    final Netlist netlist;
    final Scope scope;
    final Cost cost;
    final CellSwaps swaps;
    Guard guard;

    /** The longest path, in ps. */
    final double length;

    /** The units that have been found to break something, and keep their cells from now on. */
    final BitSet pinned = new BitSet();

    private final Corners corners;
    private final @Nullable String corner;
    private long reads;

    /** Takes the one corner that counts, if not all do. */
    Bench(Job job, Objective objective, @Nullable String corner) {
        this.job = job;
        this.corner = corner;
        corners = job.analysis().corners();
        Timer timer =
                corner == null ? corners.slowest() : corners.timers(corner).get(0);
        Job.checkTimed(timer);
        guard = new Guard(job.analysis(), corner);
        network = new DelayGraph(timer);
        netlist = network.netlist;
        scope = new Scope(job, network);
        cost = objective == Objective.ENERGY
                ? new EnergyCost(job, job.analysis().hungriest(corner))
                : Cost.area();
        swaps = new CellSwaps(job.analysis().design());
        length = CriticalCells.longestPath(timer);
    }

    /** For when the user's own options have broken something. Guards what is left. */
    void guardAnew() {
        guard = new Guard(job.analysis(), corner);
    }

    Slacks slacks() {
        return corners.slacks(corner);
    }

    double cost() {
        return cost.total(swaps.area());
    }

    Merit merit(Goal goal) {
        return new Merit(goal.miss(slacks(), network.endPins.length / 2), cost());
    }

    /** Reads the timer again, and fills in what each end has to spare. Another corner may leave it less than this one does. */
    void read(Goal goal, double[] endMargins) {
        reads++;
        network.read();
        Slacks all = slacks();
        for (int end = 0; end < endMargins.length; end++) {
            int pin = network.endPins[end];
            double elsewhere = all.of(pin, LATE) - network.timer.slacks().of(pin, LATE);
            endMargins[end] = network.endSlacks[end] + (elsewhere < 0 ? elsewhere : 0) - goal.floor(pin);
        }
    }

    /** The work so far, in pins timed. It bounds a search the same way on every machine. */
    long work() {
        return corners.pinsTimed() + 2 * reads * network.drivers.length;
    }

    Cell cellOf(int unit) {
        return netlist.cell(scope.units.get(unit).instances()[0]);
    }

    Cell[] cells() {
        return IntStream.range(0, scope.units.size()).mapToObj(this::cellOf).toArray(Cell[]::new);
    }

    /** The narrower go first, to make room for the wider. */
    void setCells(Cell[] cells) {
        for (boolean narrower : new boolean[] {true, false}) {
            for (int unit = 0; unit < cells.length; unit++) {
                if (!pinned.get(unit)
                        && (!narrower
                                || cells[unit].traits().area()
                                        < cellOf(unit).traits().area())) {
                    swaps.swap(scope.units.get(unit), cells[unit]);
                }
            }
        }
    }

    /** The nodes whose timing some unit's size bears on. */
    BitSet swayed() {
        BitSet swayed = new BitSet();
        for (Unit unit : scope.units) {
            for (int pin :
                    Arrays.stream(unit.instances()).flatMap(netlist::pins).toArray()) {
                int node = network.nodeOf(pin, RISE);
                if (node != DelayGraph.START) {
                    swayed.set(node, node + 2);
                }
            }
        }
        for (int node = 0; node < network.nodeCount(); node++) {
            for (int arc = network.firstArcs[node]; arc < network.firstArcs[node + 1]; arc++) {
                if (network.froms[arc] != DelayGraph.START && swayed.get(network.froms[arc])) {
                    swayed.set(node);
                }
            }
        }
        return swayed;
    }

    /** Whether nothing is broken. If something is, pins the changed units that are nearest to it, for {@link #restorePinned}. */
    boolean passes() {
        IntList faults = guard.faults();
        IdSet reached = new IdSet();
        faults.forEach(reached::add);
        int before = pinned.cardinality();
        // A slew may be spoilt from several gates away.
        for (int from = 0; pinned.cardinality() == before && from < reached.size(); ) {
            IntList onNet = new IntArrayList();
            for (int to = reached.size(); from < to; from++) {
                int net = netlist.net(reached.get(from));
                if (net != NONE) {
                    netlist.pinsOf(net, onNet);
                    onNet.forEach(pin -> blame(pin, reached));
                }
            }
        }
        return faults.isEmpty();
    }

    private void blame(int pin, IdSet reached) {
        int instance = netlist.instance(pin);
        int unit = scope.unitOf[instance];
        if (unit != NONE && !cellOf(unit).equals(scope.units.get(unit).given().get(0))) {
            pinned.set(unit);
        }
        if (netlist.isDriver(pin)) {
            netlist.pins(instance).forEach(reached::add);
        }
    }

    /** Gives the pinned units the cell that they came with, if that is allowed. */
    void restorePinned() {
        pinned.stream()
                .mapToObj(scope.units::get)
                .filter(unit -> unit.cells().contains(unit.given().get(0)))
                .forEach(unit -> swaps.swap(unit, unit.given().get(0)));
    }
}
