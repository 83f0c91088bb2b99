package dev.slackline.engines.activity;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.library.BoolExpr;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * A circuit of two-input ANDs, inputs and delays of one step, run on 64 independent lanes at once. A <em>literal</em>
 * is twice a node, and one more if it is inverted.
 */
final class AndInverterGraph {
    static final int FALSE = 0;
    static final int TRUE = 1;

    /** For each AND in the order of evaluation: its node and its two literals. */
    private final IntArrayList gates = new IntArrayList();

    private final IntArrayList inputNodes = new IntArrayList();
    private final List<InputStimulus> stimuli = new ArrayList<>();
    private final IntArrayList delayNodes = new IntArrayList();
    private final IntArrayList delaySources = new IntArrayList();
    private final LongArrayList held = new LongArrayList();
    private long[] values = new long[0];
    private int nodes = 1;

    int input(InputStimulus stimulus) {
        inputNodes.add(nodes);
        stimuli.add(stimulus);
        return 2 * nodes++;
    }

    /** What a literal was a step ago. {@link #feed} says which, so that it may be built later. */
    int delay(long initial) {
        held.add(initial);
        delaySources.add(FALSE);
        delayNodes.add(nodes);
        return 2 * nodes++;
    }

    void feed(int delay, int source) {
        delaySources.set(Arrays.binarySearch(delayNodes.elements(), 0, delayNodes.size(), delay >> 1), source);
    }

    int and(int a, int b) {
        if (a <= TRUE || b <= TRUE) {
            return a == FALSE || b == FALSE ? FALSE : Math.max(a, b);
        }
        gates.add(nodes);
        gates.add(a);
        gates.add(b);
        return 2 * nodes++;
    }

    int or(int a, int b) {
        return and(a ^ 1, b ^ 1) ^ 1;
    }

    int choose(int select, int ifTrue, int ifFalse) {
        return or(and(select, ifTrue), and(select ^ 1, ifFalse));
    }

    int of(BoolExpr expression, ToIntFunction<String> variables) {
        if (expression instanceof BoolExpr.Variable variable) {
            return variables.applyAsInt(variable.name());
        }
        if (expression instanceof BoolExpr.Not not) {
            return of(not.operand(), variables) ^ 1;
        }
        if (!(expression instanceof BoolExpr.Gate gate)) {
            return expression.equals(BoolExpr.Constant.FALSE) ? FALSE : TRUE;
        }
        int result = gate.operator() == BoolExpr.Operator.AND ? TRUE : FALSE;
        for (BoolExpr each : gate.operands()) {
            int operand = of(each, variables);
            result = switch (gate.operator()) {
                case AND -> and(result, operand);
                case OR -> or(result, operand);
                case XOR -> choose(result, operand ^ 1, operand);
            };
        }
        return result;
    }

    /** Takes the steps in order, once the circuit is whole. */
    void step(int step) {
        values = Columns.fit(values, nodes);
        for (int index = 0; index < delayNodes.size(); index++) {
            values[delayNodes.getInt(index)] = held.getLong(index);
        }
        for (int index = 0; index < inputNodes.size(); index++) {
            values[inputNodes.getInt(index)] = stimuli.get(index).at(step);
        }
        int[] list = gates.elements();
        for (int at = 0, end = gates.size(); at < end; at += 3) {
            values[list[at]] = value(list[at + 1]) & value(list[at + 2]);
        }
        for (int index = 0; index < delayNodes.size(); index++) {
            held.set(index, value(delaySources.getInt(index)));
        }
    }

    long value(int literal) {
        return values[literal >> 1] ^ -(long) (literal & 1);
    }
}
