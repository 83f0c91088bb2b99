package dev.slackline.engines.screening;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.job.Job;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.seaofwires.SeaOfWires;
import dev.slackline.engines.seaofwires.SlewFit;
import dev.slackline.engines.seaofwires.TableFit;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The coarse models of some cells' tables, and their errors at points that the fit did not see. */
public final class LibraryCalibration {
    /** One table of an arc: its delay or, with {@code isSlew}, its output's slew. */
    public record Fitted(Arc arc, int edge, boolean isSlew, Table table, TableFit fit) {}

    private final Job job;
    private final List<Fitted> tables = new ArrayList<>();

    public LibraryCalibration(Job job, List<Cell> cells) {
        this.job = job;
        for (int index = 0; index < cells.size(); index++) {
            job.step("fitting cells", index, cells.size());
            for (Arc arc : cells.get(index).arcs()) {
                for (int edge = RISE; edge <= FALL && isTimed(arc.type()); edge++) {
                    add(arc, edge, false, arc.table(edge));
                    add(arc, edge, true, arc.slewTable(edge));
                }
            }
        }
    }

    private static boolean isTimed(Arc.Type type) {
        return !type.isCheck() && type != Arc.Type.PRESET && type != Arc.Type.CLEAR;
    }

    private void add(Arc arc, int edge, boolean isSlew, @Nullable Table table) {
        if (table != null) {
            tables.add(new Fitted(arc, edge, isSlew, table, new TableFit(table)));
        }
    }

    public List<Fitted> tables() {
        return List.copyOf(tables);
    }

    /** The paper's one set of constants for all inverting arcs after an input edge; null if there are none to fit. */
    public @Nullable SlewFit pooled(int inputEdge) {
        List<SlewFit.Sample> samples = tables.stream()
                .filter(each -> !each.isSlew()
                        && each.edge() != inputEdge
                        && each.arc().type() == Arc.Type.COMBINATIONAL
                        && each.arc().sense() == Arc.Sense.NEGATIVE)
                .flatMap(each -> each.fit().samples().stream())
                .toList();
        return samples.isEmpty() ? null : SlewFit.byLeastSpread(samples);
    }

    /** In percent, of the slew or the delay tables. Each is fitted again without every other row and column, and judged on those. */
    public Errors heldOut(SeaOfWires model, boolean ofSlews) {
        DoubleArrayList errors = new DoubleArrayList();
        for (int index = 0; index < tables.size(); index++) {
            job.step(model.setting() + (ofSlews ? " on slew tables" : " on delay tables"), index, tables.size());
            if (tables.get(index).isSlew() == ofSlews) {
                addHeldOut(model, tables.get(index).table(), errors);
            }
        }
        return Errors.of(errors.toDoubleArray());
    }

    private static void addHeldOut(SeaOfWires model, Table table, DoubleArrayList errors) {
        double[] slews = table.xs();
        double[] loads = table.ys();
        DoubleBinaryOperator formula = model.formula(thinned(table));
        for (int row = 0; row < slews.length; row++) {
            for (int column = 0; column < loads.length; column++) {
                if (!isKept(slews, row) || !isKept(loads, column)) {
                    double error = formula.applyAsDouble(slews[row], loads[column]) - table.value(row, column);
                    errors.add(100 * error / TableFit.scale(table, row, column));
                }
            }
        }
    }

    private static Table thinned(Table table) {
        int[] rows = kept(table.xs());
        int[] columns = kept(table.ys());
        return new Table(
                IntStream.of(rows).mapToDouble(row -> table.xs()[row]).toArray(),
                IntStream.of(columns).mapToDouble(column -> table.ys()[column]).toArray(),
                IntStream.range(0, rows.length * columns.length)
                        .mapToDouble(at -> table.value(rows[at / columns.length], columns[at % columns.length]))
                        .toArray());
    }

    private static int[] kept(double[] axis) {
        return IntStream.range(0, axis.length)
                .filter(index -> isKept(axis, index))
                .toArray();
    }

    private static boolean isKept(double[] axis, int index) {
        return index % 2 == 0 || index == axis.length - 1;
    }
}
