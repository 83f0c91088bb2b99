package dev.slackline.engines.library;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What a cell does beyond its pins' {@code function}s.
 *
 * @param definitions by pin, what takes the place of a {@code function}: a {@code state_function}, an
 *     {@code internal_node}, an internal pin's function, or the pin's own bit of a bank
 */
public record Behaviour(List<Storage> storage, Map<String, BoolExpr> definitions) {
    public static final Behaviour NONE = new Behaviour(List.of(), Map.of());

    /**
     * One bit of state: an {@code ff} or {@code latch} group, a bit of a bank, or a node of a {@code statetable} that
     * has no edges.
     *
     * @param state the variable that functions call it by
     * @param clock a flip-flop takes {@code next} when this becomes true, and a latch while it is
     * @param bothValue the state while {@code clear} and {@code preset} both hold
     */
    public record Storage(
            String state,
            boolean isLatch,
            BoolExpr clock,
            BoolExpr next,
            BoolExpr clear,
            BoolExpr preset,
            boolean bothValue) {
        /** The same with each of its expressions changed. */
        public Storage map(String newState, UnaryOperator<BoolExpr> change) {
            return new Storage(
                    newState,
                    isLatch,
                    change.apply(clock),
                    change.apply(next),
                    change.apply(clear),
                    change.apply(preset),
                    bothValue);
        }

        public List<BoolExpr> expressions() {
            return List.of(clock, next, clear, preset);
        }
    }
}
