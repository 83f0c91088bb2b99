package dev.slackline.engines.activity;

import static dev.slackline.engines.activity.CellFunctions.stateIndex;

import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A cell's outputs' probabilities of 1 from its inputs', taken as independent. A register's output takes its data's. The
 * variables are the cell's input slots, and after them its bits of storage.
 */
final class Odds {
    /** The probability that an expression holds. */
    private interface Formula {
        double of(double[] variables);
    }

    /** A master stage, a slave, and one to spare. */
    private static final int MOST_STAGES = 3;

    private final Cell cell;
    private final CellFunctions functions;
    private final @Nullable Formula[] drivesHigh;
    private final Formula[] drives;
    private final Formula[] nextStates;

    /** By output, the input slots that it depends on, at once or through its states. */
    private final int[][] inputs;

    private final boolean[] remembers;

    /** By input slot, the value at which it leaves the states alone if it is a clear or a preset; else NaN. */
    private final double[] idle;

    Odds(Cell cell) {
        this.cell = cell;
        functions = new CellFunctions(cell);
        nextStates = functions.storage().stream().map(bit -> compile(next(bit))).toArray(Formula[]::new);
        drivesHigh = new Formula[cell.slotCount()];
        drives = new Formula[cell.slotCount()];
        inputs = new int[cell.slotCount()][];
        remembers = new boolean[cell.slotCount()];
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            BoolExpr function = functions.function(slot);
            BoolExpr enabled = new BoolExpr.Not(functions.floatsWhen(slot));
            BoolExpr high = function == null ? BoolExpr.Constant.FALSE : BoolExpr.all(List.of(enabled, function));
            drivesHigh[slot] = function == null ? null : compile(high);
            drives[slot] = compile(function == null ? BoolExpr.Constant.FALSE : enabled);
            remembers[slot] = high.names().stream().anyMatch(name -> stateIndex(name) >= 0);
            inputs[slot] = support(high);
        }
        idle = new double[cell.sinkCount()];
        Arrays.fill(idle, Double.NaN);
        functions.storage().forEach(bit -> List.of(bit.clear(), bit.preset()).forEach(this::noteReset));
    }

    private static BoolExpr next(Behaviour.Storage bit) {
        BoolExpr notCleared = new BoolExpr.Not(bit.clear());
        return bit.bothValue()
                ? BoolExpr.any(List.of(bit.preset(), BoolExpr.all(List.of(notCleared, bit.next()))))
                : BoolExpr.all(List.of(notCleared, BoolExpr.any(List.of(bit.preset(), bit.next()))));
    }

    private void noteReset(BoolExpr condition) {
        Truth truth = Truth.of(condition);
        if (truth != null && truth.isLiteral() && cell.sinkSlot(truth.names().get(0)) >= 0) {
            idle[cell.sinkSlot(truth.names().get(0))] = truth.inverts() ? 1 : 0;
        }
    }

    private int[] support(BoolExpr output) {
        Set<String> names = new TreeSet<>(output.names());
        for (int known = 0; known < names.size(); ) {
            known = names.size();
            for (String name : List.copyOf(names)) {
                if (stateIndex(name) >= 0) {
                    next(functions.storage().get(stateIndex(name))).collectNames(names);
                }
            }
        }
        return names.stream().mapToInt(cell::sinkSlot).filter(slot -> slot >= 0).toArray();
    }

    private int variable(String name) {
        return stateIndex(name) < 0 ? cell.sinkSlot(name) : cell.sinkCount() + stateIndex(name);
    }

    private Formula compile(BoolExpr expression) {
        Truth truth = Truth.of(expression);
        if (expression.names().stream().anyMatch(name -> variable(name) < 0)) {
            // Only a state that no known output shows.
            return variables -> Probabilities.UNKNOWN;
        }
        return truth == null
                ? byOperands(expression)
                : split(truth, truth.names().size(), 0);
    }

    /** Shannon's expansion of the rows from {@code first} on that the lowest {@code count} variables span. */
    private Formula split(Truth truth, int count, int first) {
        BitSet rows = truth.ones().get(first, first + (1 << count));
        if (rows.isEmpty() || rows.cardinality() == 1 << count) {
            double value = rows.isEmpty() ? 0 : 1;
            return variables -> value;
        }
        int half = 1 << (count - 1);
        Formula low = split(truth, count - 1, first);
        if (rows.get(0, half).equals(rows.get(half, 2 * half))) {
            return low;
        }
        Formula high = split(truth, count - 1, first + half);
        int variable = variable(truth.names().get(count - 1));
        return variables -> {
            double without = low.of(variables);
            return without + variables[variable] * (high.of(variables) - without);
        };
    }

    /** For an expression too wide for a table. */
    private Formula byOperands(BoolExpr expression) {
        if (expression instanceof BoolExpr.Not not) {
            Formula operand = compile(not.operand());
            return variables -> 1 - operand.of(variables);
        }
        BoolExpr.Gate gate = (BoolExpr.Gate) expression;
        DoubleBinaryOperator join = switch (gate.operator()) {
            case AND -> (a, b) -> a * b;
            case OR -> (a, b) -> a + b - a * b;
            case XOR -> (a, b) -> a + b - 2 * a * b;
        };
        return gate.operands().stream()
                .map(this::compile)
                .reduce((a, b) -> variables -> join.applyAsDouble(a.of(variables), b.of(variables)))
                .orElseThrow();
    }

    CellFunctions functions() {
        return functions;
    }

    int variableCount() {
        return cell.sinkCount() + nextStates.length;
    }

    /** Do not change the array. */
    int[] inputs(int output) {
        return inputs[output];
    }

    /** Whether the output shows a state. */
    boolean remembers(int output) {
        return remembers[output];
    }

    double idleValue(int input) {
        return idle[input];
    }

    /** Fills in the states, given the inputs. An enable's hold term is linear in its state, so its steady value has a closed form. */
    void settleStates(double[] variables) {
        Arrays.fill(variables, cell.sinkCount(), variableCount(), Probabilities.UNKNOWN);
        for (int pass = 0; pass < Math.min(MOST_STAGES, nextStates.length); pass++) {
            for (int bit = 0; bit < nextStates.length; bit++) {
                int state = cell.sinkCount() + bit;
                variables[state] = 0;
                double rises = nextStates[bit].of(variables);
                variables[state] = 1;
                double falls = 1 - nextStates[bit].of(variables);
                variables[state] = rises + falls > 0 ? rises / (rises + falls) : Probabilities.UNKNOWN;
            }
        }
    }

    /** The share of the time that the output does not float; 0 if its function is unknown. */
    double drives(int output, double[] variables) {
        return drives[output].of(variables);
    }

    double drivesHigh(int output, double[] variables) {
        Formula formula = drivesHigh[output];
        return formula == null ? 0 : formula.of(variables);
    }
}
