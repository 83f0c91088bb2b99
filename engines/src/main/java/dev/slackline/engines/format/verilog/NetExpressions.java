package dev.slackline.engines.format.verilog;

import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.format.verilog.ModuleDef.Range;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigInteger;

/** Reads what may be connected or assigned: nets, selects, constants, concatenations and repeats. */
final class NetExpressions {
    private static final String OPERATORS = "~!&|^+-*/%<>?";

    private final VerilogLexer lexer;
    private final Symbols symbols;
    private final ModuleDef module;
    private final ModuleNets signals;
    private final ConstantExpressions constants;
    private int depth;

    NetExpressions(
            VerilogLexer lexer, Symbols symbols, ModuleDef module, ModuleNets signals, ConstantExpressions constants) {
        this.lexer = lexer;
        this.symbols = symbols;
        this.module = module;
        this.signals = signals;
        this.constants = constants;
    }

    /** Adds the expression's bits, from left to right. */
    void read(IntArrayList bits) {
        switch (lexer.kind()) {
            case VerilogLexer.NAME -> named(bits);
            case VerilogLexer.DIGITS, VerilogLexer.BASED -> Literals.read(lexer, bits);
            case '{', '(' -> nested(bits);
            default -> {
                refuseOperator();
                throw lexer.expected("a net or a constant");
            }
        }
        signals.checkSize(bits.size());
        if (lexer.kind() != ')') {
            refuseOperator();
        }
    }

    /** Reads the source of an assignment, or a connection, where {@code =} can only start a comparison. */
    void readValue(IntArrayList bits) {
        read(bits);
        if (lexer.kind() == '=') {
            throw new NotStructural("the operator '=='", lexer.line());
        }
    }

    private void refuseOperator() {
        if (OPERATORS.indexOf(lexer.kind()) >= 0) {
            throw new NotStructural("the operator '" + lexer.text() + "'", lexer.line());
        }
    }

    private void named(IntArrayList bits) {
        int symbol = lexer.takeName("a net");
        Long parameter = module.parameters.isEmpty() ? null : module.parameters.get(symbols.name(symbol));
        if (parameter != null) {
            if (parameter < 0 || lexer.kind() == '[') {
                throw new NotStructural("the parameter " + symbols.name(symbol) + " as a signal", lexer.line());
            }
            module.shapedByParameters = true;
            Literals.addValue(BigInteger.valueOf(parameter), bits);
        } else if (lexer.kind() == '[') {
            Range declared = signals.range(symbol);
            signals.addSelected(symbol, constants.range(declared == null || declared.left() >= declared.right()), bits);
        } else {
            signals.addAll(symbol, bits);
        }
    }

    private void nested(IntArrayList bits) {
        if (++depth > ConstantExpressions.DEEPEST) {
            throw lexer.error("Brackets nest over " + ConstantExpressions.DEEPEST + " deep. Simplify the expression.");
        }
        if (lexer.accept('(')) {
            readValue(bits);
            lexer.expect(')');
        } else {
            lexer.expect('{');
            concatenation(bits);
            lexer.expect('}');
        }
        depth--;
    }

    /** Only the brace after it tells a repeat count from a constant, so a count is first read as bits. */
    private void concatenation(IntArrayList bits) {
        int first = bits.size();
        readValue(bits);
        if (lexer.kind() != '{') {
            while (lexer.accept(',')) {
                readValue(bits);
            }
            return;
        }
        long count = 0;
        for (int at = first; at < bits.size(); at++) {
            count = 2 * count + (bits.getInt(at) == ModuleDef.ONE ? 1 : 0);
            if (bits.getInt(at) >= ModuleDef.FLOATING || count > BusBits.WIDEST) {
                throw lexer.error("A repeat count must be a constant up to " + BusBits.WIDEST + ". Is a ',' missing?");
            }
        }
        bits.size(first);
        nested(bits);
        int width = bits.size() - first;
        signals.checkSize(first + count * width);
        for (int at = width; at < count * width; at++) {
            bits.add(bits.getInt(first + at - width));
        }
        bits.size((int) (first + count * width));
    }
}
