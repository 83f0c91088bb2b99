package dev.slackline.engines.format.characterization;

import static java.util.Objects.requireNonNull;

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
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Drive;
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

    private static final double LEAST_KNEE = 1e-3;
    private static final int NAMES = 5;
    private static final int WORDS_OF_A_PART = 4;
    private static final String AGAIN = " Write the file again with `slackline characterize`.";

    private final Library library;
    private final Warnings warnings;
    private final Map<Profiles.Key, Profile> profiles = new HashMap<>();
    private final Map<Currents.Key, Drive> drives = new HashMap<>();
    private String file = "";
    private int line;

    private CharacterizationReader(Library library, Warnings warnings) {
        this.library = library;
        this.warnings = warnings;
    }

    /** Throws an {@link InputException} if a file is wrong, or of a later version. */
    public static Characterization read(List<SourceFile> files, Library library, Warnings warnings) {
        CharacterizationReader reader = new CharacterizationReader(library, warnings);
        files.forEach(reader::read);
        return new Characterization(
                new Profiles(Map.copyOf(reader.profiles)),
                new Currents(
                        reader.drives,
                        name -> requireNonNull(library.cells().get(name)).sinkCount() == 1));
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
            } else if (words.get(0).equals("current")) {
                readCurrent(words);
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
        keep(words, profiles, key, profile);
    }

    private void readCurrent(List<String> words) {
        if (words.size() != NAMES + 2 * Drive.NAMES.size() || !EDGES.contains(words.get(NAMES - 1))) {
            throw error("Write `current CELL INPUT OUTPUT`, then rise or fall, then a number after each of "
                    + String.join(", ", Drive.NAMES) + ".");
        }
        double[] values = new double[Drive.NAMES.size()];
        for (int index = 0; index < values.length; index++) {
            expect(words.get(NAMES + 2 * index), Drive.NAMES.get(index));
            values[index] = ratio(words.get(NAMES + 2 * index + 1));
        }
        Drive drive = Drive.of(values);
        if (!(drive.alpha() > 0 && drive.knee() >= LEAST_KNEE)) {
            throw error("This current does not rise smoothly. Give an alpha above 0, and a knee of at least 0.001.");
        }
        keep(
                words,
                drives,
                new Currents.Key(words.get(1), words.get(2), words.get(3), EDGES.indexOf(words.get(4))),
                drive);
    }

    /** Takes a record's words, which name a cell, an input and an output. */
    private <K, V> void keep(List<String> words, Map<K, V> records, K key, V value) {
        Cell cell = library.cells().get(words.get(1));
        if (cell == null) {
            warnings.at(
                    file, line, "records of unknown cells", "No library has " + words.get(1) + ", so it is ignored.");
        } else if (cell.sinkSlot(words.get(2)) < 0 || cell.driverSlot(words.get(3)) < 0) {
            throw error(cell.name() + " has no input " + words.get(2) + " with an output " + words.get(3)
                    + ". Characterise it with this library.");
        } else if (records.putIfAbsent(key, value) != null) {
            warnings.at(
                    file,
                    line,
                    "repeated records",
                    String.join(" ", words.subList(1, NAMES)) + " has been given before. The first counts.");
        }
    }

    private void expect(String word, String wanted) {
        if (!word.equals(wanted)) {
            throw error("Found " + word + " where " + wanted + " belongs. Correct it.");
        }
    }

    private Ratios ratios(List<String> words, int part) {
        int at = NAMES + WORDS_OF_A_PART * part;
        expect(words.get(at), PARTS.get(part));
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
