package dev.slackline.engines.format.spice;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One statement of a SPICE file, with its continuation lines and without comments. */
record Card(String file, int line, List<String> words) {
    /** As in CDL and HSPICE, a dollar sign starts a comment only after a blank. */
    private static final Pattern COMMENT = Pattern.compile("(^\\s*\\*|(^|\\s)\\$|;|//).*", Pattern.DOTALL);

    static List<Card> readAll(SourceFile file) {
        List<Card> cards = new ArrayList<>();
        int line = 0;
        for (String raw : TextFiles.read(file).split("\n", -1)) {
            line++;
            String text = COMMENT.matcher(raw.replaceAll("(?U)[\\s\\p{Cntrl}]", " "))
                    .replaceFirst("")
                    .strip();
            boolean continues = text.startsWith("+");
            List<String> words = Stream.of(text.substring(continues ? 1 : 0)
                            .replaceAll(" *= *", "=")
                            .split(" +", -1))
                    .filter(word -> !word.isEmpty())
                    .collect(Collectors.toCollection(ArrayList::new));
            if (continues && cards.isEmpty()) {
                throw InputException.at(file.name(), line, "This line continues nothing. Remove it, or its +.");
            } else if (continues) {
                cards.get(cards.size() - 1).words.addAll(words);
            } else if (!words.isEmpty()) {
                cards.add(new Card(file.name(), line, words));
            }
        }
        return cards;
    }

    /** SPICE does not tell cases apart. */
    static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    String keyword() {
        return fold(words.get(0));
    }

    /** The words between the first and the parameters. CDL puts a slash before an instance's subcircuit. */
    List<String> names() {
        return words.stream()
                .skip(1)
                .takeWhile(word -> !word.contains("=") && !fold(word).equals("params:"))
                .filter(word -> !word.equals("/"))
                .toList();
    }

    String text() {
        boolean instance = keyword().startsWith("x");
        return words.stream().filter(word -> !instance || !word.equals("/")).collect(Collectors.joining(" ", "", "\n"));
    }

    InputException error(String message) {
        return InputException.at(file, line, message);
    }
}
