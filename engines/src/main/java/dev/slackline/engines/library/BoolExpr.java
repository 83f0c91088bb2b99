package dev.slackline.engines.library;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;

/** A Liberty {@code function} or {@code when}, over pin names and state variables. */
public sealed interface BoolExpr {

    static BoolExpr all(List<BoolExpr> operands) {
        return operands.isEmpty()
                ? Constant.TRUE
                : operands.size() == 1 ? operands.get(0) : new Gate(Operator.AND, List.copyOf(operands));
    }

    static BoolExpr any(List<BoolExpr> operands) {
        return operands.isEmpty()
                ? Constant.FALSE
                : operands.size() == 1 ? operands.get(0) : new Gate(Operator.OR, List.copyOf(operands));
    }

    boolean holds(Predicate<String> isTrue);

    /** Adds the names that the expression mentions. */
    void collectNames(Set<String> names);

    /** The names that the expression mentions, sorted. */
    default List<String> names() {
        Set<String> names = new TreeSet<>();
        collectNames(names);
        return List.copyOf(names);
    }

    /** The expression with what each name stands for in its place. */
    default BoolExpr substitute(Function<String, BoolExpr> meanings) {
        if (this instanceof Variable variable) {
            return meanings.apply(variable.name());
        }
        if (this instanceof Not not) {
            return new Not(not.operand().substitute(meanings));
        }
        return this instanceof Gate gate
                ? new Gate(
                        gate.operator(),
                        gate.operands().stream()
                                .map(each -> each.substitute(meanings))
                                .toList())
                : this;
    }

    /** 0 or 1. */
    record Constant(boolean value) implements BoolExpr {
        public static final BoolExpr FALSE = new Constant(false);
        public static final BoolExpr TRUE = new Constant(true);

        @Override
        public boolean holds(Predicate<String> isTrue) {
            return value;
        }

        @Override
        public void collectNames(Set<String> names) {}
    }

    /** A pin or a state variable. */
    record Variable(String name) implements BoolExpr {
        @Override
        public boolean holds(Predicate<String> isTrue) {
            return isTrue.test(name);
        }

        @Override
        public void collectNames(Set<String> names) {
            names.add(name);
        }
    }

    /** Negation. */
    record Not(BoolExpr operand) implements BoolExpr {
        @Override
        public boolean holds(Predicate<String> isTrue) {
            return !operand.holds(isTrue);
        }

        @Override
        public void collectNames(Set<String> names) {
            operand.collectNames(names);
        }
    }

    /** Two or more operands under one operator, so that a long sum of products is not a deep tree. */
    record Gate(Operator operator, List<BoolExpr> operands) implements BoolExpr {
        @Override
        public boolean holds(Predicate<String> isTrue) {
            int ones = 0;
            for (BoolExpr operand : operands) {
                ones += operand.holds(isTrue) ? 1 : 0;
            }
            return switch (operator) {
                case AND -> ones == operands.size();
                case OR -> ones > 0;
                case XOR -> ones % 2 == 1;
            };
        }

        @Override
        public void collectNames(Set<String> names) {
            operands.forEach(operand -> operand.collectNames(names));
        }
    }

    /** How a {@link Gate} combines its operands. */
    enum Operator {
        AND,
        OR,
        XOR
    }
}
