package dev.slackline.engines.format.activity;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.Symbols;
import dev.slackline.engines.format.text.TextFiles;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits VCD at white space, or SAIF at parentheses too. It stands on one word at a time. */
final class Words extends Lexer {
    private static final boolean[] VCD_WORD = allFrom(' ' + 1, "");
    private static final boolean[] SAIF_WORD = allFrom(' ' + 1, "()\\");
    private static final Pattern TIMESCALE = Pattern.compile("(\\d{1,9}(?:\\.\\d{0,9})?) ?([fpnum]?)s");

    private final Symbols codes = new Symbols();
    private final boolean nested;
    private int wordLine = 1;

    Words(SourceFile file, boolean nested) {
        super(file);
        this.nested = nested;
    }

    /** Moves to the file's first word. */
    void begin() {
        next();
        if (atEnd()) {
            throw error("The file is empty. Have the simulator write it again, and let the run finish.");
        }
    }

    void next() {
        int c = skipBlanks();
        while (nested && c == '/' && atComment()) {
            skipComment();
            c = skipBlanks();
        }
        wordLine = c == END ? wordLine : line;
        if (!nested) {
            advanceWhile(VCD_WORD);
        } else if (c == '(' || c == ')') {
            position++;
        } else if (c == '"') {
            advanceOverString();
        } else {
            while (advanceWhile(SAIF_WORD) == '\\') {
                int escape = peek(1) > ' ' ? 2 : 1;
                position += escape;
            }
        }
    }

    boolean atEnd() {
        return start == position;
    }

    int length() {
        return position - start;
    }

    byte at(int index) {
        return buffer[start + index];
    }

    String text() {
        return TextFiles.decode(buffer, start, position);
    }

    boolean is(char mark) {
        return length() == 1 && at(0) == mark;
    }

    /** A small number that stands for the word from an index on. */
    int code(int from) {
        return codes.intern(buffer, start + from, position);
    }

    /** Returns the word and moves on. */
    String take(String what) {
        if (atEnd()) {
            throw expected(what);
        }
        String word = text();
        next();
        return word;
    }

    /** The word from an index on, as a number that is not negative. */
    double amount(int from, String what) {
        double value = Decimals.parse(text().substring(from));
        if (!(value >= 0 && value < 1e30)) {
            throw expected(what + ", a number of 0 or more");
        }
        return value;
    }

    /** The ps in a unit such as {@code 10 ns}. */
    double timescale(List<String> words) {
        Matcher unit = TIMESCALE.matcher(String.join(" ", words).toLowerCase(Locale.ROOT));
        if (!unit.matches() || Double.parseDouble(unit.group(1)) == 0) {
            throw error(quote(String.join(" ", words)) + " is no timescale. Write it like 1 ns.");
        }
        int prefix = unit.group(2).isEmpty() ? 5 : "fpnum".indexOf(unit.group(2));
        return Double.parseDouble(unit.group(1)) * StrictMath.pow(1000, prefix - 1);
    }

    InputException error(String message) {
        return errorAt(wordLine, message);
    }

    InputException expected(String what) {
        return error(
                atEnd()
                        ? "The file ends where " + what + " should follow. Check that it was copied whole."
                        : "Expected " + what + ", but found " + quote(text())
                                + ". Correct it, or write the file again.");
    }
}
