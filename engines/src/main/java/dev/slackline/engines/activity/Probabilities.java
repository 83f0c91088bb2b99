package dev.slackline.engines.activity;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.format.activity.Recording;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.numeric.StrongComponents;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every pin's probability of 1, after Bian, Shintani, Hiromoto and Sato: each gate's from its truth table with independent inputs,
 * and each register's from its data. It is a pure function of the design as it stands. An edit costs the cone that it feeds, through
 * registers, and resizing and buffering cost no evaluation at all.
 */
public final class Probabilities {
    static final double UNKNOWN = 0.5;

    /** On this grid {@code 1 - p} is exact, so two inverters change nothing. */
    private static final double GRID = 0x1p48;

    private record Solution(Tracer tracer, SignalGraph graph) {}

    private final Design design;
    private final Netlist netlist;
    private final Constraints constraints;
    private final Recording recording;
    private final IntConsumer listener;
    private final IdentityHashMap<Cell, Odds> odds = new IdentityHashMap<>();
    private final IdSet rewired = new IdSet();

    /** The roots that must be worked out again, whatever their sources do. */
    private final IntSet stale = new IntOpenHashSet();

    /** The instances whose logic is new. */
    private final IdSet remade = new IdSet();

    private final Int2ObjectOpenHashMap<Loop> loops = new Int2ObjectOpenHashMap<>();
    private @Nullable Solution solution;
    private long evaluations;

    /** Each update gives the listener the instances at whose pins a probability may have changed. */
    public Probabilities(Design design, Constraints constraints, Recording recording, IntConsumer listener) {
        this.design = design;
        this.constraints = constraints;
        this.recording = recording;
        this.listener = listener;
        netlist = design.netlist();
        netlist.addListener(new Edits());
        design.ties().addListener(this::noteNet);
        constraints.caseValues.addListener(rewired::add);
        constraints.pinActivity.addListener(rewired::add);
        constraints.clocks.addListener(id -> solution = null);
        constraints.defaultActivity.addListener(id -> solution = null);
    }

    static double onGrid(double probability) {
        return Math.rint(GRID * Math.max(0, Math.min(1, probability))) / GRID;
    }

    private Odds odds(Cell cell) {
        return odds.computeIfAbsent(cell, Odds::new);
    }

    /** Catches up with the edits. */
    public void update() {
        // A tracer keeps the roots that edits leave behind.
        if (solution == null || solution.tracer().roots().size() > 2 * netlist.pinLimit() + 2) {
            Tracer tracer = new Tracer(
                    design, constraints, recording, cell -> odds(cell).functions());
            solution = new Solution(tracer, new SignalGraph(netlist, tracer, this::odds));
            loops.clear();
            stale.clear();
            solution.graph().addNewRoots(stale::add);
            IntStream.range(0, netlist.instanceLimit()).forEach(listener);
        } else if (!rewired.isEmpty()) {
            retrace(solution);
        }
        rewired.clear();
        remade.clear();
        if (!stale.isEmpty()) {
            propagate(solution.graph());
        }
    }

    private void retrace(Solution solved) {
        solved.tracer().retrace(rewired).forEach(pin -> remade.add(netlist.instance(pin)));
        solved.graph().addNewRoots(stale::add);
        for (int index = 0; index < rewired.size(); index++) {
            if (netlist.hasPin(rewired.get(index))) {
                listener.accept(netlist.instance(rewired.get(index)));
            }
        }
        for (int index = 0; index < remade.size(); index++) {
            if (netlist.hasInstance(remade.get(index))) {
                netlist.pins(remade.get(index))
                        .filter(netlist::isDriver)
                        .map(solved.graph()::rootMadeBy)
                        .filter(root -> root != NONE)
                        .forEach(stale::add);
            }
        }
    }

    private void propagate(SignalGraph graph) {
        // What is left of a loop that an edit has cut must start over too.
        for (int root : stale.toIntArray()) {
            Loop loop = loops.get(root);
            for (int member : loop == null ? new int[0] : loop.members()) {
                stale.add(member);
                loops.remove(member);
            }
        }
        stale.removeIf(root -> !graph.isLive(root));
        List<int[]> parts = StrongComponents.from(stale, graph::followers);
        for (int index = parts.size() - 1; index >= 0; index--) {
            int[] part = parts.get(index);
            if (Arrays.stream(part).anyMatch(stale::contains)) {
                solve(graph, part);
            }
        }
        stale.clear();
    }

    private void solve(SignalGraph graph, int[] part) {
        double[] before = Arrays.stream(part).mapToDouble(graph::get).toArray();
        evaluations += part.length;
        if (Loop.isLoop(part, graph::sources)) {
            Loop loop = new Loop(graph, part);
            loop.solve();
            Arrays.stream(part).forEach(member -> loops.put(member, loop));
        } else {
            graph.set(part[0], graph.evaluate(graph.terms(part[0])));
        }
        for (int index = 0; index < part.length; index++) {
            if (graph.get(part[index]) != before[index]) {
                stale.addAll(graph.followers(part[index]));
                graph.forEachPin(part[index], pin -> listener.accept(netlist.instance(pin)));
            }
        }
    }

    // These take an update since the last edit.

    public double of(int pin) {
        Solution solved = requireNonNull(solution);
        return solved.graph().ofSignal(solved.tracer().signal(pin));
    }

    /** How many registers, or gates on a loop with none, were frozen or still moving. */
    public int unsettled() {
        SignalGraph graph = requireNonNull(solution).graph();
        return loops.values().stream()
                .distinct()
                .filter(loop -> graph.isLive(loop.members()[0]))
                .mapToInt(Loop::unsettled)
                .sum();
    }

    /** How many gates and registers have been worked out so far. */
    public long evaluations() {
        return evaluations;
    }

    private void noteNet(int net) {
        if (netlist.hasNet(net)) {
            IntList pins = new IntArrayList();
            netlist.pinsOf(net, pins);
            pins.forEach(rewired::add);
        }
    }

    private final class Edits implements NetlistListener {
        @Override
        public void instanceAdded(int instance) {
            remade.add(instance);
            netlist.pins(instance).forEach(rewired::add);
        }

        @Override
        public void instanceRemoving(int instance) {
            netlist.pins(instance).forEach(rewired::add);
        }

        @Override
        public void cellReplaced(int instance, Cell oldCell) {
            if (!odds(netlist.cell(instance)).functions().isSameAs(odds(oldCell).functions())) {
                instanceAdded(instance);
            }
        }

        @Override
        public void pinConnected(int pin, int net) {
            rewired.add(pin);
            if (netlist.isDriver(pin)) {
                noteNet(net);
            }
        }

        @Override
        public void pinDisconnected(int pin, int net) {
            pinConnected(pin, net);
        }
    }
}
