package dev.slackline.engines.aging;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which inputs' pMOS are in series, as a cell's function tells. */
final class Stacks {
    private static final int[][] NONE_IN_SERIES = {};

    /** No one stage is wider. */
    private static final int MOST_INPUTS = 8;

    private final IdentityHashMap<Arc, int[][]> byArc = new IdentityHashMap<>();

    /**
     * The ways from the supply through an arc's input to its first stage's output, each as the slots of the other inputs on it. Do
     * not change the arrays.
     */
    int[][] beside(Cell cell, Arc arc) {
        return byArc.computeIfAbsent(arc, unused -> find(cell, arc));
    }

    /** A way is a least set of inputs at 0 that turns the stage's output to 1. */
    private static int[][] find(Cell cell, Arc arc) {
        int output = cell.driverSlot(arc.to());
        BoolExpr function = output < 0 ? null : cell.pin(output).function();
        int input = cell.sinkSlot(arc.from());
        if (function == null
                || input < 0
                || arc.type() != Arc.Type.COMBINATIONAL
                || arc.sense() == Arc.Sense.NON_UNATE
                || cell.sinkCount() > MOST_INPUTS
                || function.names().stream().anyMatch(name -> cell.sinkSlot(name) < 0)) {
            return NONE_IN_SERIES;
        }
        IntPredicate conducts = lows -> holds(function, cell, lows) == (arc.sense() == Arc.Sense.NEGATIVE);
        int own = 1 << input;
        int[] states = IntStream.range(0, 1 << cell.sinkCount())
                .filter(lows -> (lows & own) != 0 && conducts.test(lows) && !conducts.test(lows ^ own))
                .filter(lows -> arc.when() == null || holds(arc.when(), cell, lows))
                .toArray();
        return IntStream.range(0, 1 << cell.sinkCount())
                .filter(way -> (way & own) != 0 && conducts.test(way))
                .filter(way -> slots(way).noneMatch(slot -> conducts.test(way ^ 1 << slot)))
                .filter(way -> Arrays.stream(states).anyMatch(lows -> (lows & way) == way))
                .mapToObj(way -> slots(way ^ own).toArray())
                .toArray(int[][]::new);
    }

    private static boolean holds(BoolExpr expression, Cell cell, int lows) {
        return expression.holds(name -> cell.sinkSlot(name) >= 0 && (lows >> cell.sinkSlot(name) & 1) == 0);
    }

    private static IntStream slots(int set) {
        return IntStream.range(0, MOST_INPUTS).filter(slot -> (set >> slot & 1) != 0);
    }
}
