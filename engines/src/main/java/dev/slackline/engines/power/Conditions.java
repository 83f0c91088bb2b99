package dev.slackline.engines.power;

import java.util.ArrayList;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.activity.CellFunctions;
import dev.slackline.engines.design.Columns;
import java.util.HashMap;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Map;
import dev.slackline.engines.activity.Truth;

/**
 * The probabilities of a cell's conditions, with its inputs and states taken as independent. The conditions share one
 * decision diagram, so a single pass gives them all.
 */
final class Conditions {
    private static final int NEVER = 0;
    private static final int ALWAYS = 1;

    /** In place of a variable that no pin shows. It is taken as even. */
    private static final int HIDDEN = -2;

    /** The variable is twice a slot, and one more if the pin shows it inverted. */
    private record Node(int variable, int low, int high) {}

    private final Cell cell;
    private final Map<String, Integer> shownStates = new HashMap<>();
    private final List<Node> nodes = new ArrayList<>();
    private final Map<Node, Integer> ids = new HashMap<>();
    private double[] chances = {0, 1};

    Conditions(Cell cell, CellFunctions functions) {
        this.cell = cell;
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            BoolExpr function = functions.function(slot);
            Truth truth = function == null ? null : Truth.of(function);
            if (truth != null && truth.isLiteral()) {
                shownStates.putIfAbsent(truth.names().get(0), 2 * slot + (truth.inverts() ? 1 : 0));
            }
        }
    }

    /** Takes an expression that {@link CellFunctions#expand} gave. One that is too wide to tabulate is taken as even. */
    int add(BoolExpr condition) {
        Truth truth = Truth.of(condition);
        if (truth == null) {
            return node(HIDDEN, NEVER, ALWAYS);
        }
        int[] level = IntStream.range(0, 1 << truth.names().size())
                .map(row -> truth.ones().get(row) ? ALWAYS : NEVER)
                .toArray();
        int size = level.length;
        for (String name : truth.names()) {
            int variable = cell.slot(name) >= 0 ? 2 * cell.slot(name) : shownStates.getOrDefault(name, HIDDEN);
            size /= 2;
            for (int row = 0; row < size; row++) {
                level[row] = node(variable, level[2 * row], level[2 * row + 1]);
            }
        }
        return level[0];
    }

    private int node(int variable, int low, int high) {
        return low == high
                ? low
                : ids.computeIfAbsent(new Node(variable, low, high), node -> {
                    nodes.add(node);
                    return ALWAYS + nodes.size();
                });
    }

    /** Returns the chances by what {@link #add} returned, in an array that the next call uses again. */
    double[] evaluate(double[] pinProbabilities) {
        chances = Columns.fit(chances, nodes.size() + 2);
        for (int index = 0; index < nodes.size(); index++) {
            Node node = nodes.get(index);
            double shown = node.variable() == HIDDEN ? 0.5 : pinProbabilities[node.variable() >> 1];
            double high = (node.variable() & 1) == 0 ? shown : 1 - shown;
            chances[index + 2] = (1 - high) * chances[node.low()] + high * chances[node.high()];
        }
        return chances;
    }
}
