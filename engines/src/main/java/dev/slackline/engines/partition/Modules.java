package dev.slackline.engines.partition;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Areas;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.multiway.AssignmentProblem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/** A design's instances and ports as the solver's modules. They are numbered by name, so no result depends on an id. */
final class Modules {
    private final Netlist netlist;
    private final Dies dies;
    private final int[] instances;
    private final int[] numbers;
    private final int[] homes;
    private final boolean[] pinned;
    private final BitSet followers = new BitSet();

    /** Takes the instances that must stay. Ports always do. Fillers that are on no die are left out. */
    Modules(Design design, BitSet staying) {
        netlist = design.netlist();
        dies = design.dies();
        instances = netlist.instancesAndPorts()
                .filter(id -> netlist.cell(id).slotCount() > 0 || dies.of(id) != NONE)
                .boxed()
                .sorted(Comparator.comparing(netlist::isPort).thenComparing(netlist::instanceName))
                .mapToInt(Integer::intValue)
                .toArray();
        numbers = new int[netlist.instanceLimit()];
        homes = Arrays.stream(instances).map(dies::of).toArray();
        pinned = new boolean[instances.length];
        for (int module = 0; module < instances.length; module++) {
            numbers[instances[module]] = module;
            followers.set(module, dies.follows(instances[module]));
            // A buffer cannot stay off the dies once its driver is on one.
            pinned[module] = netlist.isPort(instances[module])
                    || (staying.get(instances[module]) && !(followers.get(module) && homes[module] == NONE));
        }
    }

    int count() {
        return instances.length;
    }

    int instance(int module) {
        return instances[module];
    }

    int of(int instance) {
        return numbers[instance];
    }

    String name(int module) {
        return netlist.instanceName(instances[module]);
    }

    /** False for one that is on no die and stays so. */
    boolean getsDie(int module) {
        return !pinned[module] || homes[module] != NONE;
    }

    AssignmentProblem problem() {
        DieLayout layout = dies.layout();
        int slots = layout.dies().size();
        int[][] distances = new int[slots][slots];
        for (int from = 0; from < slots; from++) {
            for (int to = 0; to < slots; to++) {
                distances[from][to] = layout.distance(from, to);
            }
        }
        return AssignmentProblem.ofDisturbance(
                IntStream.range(0, count())
                        .mapToLong(module -> getsDie(module) ? dies.size(instances[module]) : 0)
                        .toArray(),
                layout.dies().stream()
                        .mapToLong(die -> Areas.steps(die.capacity()))
                        .toArray(),
                distances,
                homes,
                pinned);
    }

    /** A buffer that followed its driver goes on doing so, unless that would take it to another die. */
    void assign(int[] assignment) {
        for (int module = 0; module < count(); module++) {
            if (getsDie(module)) {
                dies.assign(instances[module], followers.get(module) ? NONE : assignment[module]);
            }
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int module : followers.stream().toArray()) {
                if (getsDie(module) && dies.of(instances[module]) != assignment[module]) {
                    dies.assign(instances[module], assignment[module]);
                    changed = true;
                }
            }
        }
    }

    /** The instances that were on one die and are now on another. */
    IntStream moved() {
        return IntStream.range(0, count())
                .filter(module -> homes[module] != NONE && dies.of(instances[module]) != homes[module])
                .map(this::instance);
    }

    /** The area that has moved, times the steps that it went. */
    double disturbance() {
        return moved().mapToDouble(instance ->
                        Areas.of(dies.size(instance)) * dies.layout().distance(homes[of(instance)], dies.of(instance)))
                .sorted()
                .sum();
    }
}
