package dev.slackline.engines.activity;

import dev.slackline.engines.library.BoolExpr;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * The probability that an expression holds when its variables are independent, as a list of choices: each weighs two earlier values
 * by a third. The values are 0, 1, the variables, and then the choices.
 */
final class Formula {
    /** Where the variables start among the values. */
    static final int FIRST_VARIABLE = 2;

    private final int first;
    private final int[] choices;
    private final int result;

    /** Takes each name's number, from 0 up to {@code variables}. */
    Formula(BoolExpr expression, int variables, ToIntFunction<String> numbers) {
        first = FIRST_VARIABLE + variables;
        Builder builder = new Builder(first, numbers, new IntArrayList(), new HashMap<>());
        result = builder.of(expression);
        choices = builder.choices().toIntArray();
    }

    /** How many values it needs room for. */
    int size() {
        return first + choices.length / 3;
    }

    double of(double[] values) {
        values[0] = 0;
        values[1] = 1;
        for (int at = 0, made = first; at < choices.length; at += 3) {
            double low = values[choices[at + 2]];
            values[made++] = low + values[choices[at]] * (values[choices[at + 1]] - low);
        }
        return values[result];
    }

    private record Builder(int first, ToIntFunction<String> numbers, IntList choices, Map<IntList, Integer> made) {
        int of(BoolExpr expression) {
            Truth truth = Truth.of(expression);
            if (truth != null) {
                return expand(truth, truth.names().size(), 0);
            }
            // Too wide for a table, so its operands are taken as independent too.
            if (expression instanceof BoolExpr.Not not) {
                return choose(of(not.operand()), 0, 1);
            }
            BoolExpr.Gate gate = (BoolExpr.Gate) expression;
            return gate.operands().stream()
                    .mapToInt(this::of)
                    .reduce((a, b) -> switch (gate.operator()) {
                        case AND -> choose(a, b, 0);
                        case OR -> choose(a, 1, b);
                        case XOR -> choose(a, choose(b, 0, 1), b);
                    })
                    .orElseThrow();
        }

        /** Shannon's expansion of the rows from {@code row} on that the lowest {@code count} variables span. */
        private int expand(Truth truth, int count, int row) {
            if (count == 0) {
                return truth.ones().get(row) ? 1 : 0;
            }
            return choose(
                    FIRST_VARIABLE + numbers.applyAsInt(truth.names().get(count - 1)),
                    expand(truth, count - 1, row + (1 << (count - 1))),
                    expand(truth, count - 1, row));
        }

        private int choose(int chooser, int high, int low) {
            if (high == low || (high == 1 && low == 0)) {
                return high == low ? low : chooser;
            }
            return made.computeIfAbsent(IntList.of(chooser, high, low), choice -> {
                choices.addAll(choice);
                return first + choices.size() / 3 - 1;
            });
        }
    }
}
