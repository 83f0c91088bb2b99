package dev.slackline.engines.atpg;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.Graph;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Chooses the search's next decision. With none left, nothing that is still unknown can change the outcome. */
final class Objectives {
    /** What is seen to first. Each finds at once some tests on which the others are stuck. */
    enum Order {
        PATH_FROM_END,
        PATH_FROM_START,
        FORCED_VALUES
    }

    private static final int X = TruthTable.X;

    private final Graph graph;

    private final Refinement refinement;
    private final Controls controls;
    private final Gates gates;
    private final Backtrace backtrace;
    private final IdSet seen = new IdSet();
    private final IntArrayList fanin = new IntArrayList();

    Objectives(Timer timer, Refinement refinement, Controls controls) {
        graph = timer.topology().graph();

        this.refinement = refinement;
        this.controls = controls;
        gates = new Gates(timer, refinement, controls);
        backtrace = new Backtrace(gates, refinement, controls);
    }

    @Nullable
    Decision next(Order order, Frontier frontier) {
        Decision next = order == Order.FORCED_VALUES ? justify(frontier) : null;
        next = next != null ? next : sensitise(frontier.paths, frontier.late, order == Order.PATH_FROM_START);
        next = next != null ? next : justify(frontier);
        if (next != null) {
            return next;
        }
        seen.clear();
        seen.add(frontier.fault.aggressor());
        seen.add(frontier.fault.victim());
        frontier.forced.forEach(seen::add);
        for (int end = 0; end < frontier.paths.ends.size(); end++) {
            if (frontier.late.isLiveEnd(end)) {
                seen.add(frontier.paths.pin(frontier.paths.ends.get(end).node()));
            }
        }
        return anyOpenInput();
    }

    /** Lets the latest live path through each of its gates. */
    private @Nullable Decision sensitise(PathGraph paths, LatePaths late, boolean fromStart) {
        IntArrayList nodes = new IntArrayList();
        for (int node = late.lastNode();
                node != NONE;
                node = late.bestArc(node) == NONE ? NONE : paths.tails[late.bestArc(node)]) {
            nodes.add(node);
        }
        for (int index = 0; index < nodes.size(); index++) {
            int node = nodes.getInt(fromStart ? nodes.size() - 1 - index : index);
            int pin = paths.pin(node);
            Decision next = late.bestArc(node) == NONE
                    ? null
                    : backtrace.toInput(openSideInput(paths, node, late.bestArc(node)));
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
        Gates.Gate gate = gates.at(paths.pin(node));
        int variable = gate == null
                ? -1
                : gate.function()
                        .variable(graph.stage(paths.vertex(node))
                                .edges()[paths.edgeIndices[arc]]
                                .slot());
        if (gate == null || variable < 0) {
            return null;
        }
        TruthTable function = gate.function();
        int bit = 1 << variable;
        boolean follows = paths.edge(node) == paths.edge(paths.tails[arc]);
        return backtrace.towards(gate, 1, bit, row -> function.at(row | bit) == follows && function.at(row) != follows);
    }

    /** Looks behind the forced values for a gate whose inputs do not yet give its output. */
    private @Nullable Decision justify(Frontier frontier) {
        for (int frame = 1; frame >= 0; frame--) {
            seen.clear();
            frontier.forced.subList(frontier.justified, frontier.forced.size()).forEach(seen::add);
            for (int index = 0; index < seen.size(); index++) {
                int pin = seen.get(index);
                Gates.Gate gate = gates.at(pin);
                if (gate == null || refinement.value(pin, frame) == X) {
                    continue;
                }
                Decision next = backtrace.toInput(new Decision(pin, frame, refinement.value(pin, frame)));
                if (next != null) {
                    return next;
                }
                for (int input : gate.inputs()) {
                    if (input != NONE) {
                        seen.add(input);
                    }
                }
            }
        }
        frontier.justified = frontier.forced.size();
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
