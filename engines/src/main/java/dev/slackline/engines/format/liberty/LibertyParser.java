package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.liberty.Vocabulary.Use;
import dev.slackline.engines.format.text.Lexer;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** Liberty's grammar. Each statement of a library goes to the listener as soon as it is complete, and is not kept. */
final class LibertyParser {
    /** Takes a file's libraries piece by piece. */
    interface Listener {
        void beginLibrary(LibertyGroup library);

        void attribute(LibertyGroup.Attribute attribute);

        void group(LibertyGroup group);

        void endLibrary();
    }

    private static final int DEEPEST = 64;
    private static final double[] NO_NUMBERS = {};

    private final LibertyLexer lexer;
    private final Notes notes;
    private final Listener listener;
    private final ArrayDeque<LibertyGroup> open = new ArrayDeque<>();
    private final DoubleArrayList numbers = new DoubleArrayList();

    LibertyParser(LibertyLexer lexer, Notes notes, Listener listener) {
        this.lexer = lexer;
        this.notes = notes;
        this.listener = listener;
    }

    void parse() {
        while (lexer.look() != Lexer.END) {
            if (!open.isEmpty() && lexer.accept('}')) {
                close(open.pop());
            } else if (!lexer.accept(';')) {
                statement();
            }
        }
        if (!open.isEmpty()) {
            throw lexer.unclosed(open.element().kind, open.element().line);
        }
    }

    private void statement() {
        int line = lexer.line();
        String name = lexer.name();
        if (open.isEmpty() && !name.equals("library")) {
            throw lexer.errorAt(
                    line,
                    Lexer.quote(name) + " stands outside any library group. Check that this is a Liberty file,"
                            + " and look for a '}' too many above.");
        }
        Use use = Vocabulary.of(name);
        List<String> words = use == Use.WORDS || use == Use.GROUP ? new ArrayList<>(1) : List.of();
        numbers.clear();
        boolean isGroup = false;
        if (lexer.accept(':') || lexer.accept('=')) {
            lexer.scanValue();
            collect(use, words);
        } else if (lexer.accept('(')) {
            while (lexer.scanArgument()) {
                collect(use, words);
            }
            isGroup = lexer.accept('{');
        } else {
            throw lexer.unexpected("':' or '(' after " + Lexer.quote(name));
        }
        if (use == Use.CURRENT_SOURCE) {
            notes.once(line, "The library has CCS or ECSM data. Timing uses its NLDM tables.");
        } else if (use == Use.UNSUPPORTED) {
            notes.unsupported(line, name);
        }
        if (isGroup) {
            begin(use, new LibertyGroup(lexer.fileName(), line, name, words));
        } else if (open.isEmpty()) {
            throw lexer.unexpected("'{'");
        } else if (use == Use.WORDS || use == Use.NUMBERS) {
            add(new LibertyGroup.Attribute(
                    name, line, words, numbers.isEmpty() ? NO_NUMBERS : numbers.toDoubleArray()));
        }
    }

    private void collect(Use use, List<String> words) {
        if (use == Use.NUMBERS) {
            lexer.numbers(numbers);
        } else if (use == Use.WORDS || use == Use.GROUP) {
            words.add(lexer.text());
        }
    }

    private void add(LibertyGroup.Attribute attribute) {
        if (open.size() == 1) {
            listener.attribute(attribute);
        } else {
            open.element().attributes.add(attribute);
        }
    }

    private void begin(Use use, LibertyGroup group) {
        if (use != Use.GROUP) {
            lexer.skipGroup(group.kind, group.line);

            return;
        }
        int level = group.kind.equals("library") ? 0 : group.kind.equals("cell") ? 1 : open.size();
        if (level != open.size() || level >= DEEPEST) {
            throw lexer.errorAt(
                    group.line,
                    "This " + group.kind + " group stands inside the " + open.element().kind + " group from line "
                            + open.element().line + ". Add the missing '}' above.");
        }
        if (open.isEmpty()) {
            listener.beginLibrary(group);
        }
        open.push(group);
    }

    private void close(LibertyGroup group) {
        if (open.isEmpty()) {
            listener.endLibrary();
        } else if (open.size() == 1) {
            listener.group(group);
        } else {
            open.element().groups.add(group);
        }
    }
}
