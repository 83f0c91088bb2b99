package dev.slackline.engines.format.liberty;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts new numbers into a Liberty file's own text, so that all that Slackline does not read stays as it was. */
public final class LibertyRewriter {
    /** A group's kind, and the numbers of its {@code values}. */
    private static final Pattern VALUES =
            Pattern.compile("\\b(\\w++)\\s*+\\([^(){}]*+\\)\\s*+\\{[^{}]*?\\b(values)\\s*+\\(([^)]*+)\\)");

    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");
    private static final Pattern SUPPLY =
            Pattern.compile("(\\b(?:nom_)?voltage\\s*:\\s*\"?|\\bvoltage_map\\s*\\([^,()]*,\\s*\"?)(" + NUMBER + ")");
    private static final Pattern TEMPERATURE = Pattern.compile("(\\b(?:nom_)?temperature\\s*:\\s*\"?)(" + NUMBER + ")");
    private static final MathContext DIGITS = new MathContext(7);

    private record Statement(String kind, int line) {}

    private record Change(TablePlaces.Place place, DoubleArrayList values) {}

    private final SourceFile file;
    private final Library library;
    private final IdentityHashMap<Table, TablePlaces.Place> places = new IdentityHashMap<>();
    private final Map<Statement, Change> changes = new HashMap<>();

    /** Throws an {@link InputException} if the file is wrong. */
    public LibertyRewriter(SourceFile file, Warnings warnings) {
        this.file = file;
        library = LibertyReader.readPair(file, warnings, places::put).late();
    }

    public Library library() {
        return library;
    }

    /**
     * Gives one of the library's tables new values, as a function of its two axes. Where arcs share a table, the larger counts.
     * Returns false if the file does not hold it as a table.
     */
    public boolean set(Table table, DoubleBinaryOperator valueAt) {
        TablePlaces.Place place = places.get(table);
        if (place == null) {
            return false;
        }
        DoubleArrayList values = changes.computeIfAbsent(
                        new Statement(place.kind(), place.line()), key -> new Change(place, new DoubleArrayList()))
                .values();
        int at = 0;
        for (double x : table.xs()) {
            for (double y : table.ys()) {
                if (at == values.size()) {
                    values.add(Double.NEGATIVE_INFINITY);
                }
                values.set(at, Math.max(values.getDouble(at), valueAt.applyAsDouble(x, y)));
                at++;
            }
        }
        return true;
    }

    /** The text with the new tables. Each stated supply and temperature that was the nominal one moves too. */
    public String text(double supplyRatio, double warming) {
        String text = withTables(TextFiles.read(file));
        return moved(
                moved(text, SUPPLY, "nom_voltage", volts -> volts * supplyRatio),
                TEMPERATURE,
                "nom_temperature",
                celsius -> celsius + warming);
    }

    private static String moved(String text, Pattern statements, String nominalName, DoubleUnaryOperator move) {
        double nominal = statements
                .matcher(text)
                .results()
                .filter(found -> found.group(1).startsWith(nominalName))
                .mapToDouble(found -> Double.parseDouble(found.group(2)))
                .findFirst()
                .orElse(Double.NaN);
        return statements
                .matcher(text)
                .replaceAll(found -> Double.parseDouble(found.group(2)) == nominal
                        ? "$1" + format(move.applyAsDouble(nominal))
                        : "$0");
    }

    private String withTables(String text) {
        Set<Statement> done = new HashSet<>();
        StringBuilder out = new StringBuilder();
        int copied = 0;
        int counted = 0;
        int line = 1;
        for (Matcher found = VALUES.matcher(text); found.find(); ) {
            for (; counted < found.start(2); counted++) {
                line += text.charAt(counted) == '\n' ? 1 : 0;
            }
            Statement statement = new Statement(found.group(1), line);
            Change change = changes.get(statement);
            if (change != null) {
                if (!done.add(statement)) {
                    throw unplain(statement);
                }
                out.append(text, copied, found.start(3)).append(numbers(found.group(3), change, statement));
                copied = found.end(3);
            }
        }
        Optional<Statement> missed = changes.keySet().stream()
                .filter(statement -> !done.contains(statement))
                .min(Comparator.comparingInt(Statement::line));
        if (missed.isPresent()) {
            throw unplain(missed.get());
        }
        return out.append(text, copied, text.length()).toString();
    }

    private String numbers(String old, Change change, Statement statement) {
        IntList order = change.place().order();
        if (NUMBER.matcher(old).results().count() != order.size()) {
            throw unplain(statement);
        }
        String[] words = new String[order.size()];
        for (int at = 0; at < words.length; at++) {
            words[order.getInt(at)] =
                    format(change.values().getDouble(at) / change.place().unit());
        }
        Iterator<String> next = List.of(words).iterator();
        return NUMBER.matcher(old).replaceAll(number -> next.next());
    }

    private static String format(double value) {
        return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
    }

    private InputException unplain(Statement statement) {
        return InputException.at(
                file.name(),
                statement.line(),
                "This " + statement.kind() + " table cannot be rewritten. Give it a line of its own, at most two axes"
                        + " with no repeated point, and no comment inside.");
    }
}
