package dev.slackline.engines.format.activity;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.format.text.BusBits;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.PathSyntax;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A VCD's declarations. Variables that share a code share their bits. */
final class VcdHeader {
    private static final int MOST_BITS = 1 << 26;
    private static final Pattern RANGE = Pattern.compile("\\[(-?\\d{1,9})(?::(-?\\d{1,9}))?]$");
    private static final Set<String> NOT_BITS = Set.of("real", "realtime", "string", "event");
    private static final Set<String> DECLARATIONS =
            Set.of("$timescale", "$scope", "$upscope", "$var", "$enddefinitions");

    /** Where a code's bits are counted, from the left. */
    record Bits(int first, int width) {}

    /** One name of one bit. */
    record Name(List<String> scope, String name, int bit) {}

    final Int2ObjectOpenHashMap<Bits> codes = new Int2ObjectOpenHashMap<>();
    final List<Name> names = new ArrayList<>();
    double psPerUnit = Double.NaN;
    int bits;

    private final Words words;
    private List<String> scope = List.of();

    VcdHeader(Words words) {
        this.words = words;
        while (!words.text().equals("$enddefinitions")) {
            if (words.atEnd() || words.at(0) != '$') {
                throw words.expected("a declaration such as $var, or $enddefinitions");
            }
            switch (words.take("a declaration")) {
                case "$timescale" -> psPerUnit = words.timescale(rest());
                case "$scope" -> enter(rest());
                case "$upscope" -> leave();
                case "$var" -> declare();
                case "$comment" -> skipToEnd(words);
                default -> skipText();
            }
            words.next();
        }
        if (Double.isNaN(psPerUnit)) {
            throw words.error("The file has no $timescale. Add one above, such as $timescale 1ps $end.");
        }
        words.next();
        checkEnd();
    }

    static void skipToEnd(Words words) {
        while (!words.text().equals("$end")) {
            words.take("$end");
        }
    }

    /** Without its {@code $end}, a date would swallow the next declaration, which would then seem to be missing. */
    private void skipText() {
        while (!words.text().equals("$end") && !DECLARATIONS.contains(words.text())) {
            words.take("$end");
        }
        checkEnd();
    }

    private void checkEnd() {
        if (!words.text().equals("$end")) {
            throw words.expected("$end");
        }
    }

    /** Stops on the {@code $end}. */
    private List<String> rest() {
        List<String> rest = new ArrayList<>();
        while (!words.text().equals("$end")) {
            if (rest.size() > 8 || DECLARATIONS.contains(words.text())) {
                throw words.expected("$end");
            }
            rest.add(words.take("$end"));
        }
        return rest;
    }

    private void enter(List<String> kindAndName) {
        if (kindAndName.size() < 2) {
            throw words.error("This scope has no name. Write it like $scope module top $end.");
        }
        String name = String.join("", kindAndName.subList(1, kindAndName.size()));
        scope = RecordedBit.inside(scope, name.startsWith("\\") ? name.substring(1) : name, words);
    }

    private void leave() {
        if (scope.isEmpty()) {
            throw words.error("This $upscope closes no scope. Remove it.");
        }
        scope = scope.subList(0, scope.size() - 1);
        checkEnd();
    }

    private void declare() {
        boolean hasBits = !NOT_BITS.contains(words.take("a variable's type"));
        double size = words.amount(0, "a variable's width");
        if (size != (int) size || size > BusBits.WIDEST || names.size() + size > MOST_BITS) {
            throw words.error("This width is not whole, or makes too many bits. Correct it, or dump fewer variables.");
        }
        int width = hasBits ? (int) size : 0;
        words.next();
        int code = words.code(0);
        words.take("a variable's code");
        List<String> reference = rest();
        if (!codes.containsKey(code)) {
            codes.put(code, new Bits(bits, width));
            bits += width;
        }
        if (reference.isEmpty() || codes.get(code).width() != width) {
            throw words.error("This variable has no name, or another width than its code had above. Correct it.");
        }
        name(reference.get(0), String.join("", reference.subList(1, reference.size())), codes.get(code));
    }

    /** A range may follow the name with or without a space, unless the name is escaped. */
    private void name(String word, String more, Bits place) {
        boolean escaped = word.startsWith("\\");
        String name = (escaped ? PathSyntax.escape(word.substring(1)) : word) + more;
        Matcher range = RANGE.matcher(name);
        boolean ranged = range.find() && range.group(2) != null;
        int left = ranged ? Integer.parseInt(range.group(1)) : place.width() - 1;
        int right = ranged ? Integer.parseInt(range.group(2)) : 0;
        if (place.width() > 0 && Math.abs(left - right) + 1 != place.width()) {
            throw words.error("The range of " + Lexer.quote(word) + " does not fit its width. Correct one of them.");
        }
        String bus = ranged ? name.substring(0, range.start()) : name;
        Heap.reserve(100L * place.width());
        for (int offset = 0; offset < place.width(); offset++) {
            String bit = ranged || place.width() > 1
                    ? BusBits.name(bus, left > right ? left - offset : left + offset)
                    : name;
            names.add(new Name(scope, bit, place.first() + offset));
        }
    }
}
