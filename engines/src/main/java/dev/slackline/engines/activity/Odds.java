package dev.slackline.engines.activity;

import static dev.slackline.engines.activity.CellFunctions.stateIndex;

import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A cell's outputs' probabilities of 1 from its inputs', taken as independent. A register's output takes its data's. The
 * variables are the cell's input slots, and after them its bits of storage.
 */
final class Odds {

    /** A master stage, a slave, and one to spare. */
    private static final int MOST_STAGES = 3;

    private final Cell cell;
    private final CellFunctions functions;
    private final Formula[] drivesHigh;
    private final Formula[] drives;
    private final Formula[] nextStates;

    /** By output, the input slots that it depends on, at once or through its states. */
    private final int[][] inputs;

    private final boolean[] remembers;

    /** By input slot, the value at which it leaves the states alone if it is a clear or a preset; else -1. */
    private final int[] idle;

    private double[] values = new double[0];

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
            drivesHigh[slot] = compile(high);
            drives[slot] = compile(function == null ? BoolExpr.Constant.FALSE : enabled);
            remembers[slot] = high.names().stream().anyMatch(name -> stateIndex(name) >= 0);
            inputs[slot] = support(high);
        }
        idle = new int[cell.sinkCount()];
        Arrays.fill(idle, -1);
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

    /** A name that is neither an input nor a state can only be in a state that no known output shows. */
    private Formula compile(BoolExpr expression) {
        boolean known = expression.names().stream().allMatch(name -> variable(name) >= 0);
        Formula formula = new Formula(
                known ? expression : BoolExpr.Constant.FALSE,
                cell.sinkCount() + functions.storage().size(),
                this::variable);
        values = values.length < formula.size() ? new double[formula.size()] : values;
        return formula;
    }

    CellFunctions functions() {
        return functions;
    }

    /** Do not change the array. */
    int[] inputs(int output) {
        return inputs[output];
    }

    /** Whether the output shows a state. */
    boolean remembers(int output) {
        return remembers[output];
    }

    int idleValue(int input) {
        return idle[input];
    }

    void setInput(int slot, double ones) {
        values[Formula.FIRST_VARIABLE + slot] = ones;
    }

    /** Once the inputs are set. An enable's hold term is linear in its state, so the steady value has a closed form. */
    void settleStates() {
        int first = Formula.FIRST_VARIABLE + cell.sinkCount();
        Arrays.fill(values, first, first + nextStates.length, Probabilities.UNKNOWN);
        for (int pass = 0; pass < Math.min(MOST_STAGES, nextStates.length); pass++) {
            for (int bit = 0; bit < nextStates.length; bit++) {
                values[first + bit] = 0;
                double rises = nextStates[bit].of(values);
                values[first + bit] = 1;
                double falls = 1 - nextStates[bit].of(values);
                values[first + bit] = rises + falls > 0 ? rises / (rises + falls) : Probabilities.UNKNOWN;
            }
        }
    }

    /** The share of the time that the output does not float; 0 if its function is unknown. */
    double drives(int output) {
        return drives[output].of(values);
    }

    double drivesHigh(int output) {
        return drivesHigh[output].of(values);
    }
}
