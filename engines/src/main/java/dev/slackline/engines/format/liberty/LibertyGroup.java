package dev.slackline.engines.format.liberty;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.Lexer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statements of a Liberty group that timing and power need. One cell's are held at a time. */
final class LibertyGroup {
    /** Has words, or for a table's indices and values, numbers. */
    static final class Attribute {
        final String name;
        final int line;
        final List<String> words;
        final double[] numbers;

        Attribute(String name, int line, List<String> words, double[] numbers) {
            this.name = name;
            this.line = line;
            this.words = words;
            this.numbers = numbers;
        }

        String text() {
            return words.size() == 1 ? words.get(0).strip() : String.join(" ", words);
        }
    }

    final String file;
    final int line;
    final String kind;
    final List<String> names;
    final List<Attribute> attributes = new ArrayList<>();
    final List<LibertyGroup> groups = new ArrayList<>();

    LibertyGroup(String file, int line, String kind, List<String> names) {
        this.file = file;
        this.line = line;
        this.kind = kind;
        this.names = names;
    }

    String name() {
        if (names.isEmpty() || names.get(0).isBlank()) {
            throw error(line, "This " + kind + " group has no name. Put one between its parentheses.");
        }
        return names.get(0).strip();
    }

    /** The last of that name. */
    @Nullable
    Attribute attribute(String name) {
        for (int index = attributes.size() - 1; index >= 0; index--) {
            if (attributes.get(index).name.equals(name)) {
                return attributes.get(index);
            }
        }
        return null;
    }

    boolean has(String name) {
        return attribute(name) != null;
    }

    String text(String name, String fallback) {
        Attribute attribute = attribute(name);
        return attribute == null ? fallback : attribute.text();
    }

    double number(String name, double fallback) {
        Attribute attribute = attribute(name);
        return attribute == null ? fallback : number(attribute, attribute.text());
    }

    double number(Attribute attribute, String word) {
        double value = Decimals.parse(word.strip());
        if (Double.isNaN(value)) {
            throw error(attribute.line, attribute.name + " is " + Lexer.quote(word) + ". Give it a number.");
        }
        return value;
    }

    /** The two numbers of an attribute such as {@code fanout_length (1, 2.5)}. */
    double[] pair(Attribute attribute) {
        List<String> words = split(attribute.text());
        if (words.size() < 2) {
            throw error(attribute.line, attribute.name + " lacks a value. Give it two numbers.");
        }
        return new double[] {number(attribute, words.get(0)), number(attribute, words.get(1))};
    }

    /** The last of that kind. */
    @Nullable
    LibertyGroup group(String wanted) {
        for (int index = groups.size() - 1; index >= 0; index--) {
            if (groups.get(index).kind.equals(wanted)) {
                return groups.get(index);
            }
        }
        return null;
    }

    InputException error(int faultyLine, String message) {
        return InputException.at(file, faultyLine, message);
    }

    /** Splits a list at white space and commas. */
    static List<String> split(String list) {
        List<String> words = new ArrayList<>(1);
        int from = 0;
        for (int at = 0; at <= list.length(); at++) {
            if (at == list.length() || list.charAt(at) <= ' ' || list.charAt(at) == ',') {
                if (at > from) {
                    words.add(list.substring(from, at));
                }
                from = at + 1;
            }
        }
        return words;
    }
}
