package dev.slackline.engines.format.liberty;

import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.library.Units;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings a library's tables to the axes and units of {@link Table}. Equal axes become one array. */
final class Tables {
    private static final String[] VARIABLES = {"variable_1", "variable_2", "variable_3"};
    private static final String[] INDICES = {"index_1", "index_2", "index_3"};

    /** An axis, and how far into the file's values each of its points is. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and the array's identity is the point.
    private record Axis(double[] points, int[] offsets) {}

    private final Notes notes;
    private final TablePlaces places;
    private final String templateKind;
    private final Map<String, LibertyGroup> templates = new HashMap<>();
    private final Map<DoubleArrayList, double[]> axes = new HashMap<>();
    private final Axis flat = new Axis(new double[] {0}, new int[] {0});

    /** Takes the kind of group that defines the templates. */
    Tables(Notes notes, String templateKind, TablePlaces places) {
        this.places = places;
        this.templateKind = templateKind;
        this.notes = notes;
    }

    void addTemplate(LibertyGroup template) {
        templates.put(template.name(), template);
    }

    Table scalar(double ps) {
        return new Table(flat.points(), flat.points(), new double[] {ps});
    }

    /** The delay of the linear model that came before tables. */
    Table linear(double ps, double kohm) {
        return kohm == 0
                ? scalar(ps)
                : new Table(flat.points(), shared(new double[] {0, 1}), new double[] {ps, ps + kohm});
    }

    @Nullable
    Table read(@Nullable LibertyGroup table, Units units) {
        return read(table, units, units.ps());
    }

    /** Takes what one unit of the values is worth. */
    @Nullable
    Table read(@Nullable LibertyGroup table, Units units, double scale) {
        if (table == null) {
            return null;
        }
        LibertyGroup.Attribute stated = table.attribute("values");
        if (stated == null || stated.numbers.length == 0) {
            throw table.error(table.line, "This " + table.kind + " table has no values. Add them, or remove it.");
        }
        double[] values = stated.numbers;
        if (values.length == 1 && !table.has(INDICES[0])) {
            return placed(
                    scalar(finite(table, values[0] * scale)),
                    new TablePlaces.Place(table.kind, stated.line, IntList.of(0), scale));
        }
        LibertyGroup template = template(table);
        Axis[] found = {flat, flat};
        long stride = 1;
        for (int dimension = VARIABLES.length - 1; dimension >= 0 && stride <= values.length; dimension--) {
            String variable = template.text(VARIABLES[dimension], "");
            if (!variable.isEmpty()) {
                double[] index = index(table, template, INDICES[dimension]);
                assign(found, table, variable, index, (int) stride, units);
                stride *= index.length;
            }
        }
        if (stride != values.length) {
            throw table.error(
                    stated.line,
                    "This " + table.kind + " table has " + values.length + " values, which do not fill its indices."
                            + " Give one value for each combination of them.");
        }
        double[] ordered = new double[found[0].points().length * found[1].points().length];
        int[] order = new int[ordered.length];
        int at = 0;
        for (int row : found[0].offsets()) {
            for (int column : found[1].offsets()) {
                order[at] = row + column;
                ordered[at++] = finite(table, values[row + column] * scale);
            }
        }
        return placed(
                new Table(found[0].points(), found[1].points(), ordered),
                new TablePlaces.Place(table.kind, stated.line, IntArrayList.wrap(order), scale));
    }

    private Table placed(Table table, TablePlaces.Place place) {
        places.found(table, place);
        return table;
    }

    private void assign(Axis[] found, LibertyGroup table, String variable, double[] index, int stride, Units units) {
        if (index.length == 1) {
            return;
        }
        int axis = switch (variable) {
            case "input_net_transition", "input_transition_time", "related_pin_transition" -> 0;
            case "total_output_net_capacitance", "constrained_pin_transition" -> 1;
            default -> -1;
        };
        boolean isLoad = variable.equals("total_output_net_capacitance");
        if (axis < 0 || found[axis].points().length > 1 || (axis == 1 && isLoad == table.kind.endsWith("constraint"))) {
            notes.once(
                    table.line,
                    "Tables over " + Lexer.quote(variable) + " are not supported in " + table.kind
                            + ". They are cut at its first point, here and below.");
        } else {
            found[axis] = axis(table, index, stride, isLoad ? units.ff() : units.ps());
        }
    }

    private LibertyGroup template(LibertyGroup table) {
        String name = table.names.isEmpty() ? "scalar" : table.name();
        LibertyGroup template = templates.get(name);
        if (template != null) {
            return template;
        }
        if (name.equals("scalar")) {
            return table;
        }
        throw table.error(
                table.line, "There is no " + templateKind + " " + Lexer.quote(name) + ". Define it above this cell.");
    }

    private static double[] index(LibertyGroup table, LibertyGroup template, String name) {
        LibertyGroup.Attribute own = table.attribute(name);
        LibertyGroup.Attribute index = own != null ? own : template.attribute(name);
        if (index == null || index.numbers.length == 0) {
            throw table.error(table.line, "Neither this table nor its template has an " + name + ". Add one.");
        }
        return index.numbers;
    }

    private Axis axis(LibertyGroup table, double[] index, int stride, double unit) {
        double[] points = new double[index.length];
        int[] offsets = new int[index.length];
        boolean rising = true;
        for (int at = 0; at < index.length; at++) {
            points[at] = finite(table, index[at] * unit) + 0.0;
            offsets[at] = at * stride;
            rising &= at == 0 || points[at] > points[at - 1];
        }
        if (rising) {
            return new Axis(shared(points), offsets);
        }
        notes.once(
                table.line, "An index does not rise. It is sorted, and a repeated point is dropped, here and below.");
        double[] sorted = Arrays.stream(points).sorted().distinct().toArray();
        int[] moved = new int[sorted.length];
        for (int at = points.length - 1; at >= 0; at--) {
            moved[Arrays.binarySearch(sorted, points[at])] = offsets[at];
        }
        return new Axis(shared(sorted), moved);
    }

    private double[] shared(double[] points) {
        double[] known = axes.putIfAbsent(DoubleArrayList.wrap(points), points);
        return known == null ? points : known;
    }

    private static double finite(LibertyGroup table, double value) {
        if (Double.isInfinite(value)) {
            throw table.error(table.line, "A number in this table is too large. Correct it.");
        }
        return value;
    }
}
