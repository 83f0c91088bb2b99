package dev.slackline.engines.atpg;

import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.TruthTable;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Turns a value that is wanted inside the design into one for an input that is likely to bring it about. */
final class Backtrace {
    private static final int X = TruthTable.X;

    private final Gates gates;
    private final Refinement refinement;
    private final Controls controls;
    private final IdSet visited = new IdSet();

    Backtrace(Gates gates, Refinement refinement, Controls controls) {
        this.gates = gates;
        this.refinement = refinement;
        this.controls = controls;
    }

    /** Null if the way back ends at something that cannot be steered, or goes round a loop. */
    @Nullable
    Decision toInput(@Nullable Decision objective) {
        visited.clear();
        Decision wanted = objective;
        while (wanted != null && !controls.isControlled(wanted.pin())) {
            Gates.Gate gate = gates.at(wanted.pin());
            boolean high = wanted.value() == 1;
            wanted = gate == null || !visited.add(wanted.pin())
                    ? null
                    : towards(gate, wanted.frame(), 0, row -> gate.function().at(row) == high);
        }
        return wanted == null || refinement.value(wanted.pin(), wanted.frame()) != X ? null : wanted;
    }

    /**
     * A value for one of a gate's unknown inputs that leads towards the good rows of its function. If one input is
     * enough it takes the easiest, and otherwise the hardest, so that a hopeless case fails early.
     *
     * @param ignored the mask of the variables to leave alone
     * @return null if every row that is left is good, or none is
     */
    @Nullable
    Decision towards(Gates.Gate gate, int frame, int ignored, IntPredicate good) {
        int free = gates.having(gate, frame, X) & ~ignored;
        if (free == 0) {
            return null;
        }
        int ones = gates.having(gate, frame, 1) & ~ignored;
        double now = share(free, ones, good);
        Decision best = null;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (int rest = now == 0 || now == 1 ? 0 : free; rest != 0; rest &= rest - 1) {
            int bit = Integer.lowestOneBit(rest);
            int input = gate.inputs()[Integer.numberOfTrailingZeros(bit)];
            for (int value = 0; value <= 1; value++) {
                double share = share(free & ~bit, value == 1 ? ones | bit : ones, good);
                double chance = gates.chance(input, value);
                double score = share == 1 ? 2 + chance : share - chance / 1024;
                if (score > bestScore) {
                    bestScore = score;
                    best = new Decision(input, frame, value);
                }
            }
        }
        return best;
    }

    private static double share(int free, int ones, IntPredicate good) {
        int rows = 1 << Integer.bitCount(free);
        int count = 0;
        for (int rest = free, left = rows; left > 0; rest = (rest - 1) & free, left--) {
            count += good.test(ones | rest) ? 1 : 0;
        }
        return (double) count / rows;
    }
}
