package dev.slackline.engines.activity;

import static dev.slackline.engines.activity.AndInverterGraph.FALSE;
import static dev.slackline.engines.activity.AndInverterGraph.TRUE;
import static dev.slackline.engines.activity.CellFunctions.stateIndex;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/** Turns the design's logic and registers into an {@link AndInverterGraph}. */
final class LogicCompiler {
    private static final int UNBUILT = -1;

    private final AndInverterGraph graph = new AndInverterGraph();
    private final Netlist netlist;
    private final Tracer tracer;
    private final IntFunction<InputStimulus> stimuli;

    /** By root, its literal, and that of its value a step ago. */
    private final int[] present;

    private final int[] past;

    /** By instance, the literal of each bit of its storage, and then of each a step ago. */
    private final Int2ObjectOpenHashMap<int[]> states = new Int2ObjectOpenHashMap<>();

    /** Takes the simulated roots in order, and what drives any other. */
    LogicCompiler(Netlist netlist, Tracer tracer, IntList order, IntFunction<InputStimulus> stimuli, double period) {
        this.netlist = netlist;
        this.tracer = tracer;
        this.stimuli = stimuli;
        present = new int[tracer.roots().size()];
        Arrays.fill(present, UNBUILT);
        past = present.clone();
        order.forEach(root -> present[root] = resolve(root, period));
        for (int root = 0; root < past.length; root++) {
            if (past[root] != UNBUILT) {
                graph.feed(past[root], now(2 * root));
            }
        }
    }

    AndInverterGraph graph() {
        return graph;
    }

    int literal(int root) {
        return present[root];
    }

    /** A net that no cell drives keeps its value, unless a port or a black box is on it. */
    private int resolve(int root, double period) {
        IntList drivers = ((Root.Logic) tracer.roots().get(root)).drivers();
        int driven = FALSE;
        int high = FALSE;
        int otherwise = UNBUILT;
        for (int index = 0; index < drivers.size(); index++) {
            int driver = drivers.getInt(index);
            CellFunctions cell = tracer.functionsAt(driver);
            BoolExpr function = cell.function(netlist.slot(driver));
            if (function == null) {
                otherwise = graph.input(InputStimulus.ofNoise(tracer.unknown(driver), period));
                continue;
            }
            int instance = netlist.instance(driver);
            ToIntFunction<String> variables = name ->
                    stateIndex(name) < 0 ? now(signal(instance, name)) : state(instance, cell, stateIndex(name));
            int enabled = graph.of(cell.floatsWhen(netlist.slot(driver)), variables) ^ 1;
            driven = graph.or(driven, enabled);
            high = graph.or(high, graph.and(enabled, graph.of(function, variables)));
        }
        return driven == TRUE ? high : graph.choose(driven, high, otherwise == UNBUILT ? before(2 * root) : otherwise);
    }

    /** Data is taken as it was a step ago, by a latch too, so that it cannot race the clock. */
    private int state(int instance, CellFunctions cell, int bit) {
        int[] literals = literals(instance, cell.storage().size());
        if (literals[bit] != UNBUILT) {
            return literals[bit];
        }
        Behaviour.Storage storage = cell.storage().get(bit);
        ToIntFunction<String> earlier = name -> stateIndex(name) < 0
                ? before(signal(instance, name))
                : literals[cell.storage().size() + stateIndex(name)];
        ToIntFunction<String> controls =
                name -> cell.controls(bit, name) ? now(signal(instance, name)) : earlier.applyAsInt(name);
        int takes = graph.of(storage.clock(), controls);
        if (!storage.isLatch()) {
            takes = graph.and(takes, graph.of(storage.clock(), earlier) ^ 1);
        }
        int kept = earlier.applyAsInt(storage.state());
        int clocked = graph.choose(takes, graph.of(storage.next(), storage.isLatch() ? controls : earlier), kept);
        int notCleared = graph.of(storage.clear(), controls) ^ 1;
        int preset = graph.of(storage.preset(), controls);
        literals[bit] = storage.bothValue()
                ? graph.or(preset, graph.and(notCleared, clocked))
                : graph.and(notCleared, graph.or(preset, clocked));
        graph.feed(kept, literals[bit]);
        // A master stage is seen only by its slave.
        for (String name : BoolExpr.all(storage.expressions()).names()) {
            if (stateIndex(name) >= 0) {
                state(instance, cell, stateIndex(name));
            }
        }
        return literals[bit];
    }

    private int[] literals(int instance, int bits) {
        int[] literals = states.get(instance);
        if (literals == null) {
            literals = new int[2 * bits];
            RandomBits random = new RandomBits(netlist.instanceName(instance) + " at first");
            for (int bit = 0; bit < bits; bit++) {
                literals[bit] = UNBUILT;
                literals[bits + bit] = graph.delay(random.next(0.5));
            }
            states.put(instance, literals);
        }
        return literals;
    }

    private int signal(int instance, String input) {
        return tracer.signal(netlist.firstPin(instance) + netlist.cell(instance).sinkSlot(input));
    }

    /** Logic that is not built yet closes a loop, and is taken a step late. */
    private int now(int signal) {
        int root = signal >> 1;
        if (present[root] == UNBUILT) {
            Root kind = tracer.roots().get(root);
            if (kind instanceof Root.Logic) {
                return before(signal);
            }
            present[root] = kind instanceof Root.Still ? FALSE : graph.input(stimuli.apply(root));
        }
        return present[root] ^ (signal & 1);
    }

    private int before(int signal) {
        if (past[signal >> 1] == UNBUILT) {
            past[signal >> 1] = graph.delay(0);
        }
        return past[signal >> 1] ^ (signal & 1);
    }
}
