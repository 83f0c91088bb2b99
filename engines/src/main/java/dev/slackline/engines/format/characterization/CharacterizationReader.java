package dev.slackline.engines.format.characterization;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Decimals;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.switching.Ratios;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the {@code .char} files that {@code slackline characterize} writes. */
public final class CharacterizationReader {
    public static final String EXTENSION = "char";

    static final String MAGIC = "slackline_characterization";
    static final int VERSION = 1;
    static final List<String> EDGES = List.of("rise", "fall");
    static final List<String> PARTS = List.of("half", "start", "tail", "boost");

    /** Fits are near 1. Far more is a slip, such as a lost decimal point. */
    private static final double LARGEST_RATIO = 20;

    private static final int NAMES = 5;
    private static final int WORDS_OF_A_PART = 4;
    private static final String AGAIN = " Write the file again with `slackline characterize`.";

    private final Library library;
    private final Warnings warnings;
    private final Map<Profiles.Key, Profile> profiles = new HashMap<>();
    private String file = "";
    private int line;

    private CharacterizationReader(Library library, Warnings warnings) {
        this.library = library;
        this.warnings = warnings;
    }

    /** Throws an {@link InputException} if a file is wrong, or of a later version. */
    public static Profiles read(List<SourceFile> files, Library library, Warnings warnings) {
        CharacterizationReader reader = new CharacterizationReader(library, warnings);
        files.forEach(reader::read);
        return new Profiles(Map.copyOf(reader.profiles));
    }

    private void read(SourceFile source) {
        file = source.name();
        line = 0;
        boolean begun = false;
        boolean ended = false;
        for (String text : TextFiles.read(source).stripTrailing().split("\n", -1)) {
            line++;
            List<String> words = Stream.of(text.split("(?U)\\s+", -1))
                    .filter(word -> !word.isEmpty())
                    .takeWhile(word -> !word.startsWith("#"))
                    .toList();
            if (words.isEmpty()) {
                continue;
            }
            if (!begun) {
                checkVersion(words);
                begun = true;
            } else if (ended) {
                throw error("There is text after `end`. Remove it, or give it as a file of its own.");
            } else if (words.equals(List.of("end"))) {
                ended = true;
            } else if (words.get(0).equals("switching")) {
                readSwitching(words);
            } else if (!words.get(0).matches("[a-z_]+")) {
                throw error("A record starts with a word in small letters, such as `switching`. Correct it.");
            } else {
                warnings.at(
                        file,
                        line,
                        "unknown records",
                        "This release does not know the record " + words.get(0) + ", and ignores it.");
            }
        }
        if (!ended) {
            throw error("The file is cut short: it has no `end`." + AGAIN);
        }
    }

    private void checkVersion(List<String> words) {
        if (words.size() != 2 || !words.get(0).equals(MAGIC) || !words.get(1).matches("[1-9]\\d{0,8}")) {
            throw error("The file must start with `" + MAGIC + " " + VERSION + "`." + AGAIN);
        }
        if (Integer.parseInt(words.get(1)) > VERSION) {
            throw error("The file is of version " + words.get(1) + ", and this release reads version " + VERSION
                    + ". Use a later Slackline, or characterise again with this one.");
        }
    }

    private void readSwitching(List<String> words) {
        if (words.size() != NAMES + WORDS_OF_A_PART * PARTS.size() || !EDGES.contains(words.get(NAMES - 1))) {
            throw error("Write `switching CELL INPUT OUTPUT`, then rise or fall, then three ratios after each of "
                    + String.join(", ", PARTS) + ".");
        }
        Profiles.Key key = new Profiles.Key(words.get(1), words.get(2), words.get(3), EDGES.indexOf(words.get(4)));
        Profile profile = new Profile(ratios(words, 0), ratios(words, 1), ratios(words, 2), ratios(words, 3));
        Cell cell = library.cells().get(key.cell());
        if (cell == null) {
            warnings.at(file, line, "records of unknown cells", "No library has " + key.cell() + ", so it is ignored.");
        } else if (cell.sinkSlot(key.input()) < 0 || cell.driverSlot(key.output()) < 0) {
            throw error(key.cell() + " has no input " + key.input() + " with an output " + key.output()
                    + ". Characterise it with this library.");
        } else if (profiles.putIfAbsent(key, profile) != null) {
            warnings.at(
                    file,
                    line,
                    "repeated records",
                    String.join(" ", words.subList(1, NAMES)) + " has been given before. The first counts.");
        }
    }

    private Ratios ratios(List<String> words, int part) {
        int at = NAMES + WORDS_OF_A_PART * part;
        if (!words.get(at).equals(PARTS.get(part))) {
            throw error("Found " + words.get(at) + " where " + PARTS.get(part) + " belongs. Correct it.");
        }
        return new Ratios(ratio(words.get(at + 1)), ratio(words.get(at + 2)), ratio(words.get(at + 3)));
    }

    private double ratio(String word) {
        double value = Decimals.parse(word);
        if (!(Math.abs(value) <= LARGEST_RATIO)) {
            throw error(word + " is not a ratio. Give a number from -20 to 20, such as 0.25.");
        }
        return value;
    }

    private InputException error(String message) {
        return InputException.at(file, line, message);
    }
}
