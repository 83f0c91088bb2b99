package dev.slackline.engines.format.activity;

import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.format.text.PathSyntax;
import dev.slackline.engines.format.text.SourceFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the toggle counts and times of a backward SAIF's nets and ports. */
final class SaifReader {
    private static final List<String> FIGURES = List.of("T0", "T1", "TX", "TZ", "TC");

    private final Words words;
    private final List<RecordedBit> signals = new ArrayList<>();
    private char divider = '/';
    private double psPerUnit = Double.NaN;
    private double duration = Double.NaN;

    private SaifReader(Words words) {
        this.words = words;
    }

    static List<RecordedBit> read(SourceFile file) {
        try (Words words = new Words(file, true)) {
            words.begin();
            return new SaifReader(words).parse();
        }
    }

    private List<RecordedBit> parse() {
        if (!open("(SAIFILE").equals("SAIFILE")) {
            throw words.error("The file does not start with (SAIFILE. Check that it is the right file.");
        }
        ArrayDeque<List<String>> scopes = new ArrayDeque<>(List.of(List.of()));
        while (!scopes.isEmpty()) {
            if (words.is(')')) {
                scopes.pop();
                words.next();
                continue;
            }
            switch (open("'(' or ')'")) {
                case "INSTANCE" -> scopes.push(enter(scopes.element()));
                case "NET", "PORT" -> entries(scopes.element());
                case "TIMESCALE" -> psPerUnit = words.timescale(plainWords());
                case "DURATION" -> duration = number("the duration");
                case "DIVIDER" -> divider = String.join("", plainWords()).contains(".") ? '.' : '/';
                default -> skipRest();
            }
        }
        if (!words.atEnd()) {
            throw words.error("The SAIFILE has ended before this. Look for a ')' too many above.");
        }
        return signals;
    }

    /** Returns the keyword, in upper case. */
    private String open(String what) {
        if (!words.is('(')) {
            throw words.expected(what);
        }
        words.next();
        return words.is('(') || words.is(')') ? "" : words.take("a keyword").toUpperCase(Locale.ROOT);
    }

    private void close() {
        if (!words.is(')')) {
            throw words.expected("')'");
        }
        words.next();
    }

    private List<String> names() {
        List<String> names = new ArrayList<>(1);
        while (!words.is('(') && !words.is(')')) {
            names.add(words.take("')'"));
        }
        return names;
    }

    private List<String> plainWords() {
        List<String> plain = names();
        close();
        return plain;
    }

    private double number(String what) {
        double value = words.amount(0, what);
        words.next();
        close();
        return value;
    }

    private void skipRest() {
        for (long depth = 1; depth > 0; words.take("')'")) {
            depth += words.is('(') ? 1 : words.is(')') ? -1 : 0;
        }
    }

    /** The cell's name may stand before the path. */
    private List<String> enter(List<String> outer) {
        List<String> names = names();
        if (names.isEmpty()) {
            throw words.expected("the instance's name");
        }
        List<String> scope = outer;
        String path = names.get(names.size() - 1).replace("\"", "");
        for (String level : new PathSyntax(divider, '[', ']').plain(path).split("/", -1)) {
            scope = RecordedBit.inside(scope, level, words);
        }
        return scope;
    }

    private void entries(List<String> scope) {
        if (!(duration * psPerUnit > 0)) {
            throw words.error("No TIMESCALE and DURATION above 0 come before this. Add them, or give the SAIF that a"
                    + " simulation wrote.");
        }
        while (words.is('(')) {
            words.next();
            List<String> names = names();
            Toggling toggling = figures();
            for (int index = 0; toggling != null && index < names.size(); index++) {
                String name = names.get(index);
                signals.add(
                        new RecordedBit(scope, divider == '.' ? name.replaceAll("(?<!\\\\)\\.", "/") : name, toggling));
            }
        }
        close();
    }

    /** Null for an entry that has no toggle count of its own, or was never 0 or 1. */
    private @Nullable Toggling figures() {
        Map<String, Double> stated = new HashMap<>();
        while (words.is('(')) {
            String keyword = open("'('");
            if (FIGURES.contains(keyword)) {
                stated.put(keyword, number(keyword));
            } else {
                skipRest();
            }
        }
        close();
        double known = Math.max(0, duration - stated.getOrDefault("TX", 0.0) - stated.getOrDefault("TZ", 0.0));
        double low = stated.getOrDefault("T0", Math.max(0, known - stated.getOrDefault("T1", known / 2)));
        double high = stated.getOrDefault("T1", Math.max(0, known - low));
        Double toggles = stated.get("TC");
        return toggles == null || low + high == 0
                ? null
                : new Toggling(toggles, duration * psPerUnit, high / (low + high));
    }
}
