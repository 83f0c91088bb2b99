package dev.slackline.engines.format.liberty;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.BoolExpr.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Liberty's Boolean expressions. Inversion binds tightest, then XOR, then AND (also a bare space), then OR. */
final class ExprParser {
    private static final int DEEPEST = 100;
    private static final String MARKS = "()!~'^&*|+\"";

    private final LibertyGroup owner;
    private final LibertyGroup.Attribute attribute;
    private final String text;
    private final Function<String, BoolExpr> meanings;
    private int at;
    private int depth;

    private ExprParser(LibertyGroup owner, LibertyGroup.Attribute attribute, Function<String, BoolExpr> meanings) {
        this.owner = owner;
        this.attribute = attribute;
        this.text = attribute.text();
        this.meanings = meanings;
    }

    /** Takes what each name in the text stands for. */
    static BoolExpr parse(LibertyGroup owner, LibertyGroup.Attribute attribute, Function<String, BoolExpr> meanings) {
        ExprParser parser = new ExprParser(owner, attribute, meanings);
        BoolExpr expression = parser.gate(Operator.OR);
        if (parser.look() != Lexer.END) {
            throw parser.error("a ')' too many");
        }
        return expression;
    }

    private BoolExpr gate(Operator operator) {
        List<BoolExpr> operands = new ArrayList<>(2);
        do {
            operands.add(
                    operator == Operator.XOR ? unary() : gate(operator == Operator.OR ? Operator.AND : Operator.XOR));
        } while (continues(operator));
        return operands.size() == 1 ? operands.get(0) : new BoolExpr.Gate(operator, List.copyOf(operands));
    }

    private boolean continues(Operator operator) {
        if (operator == Operator.XOR) {
            return accept('^');
        }
        char doubled = operator == Operator.OR ? '|' : '&';
        if (accept(doubled)) {
            accept(doubled);
            return true;
        }
        if (operator == Operator.OR) {
            return accept('+');
        }
        return accept('*') || (look() != Lexer.END && ")|+".indexOf(look()) < 0);
    }

    private BoolExpr unary() {
        boolean inverted = false;
        while (accept('!') || accept('~')) {
            inverted = !inverted;
        }
        BoolExpr operand = accept('(') ? parenthesised() : name();
        while (accept('\'')) {
            inverted = !inverted;
        }
        return inverted ? new BoolExpr.Not(operand) : operand;
    }

    private BoolExpr parenthesised() {
        if (++depth > DEEPEST) {
            throw error("more than " + DEEPEST + " levels of parentheses");
        }
        BoolExpr inner = gate(Operator.OR);
        if (!accept(')')) {
            throw error("a '(' that is not closed");
        }
        depth--;
        return inner;
    }

    private BoolExpr name() {
        int from = at;
        while (at < text.length() && !isBlank(text.charAt(at)) && MARKS.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        String name = text.substring(from, at);
        return switch (name) {
            case "" -> throw error("an operator with no operand");
            case "0", "1" -> new BoolExpr.Constant(name.equals("1"));
            default -> meanings.apply(name);
        };
    }

    private boolean accept(char mark) {
        boolean found = look() == mark;
        at += found ? 1 : 0;
        return found;
    }

    private int look() {
        while (at < text.length() && isBlank(text.charAt(at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : Lexer.END;
    }

    /** A name that starts with a digit stands between escaped quotes, which say nothing more. */
    private static boolean isBlank(char c) {
        return c <= ' ' || c == '\\' || c == '"';
    }

    private InputException error(String fault) {
        return owner.error(
                attribute.line, "The " + attribute.name + " " + Lexer.quote(text) + " has " + fault + ". Correct it.");
    }
}
