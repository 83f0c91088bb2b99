package dev.slackline.engines.format.verilog;

import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.verilog.ModuleDef.Range;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Evaluates the integer expressions of ranges and parameters: {@code + - * / % ** << >>} and {@code $clog2}. */
final class ConstantExpressions {
    /** The value of a string, a real number, or anything else that no range could use. */
    static final long UNKNOWN = Long.MIN_VALUE;

    static final int DEEPEST = 100;

    private static final int LARGEST_INDEX = 999_999_999;

    private final VerilogLexer lexer;
    private final ModuleDef module;
    private int depth;
    private boolean sawParameter;

    ConstantExpressions(VerilogLexer lexer, ModuleDef module) {
        this.lexer = lexer;
        this.module = module;
    }

    /** Reads a parameter's value, of whatever type. */
    long value() {
        long value = shift();
        if (lexer.kind() == ',' || lexer.kind() == ';' || lexer.kind() == ')') {
            return value;
        }
        lexer.skipItem();
        return UNKNOWN;
    }

    int index() {
        sawParameter = false;
        long value = shift();
        module.shapedByParameters |= sawParameter;
        if (value == UNKNOWN || Math.abs(value) > LARGEST_INDEX) {
            throw lexer.error("An index or count here is not a known integer of up to nine digits. Write its value.");
        }
        return (int) value;
    }

    /** Reads {@code [a:b]}, {@code [a]}, or against a bus that falls or not, {@code [a+:n]} and {@code [a-:n]}. */
    Range range(boolean falls) {
        lexer.expect('[');
        int left = index();
        int right = left;
        int towards = lexer.accept(VerilogLexer.UP_FROM) ? 1 : lexer.accept(VerilogLexer.DOWN_FROM) ? -1 : 0;
        if (towards != 0) {
            int far = left + towards * (index() - 1);
            right = falls ? Math.min(left, far) : Math.max(left, far);
            left = falls ? Math.max(left, far) : Math.min(left, far);
        } else if (lexer.accept(':')) {
            right = index();
        }
        if (Math.abs((long) left - right) >= BusBits.WIDEST) {
            throw lexer.error("This range spans over " + BusBits.WIDEST + " bits. Correct it.");
        }
        lexer.expect(']');
        return new Range(left, right);
    }

    private long shift() {
        long value = sum();
        for (int mark = lexer.kind(); mark == '<' || mark == '>'; mark = lexer.kind()) {
            lexer.next();
            value = lexer.accept(mark) ? apply(mark, value, sum()) : UNKNOWN;
        }
        return value;
    }

    private long sum() {
        long value = product();
        for (int mark = lexer.kind(); mark == '+' || mark == '-'; mark = lexer.kind()) {
            lexer.next();
            value = apply(mark, value, product());
        }
        return value;
    }

    private long product() {
        long value = power();
        for (int mark = lexer.kind(); mark == '*' || mark == '/' || mark == '%'; mark = lexer.kind()) {
            lexer.next();
            value = apply(mark, value, power());
        }
        return value;
    }

    private long power() {
        long value = signed();
        while (lexer.accept(VerilogLexer.POWER)) {
            value = apply(VerilogLexer.POWER, value, signed());
        }
        return value;
    }

    private long signed() {
        return lexer.accept('-') ? apply('-', 0, primary()) : primary();
    }

    private long primary() {
        if (lexer.kind() == VerilogLexer.DIGITS || lexer.kind() == VerilogLexer.BASED) {
            return literal();
        }
        if (lexer.kind() != VerilogLexer.NAME) {
            return parenthesised();
        }
        String name = lexer.text();
        lexer.next();
        if (name.equals("$clog2")) {
            long value = parenthesised();
            return value == UNKNOWN ? UNKNOWN : value <= 1 ? 0 : Long.SIZE - Long.numberOfLeadingZeros(value - 1);
        }
        sawParameter = true;
        return module.parameters.getOrDefault(name, UNKNOWN);
    }

    private long parenthesised() {
        if (!lexer.accept('(')) {
            return UNKNOWN;
        }
        if (++depth > DEEPEST) {
            throw lexer.error("Parentheses nest over " + DEEPEST + " deep. Simplify the expression.");
        }
        long value = value();
        depth--;
        lexer.expect(')');
        return value;
    }

    private long literal() {
        int size = lexer.kind() == VerilogLexer.DIGITS ? lexer.smallNumber() : 0;
        if (lexer.accept(VerilogLexer.DIGITS) && lexer.kind() != VerilogLexer.BASED) {
            return size < 0 ? UNKNOWN : size;
        }
        IntArrayList bits = new IntArrayList();
        Literals.readBased(lexer, size < 0 || size > Long.SIZE ? 0 : size, bits);
        long value = 0;
        for (int at = 0; at < bits.size(); at++) {
            int bit = bits.getInt(at);
            value = bit == ModuleDef.FLOATING
                    ? UNKNOWN
                    : apply('+', apply('*', value, 2), bit == ModuleDef.ONE ? 1 : 0);
        }
        return value;
    }

    /** Operands stay within 32 bits, so nothing overflows. */
    private static long apply(int operator, long a, long b) {
        if (a == UNKNOWN || b == UNKNOWN || (b == 0 && (operator == '/' || operator == '%'))) {
            return UNKNOWN;
        }
        double value = switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> (double) a * b;
            case '/' -> (double) a / b;
            case '%' -> a % b;
            case '<' -> Math.scalb((double) a, (int) b);
            case '>' -> Math.scalb((double) a, (int) -b);
            default -> StrictMath.pow((double) a, (double) b);
        };
        return Math.abs(value) < 0x1p32 ? (long) value : UNKNOWN;
    }
}
