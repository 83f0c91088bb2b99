package dev.slackline.engines.families;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.LATE;
import static dev.slackline.engines.library.Lane.RISE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.graph.CellModel;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The drive strengths of one cell in one library, and continuous models fitted over them. A cell's <em>size</em> is how
 * many times less its delay grows with load than that of the weakest.
 */
public final class Family {
    /** Beyond this, the model would steer a size the wrong way as often as the right. */
    private static final double MOST_DELAY_ERROR = 0.3;

    /** Where a sizer keeps a cell: loads in input capacitances for each unit of size, and slews against its own. */
    private static final double[] LOADS = {1, 2, 4, 8, 16};

    private static final double[] SLEWS = {0.4, 1, 2};

    /** Root mean squares of the relative errors. */
    public record Residuals(double delay, double slew, double capacitance, double area) {}

    private final List<Cell> cells;
    private final List<CellModel> models;
    private final List<Map<ArcKey, ArcTables[]>> tables;
    private final double[] sizes;
    private final LinearFit[] capacitances;
    private final Map<ArcKey, ArcFit> fits = new HashMap<>();
    private final Residuals residuals;

    Family(List<CellModel> members) {
        models = members.stream()
                .sorted(Comparator.comparingDouble((CellModel model) -> -resistance(model))
                        .thenComparing(model -> model.cell().name()))
                .toList();
        cells = models.stream().map(CellModel::cell).toList();
        tables = models.stream().map(ArcKey::tablesOf).toList();
        double weakest = resistance(models.get(0));
        sizes = column(model -> resistance(model) > 0 ? weakest / resistance(model) : 1);
        Errors areaErrors = new Errors();
        line(column(model -> model.cell().traits().area()), areaErrors);
        Errors pinErrors = new Errors();
        capacitances = new LinearFit[2 * cells.get(0).slotCount()];
        Arrays.setAll(
                capacitances, at -> line(column(model -> model.capacitance(at / 2, Lane.of(LATE, at % 2))), pinErrors));
        Errors delayErrors = new Errors();
        Errors slewErrors = new Errors();
        tables.get(0).keySet().forEach(key -> fits.put(key, fit(key, delayErrors, slewErrors)));
        residuals = new Residuals(delayErrors.rms(), slewErrors.rms(), pinErrors.rms(), areaErrors.rms());
    }

    /** The mean slope of its delays against load, in the lower half of the tables. */
    private static double resistance(CellModel model) {
        DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
        for (Arc arc : model.cell(LATE).arcs()) {
            for (int edge = RISE; edge <= FALL && !arc.type().isCheck(); edge++) {
                Table table = arc.table(edge);
                if (table != null && table.ys().length > 1 && arc.type() != Arc.Type.THREE_STATE_DISABLE) {
                    int slew = table.xs().length / 4;
                    int last = table.ys().length - 1;
                    int from = last / 3;
                    slopes.accept((table.value(slew, last) - table.value(slew, from))
                            / (table.ys()[last] - table.ys()[from]));
                }
            }
        }
        return Math.max(0, slopes.getAverage());
    }

    private double[] column(ToDoubleFunction<CellModel> value) {
        return models.stream().mapToDouble(value).toArray();
    }

    private LinearFit line(double[] values, Errors errors) {
        LinearFit line = LinearFit.through(sizes, values);
        for (int member = 0; member < values.length; member++) {
            errors.add(line.at(sizes[member]), values[member]);
        }
        return line;
    }

    private ArcFit fit(ArcKey key, Errors delayErrors, Errors slewErrors) {
        double unit = Math.max(
                0.1,
                IntStream.range(0, cells.get(0).sinkCount())
                        .mapToDouble(slot -> models.get(0).capacitance(slot, Lane.of(LATE, RISE)))
                        .average()
                        .orElse(1));
        List<double[]> features = new ArrayList<>();
        DoubleArrayList delays = new DoubleArrayList();
        DoubleArrayList slews = new DoubleArrayList();
        Response response = new Response();
        ArcTables.worst(requireNonNull(tables.get(0).get(key)), 0, 4 * unit, response);
        double ownSlew = Math.max(1, response.slew);
        for (int member = 0; member < sizes.length; member++) {
            ArcTables[] arcs = tables.get(member).get(key);
            for (int at = 0; arcs != null && at < LOADS.length * SLEWS.length; at++) {
                double load = unit * LOADS[at / SLEWS.length];
                double slew = ownSlew * SLEWS[at % SLEWS.length];
                ArcTables.worst(arcs, slew, load * sizes[member], response);
                features.add(new double[] {1, load, slew});
                delays.add(response.delay);
                slews.add(response.slew);
            }
        }
        double[] delay = NonNegativeFit.of(features, delays.toDoubleArray());
        double[] slew = NonNegativeFit.of(features, slews.toDoubleArray());
        ArcFit fit = new ArcFit(delay[0], delay[1], delay[2], slew[0], slew[1], slew[2]);
        for (int row = 0; row < features.size(); row++) {
            delayErrors.add(fit.delay(1, features.get(row)[1], features.get(row)[2]), delays.getDouble(row));
            slewErrors.add(fit.slew(1, features.get(row)[1], features.get(row)[2]), slews.getDouble(row));
        }
        return fit;
    }

    private static final class Errors {
        private final DoubleSummaryStatistics squares = new DoubleSummaryStatistics();

        void add(double fitted, double actual) {
            if (actual != 0) {
                squares.accept((fitted / actual - 1) * (fitted / actual - 1));
            }
        }

        double rms() {
            return Math.sqrt(squares.getAverage());
        }
    }

    /** The weakest first. */
    public List<Cell> cells() {
        return cells;
    }

    /** Takes one of its cells. */
    public double size(Cell cell) {
        return sizes[cells.indexOf(cell)];
    }

    /** Takes one of its cells. */
    public Map<ArcKey, ArcTables[]> tables(Cell cell) {
        return tables.get(cells.indexOf(cell));
    }

    /** Fits any other quantity of its cells. */
    public LinearFit line(ToDoubleFunction<Cell> value) {
        return LinearFit.through(sizes, cells.stream().mapToDouble(value).toArray());
    }

    /** In fF. */
    public LinearFit capacitance(int slot, int edge) {
        return capacitances[2 * slot + edge];
    }

    public ArcFit fit(ArcKey key) {
        return fits.getOrDefault(key, ArcFit.NOTHING);
    }

    public Residuals residuals() {
        return residuals;
    }

    /** Whether a continuous size means anything for it. */
    public boolean isContinuous() {
        return sizes[sizes.length - 1] > 1.01 && residuals.delay() <= MOST_DELAY_ERROR;
    }
}
