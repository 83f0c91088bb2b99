package dev.slackline.engines.format.maps;

import static dev.slackline.engines.design.Netlist.NONE;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.variation.OperatingMap;
import dev.slackline.engines.variation.OperatingPoint;
import dev.slackline.engines.variation.Region;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads operating points by instance or by tile from CSV, as OpenROAD writes it and as spreadsheets save it. */
public final class MapReader {
    public static final String EXTENSION = "csv";

    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int MOST_TITLE_LINES = 50;
    private static final Pattern GROUND = Pattern.compile("(?i)(vss|v?gnd).*");
    private static final Pattern WELL = Pattern.compile("(?i)vnb|vpb|vnw|vpw|vbn|vbp");

    private final String file;
    private final Netlist netlist;
    private final Warnings warnings;
    private final MapHeader columns;
    private final Map<Integer, OperatingPoint> instances = new LinkedHashMap<>();
    private final List<Region> regions = new ArrayList<>();

    private MapReader(String file, Netlist netlist, Warnings warnings, MapHeader columns) {
        this.file = file;
        this.netlist = netlist;
        this.warnings = warnings;
        this.columns = columns;
    }

    /** Throws an {@link InputException} if the file is wrong. */
    public static OperatingMap read(SourceFile file, Netlist netlist, Warnings warnings) {
        String text = TextFiles.read(file);
        List<String> head = text.lines().limit(MOST_TITLE_LINES).toList();
        for (int line = 0; line < head.size(); line++) {
            for (char separator : SEPARATORS) {
                MapHeader columns = new MapHeader(titles(head.get(line), separator));
                if (columns.isHeader()) {
                    String body = text.lines().skip(line + 1L).collect(Collectors.joining("\n"));
                    return new MapReader(file.name(), netlist, warnings, columns).read(body, separator, line + 1);
                }
            }
        }
        throw InputException.at(
                file.name(),
                1,
                "The map has no header. Give it a row that names the columns: instance, or left, bottom, right and top;"
                        + " and any of " + String.join(", ", OperatingPoint.FIELDS) + ".");
    }

    private static List<String> titles(String line, char separator) {
        try {
            return CsvReader.builder().fieldSeparator(separator).ofCsvRecord(line).stream()
                    .findFirst()
                    .map(CsvRecord::getFields)
                    .orElse(List.of());
        } catch (CsvParseException noHeader) {
            return List.of();
        }
    }

    private OperatingMap read(String body, char separator, int headerLine) {
        if (!columns.repeated.isEmpty()) {
            throw InputException.at(file, headerLine, "Two columns give " + columns.repeated.get(0) + ". Remove one.");
        }
        columns.unknown.forEach(title ->
                warnings.at(file, headerLine, "unknown columns", "The column " + Lexer.quote(title) + " is not used."));
        int line = headerLine;
        try {
            for (CsvRecord row : CsvReader.builder().fieldSeparator(separator).ofCsvRecord(body)) {
                line = headerLine + (int) row.getStartingLineNumber();
                if (!row.getFields().stream().allMatch(String::isBlank)) {
                    readRow(row.getFields(), line);
                }
            }
        } catch (InputException fault) {
            throw InputException.at(file, line, fault.getMessage());
        } catch (CsvParseException fault) {
            throw InputException.at(file, line + 1, "This row has no end. Close its quotes.");
        }
        if (instances.isEmpty() && regions.isEmpty()) {
            throw InputException.at(file, headerLine, "The map has no row below its header. Check that it is whole.");
        }
        return new OperatingMap(instances, regions);
    }

    private void readRow(List<String> row, int line) {
        if (row.size() < columns.count || !row.stream().skip(columns.count).allMatch(String::isBlank)) {
            throw fault("This row has " + row.size() + " fields, and the header " + columns.count
                    + ". Give it as many, and put quotes around a field that holds the separator.");
        }
        String terminal = columns.text("terminal", row);
        if (WELL.matcher(terminal).matches()) {
            warnings.at(file, line, "rows of well taps", terminal + " is a well's bias, which is not modelled.");
            return;
        }
        String rail = GROUND.matcher(terminal).matches() ? "vss" : "vdd";
        OperatingPoint point = OperatingPoint.of(
                field -> columns.number(field.equals(rail) && !columns.has(rail) ? "voltage" : field, row));
        if (point.isUnset()) {
            throw fault("This row has no value. Give it one, or remove it.");
        }
        String name = columns.text("instance", row);
        if (name.isEmpty()) {
            regions.add(new Region(
                    new Region.Box(side("left", row), side("bottom", row), side("right", row), side("top", row)),
                    point));
        } else {
            instances.merge(instance(name), point, (first, next) -> worse(name, first, next));
        }
    }

    private double side(String side, List<String> row) {
        Double um = columns.number(side, row);
        if (um == null) {
            throw fault("This row has no instance and no " + side + ". Name an instance, or give all four sides.");
        }
        return um;
    }

    /** OpenROAD keeps the backslashes that DEF puts before a bracket or a slash in a name. */
    private int instance(String name) {
        int instance = netlist.findInstance(name);
        instance = instance == NONE ? netlist.findInstance(name.replaceAll("\\\\(.)", "$1")) : instance;
        if (instance == NONE) {
            throw fault("No instance " + Lexer.quote(name) + " in the design."
                    + Spelling.suggest(name, netlist.instanceNames()) + " Remove the row, or use this design's map.");
        }
        return instance;
    }

    /** An instance has a row for each place at which it meets a rail. The one with the largest drop counts. */
    private static OperatingPoint worse(String name, OperatingPoint first, OperatingPoint next) {
        OperatingPoint one = first.over(next);
        OperatingPoint other = next.over(first);
        if (!one.without(one.rails()).equals(other.without(other.rails()))) {
            throw fault("An earlier row gives " + name + " another temperature, threshold or length. Remove one.");
        }
        return new OperatingPoint(
                Math.min(one.vdd(), other.vdd()),
                Math.max(one.vss(), other.vss()),
                one.temperature(),
                one.vtnMv(),
                one.vtpMv(),
                one.length());
    }

    private static InputException fault(String message) {
        return new InputException(Refusal.BAD_FILE, message);
    }
}
