package dev.slackline.engines.activity;

import dev.slackline.engines.numeric.StrongComponents;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Roots that all depend on each other. They are solved from one start value, so the result owes nothing to earlier edits. */
final class Loop {
    private final SignalGraph graph;
    private final int[] members;

    /** The registers, and every gate of a loop that has none. These step together. */
    private final IntList states = new IntArrayList();

    /** The rest, each after its sources. */
    private final IntList gates = new IntArrayList();

    private int unsettled;

    Loop(SignalGraph graph, int[] members) {
        this.graph = graph;
        this.members = members;
        IntSet logic = new IntOpenHashSet();
        for (int member : members) {
            (graph.remembers(member) ? states : logic).add(member);
        }
        IntFunction<IntList> sources = root -> {
            IntList within = graph.sources(root);
            within.removeIf(source -> !logic.contains(source));
            return within;
        };
        for (int[] part : StrongComponents.from(logic, sources)) {
            (isLoop(part, sources) ? states : gates).addAll(IntList.of(part));
        }
    }

    static boolean isLoop(int[] part, IntFunction<IntList> sources) {
        return part.length > 1 || sources.apply(part[0]).contains(part[0]);
    }

    /** Do not change the array. */
    int[] members() {
        return members;
    }

    int unsettled() {
        return unsettled;
    }

    void solve() {
        SignalGraph.Term[][] ofStates = terms(states);
        SignalGraph.Term[][] ofGates = terms(gates);
        double[] ones = new double[states.size()];
        Arrays.fill(ones, Probabilities.UNKNOWN);
        unsettled = LoopRelaxation.solve(ones, (outputs, data) -> {
                    follow(outputs, ofGates);
                    Arrays.setAll(data, index -> graph.evaluate(ofStates[index]));
                })
                .cardinality();
        follow(ones, ofGates);
    }

    private SignalGraph.Term[][] terms(IntList roots) {
        return roots.intStream().mapToObj(graph::terms).toArray(SignalGraph.Term[][]::new);
    }

    private void follow(double[] outputs, SignalGraph.Term[][] ofGates) {
        for (int index = 0; index < outputs.length; index++) {
            graph.set(states.getInt(index), outputs[index]);
        }
        for (int index = 0; index < ofGates.length; index++) {
            graph.set(gates.getInt(index), graph.evaluate(ofGates[index]));
        }
    }
}
