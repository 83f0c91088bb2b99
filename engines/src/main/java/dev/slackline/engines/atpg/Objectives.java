package dev.slackline.engines.atpg;

import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.stream.IntStream;
import dev.slackline.engines.design.Netlist;
import org.jspecify.annotations.Nullable;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.TruthTable;
import static dev.slackline.engines.library.Lane.RISE;
import static dev.slackline.engines.design.Netlist.NONE;

/** Chooses the search's next decision. With none left, nothing that is still unknown can change the outcome. */
final class Objectives {
    private static final int X = TruthTable.X;

    private final Graph graph;
    private final Netlist netlist;
    private final Refinement refinement;
    private final Controls controls;
    private final Gates gates;
    private final Backtrace backtrace;
    private final IdSet seen = new IdSet();
    private final IntArrayList fanin = new IntArrayList();

    Objectives(Timer timer, Refinement refinement, Controls controls) {
        graph = timer.topology().graph();
        netlist = graph.netlist();
        this.refinement = refinement;
        this.controls = controls;
        gates = new Gates(timer, refinement, controls);
        backtrace = new Backtrace(gates, refinement, controls);
    }

    /** Takes the pins inside the design that have been given the values that they must have. */
    @Nullable
    Decision next(Fault fault, PathGraph paths, LatePaths late, IntList forced) {
        Decision next = WeightedPassesX.flag("jfirst") ? justify(forced) : null;
        next = next != null ? next : sensitise(paths, late);
        next = next != null ? next : justify(forced);
        if (next != null) {
            return next;
        }
        seen.clear();
        seen.add(fault.aggressor());
        seen.add(fault.victim());
        forced.forEach(seen::add);
        IntStream.range(0, paths.ends.size()).filter(late::isLiveEnd).forEach(end -> seen.add(paths.pin(paths.ends.get(end).node())));
        return anyOpenInput();
    }

    /** Lets the latest live path through each of its gates. */
    private @Nullable Decision sensitise(PathGraph paths, LatePaths late) {
        IntArrayList nodes = new IntArrayList();
        for (int node = late.lastNode(); node != NONE; node = late.bestArc(node) == NONE ? NONE : paths.tails[late.bestArc(node)]) {
            nodes.add(node);
        }
        for (int index = 0; index < nodes.size(); index++) {
            int node = nodes.getInt(WeightedPassesX.flag("back") ? index : nodes.size() - 1 - index);
            int pin = paths.pin(node);
            Decision next = late.bestArc(node) == NONE ? null : backtrace.toInput(openSideInput(paths, node, late.bestArc(node)));
            for (int frame = 1; frame >= 0 && next == null; frame--) {
                int wanted = (paths.edge(node) == RISE) == (frame == 1) ? 1 : 0;
                next = refinement.value(pin, frame) == X ? backtrace.toInput(new Decision(pin, frame, wanted)) : null;
            }
            if (next != null) {
                return next;
            }
        }
        return null;
    }

    /** In the second frame the side inputs should leave the output to the input on the path. */
    private @Nullable Decision openSideInput(PathGraph paths, int node, int arc) {
        TruthTable function = gates.function(paths.pin(node));
        int variable = function == null ? -1 : function.variable(graph.stage(paths.vertex(node)).edges()[paths.edgeIndices[arc]].slot());
        if (function == null || variable < 0) {
            return null;
        }
        int bit = 1 << variable;
        boolean follows = paths.edge(node) == paths.edge(paths.tails[arc]);
        return backtrace.towards(paths.pin(node), 1, bit, row -> function.at(row | bit) == follows && function.at(row) != follows);
    }

    /** Looks behind the forced values for a gate whose inputs do not yet give its output. */
    private @Nullable Decision justify(IntList forced) {
        for (int frame = 1; frame >= 0; frame--) {
            seen.clear();
            forced.forEach(seen::add);
            for (int index = 0; index < seen.size(); index++) {
                int pin = seen.get(index);
                TruthTable function = gates.function(pin);
                if (function == null || refinement.value(pin, frame) == X) {
                    continue;
                }
                Decision next = backtrace.toInput(new Decision(pin, frame, refinement.value(pin, frame)));
                if (next != null) {
                    return next;
                }
                IntStream.range(0, function.size()).map(variable -> gates.input(pin, variable)).filter(input -> input != NONE).forEach(seen::add);
            }
        }
        return null;
    }

    /** Behind the pins in {@link #seen}, but not behind a net that is known to be still. An input is kept still if it can be. */
    private @Nullable Decision anyOpenInput() {
        for (int index = 0; index < seen.size(); index++) {
            int pin = seen.get(index);
            int first = refinement.value(pin, 0);
            int second = refinement.value(pin, 1);
            if (controls.isControlled(pin) && (first == X || second == X)) {
                return first == X ? new Decision(pin, 0, second == X ? 0 : second) : new Decision(pin, 1, first);
            }
            if (first == X || first != second) {
                graph.addFanin(graph.vertex(pin), fanin);
                fanin.forEach(vertex -> seen.add(graph.pin(vertex)));
                fanin.clear();
            }
        }
        return null;
    }
}
