package dev.slackline.engines.seaofwires;

import dev.slackline.engines.library.Table;
import java.util.ArrayList;
import java.util.List;

/**
 * Both models of one delay or slew table. The gate is the cell at the table's fastest slew and lightest load. A table
 * cannot tell pins from wire, so each fF more is one length of external wire, and a cell has no internal wire.
 */
public final class TableFit {
    /** In ps. Errors in shorter delays count against this. */
    private static final double LEAST_SCALE = 1;

    private final Table table;
    private final StaticDelay statics;

    public TableFit(Table table) {
        this.table = table;
        double[] loads = table.ys();
        double[] lengths = new double[loads.length];
        double[] added = new double[loads.length];
        for (int column = 0; column < loads.length; column++) {
            lengths[column] = loads[column] - loads[0];
            added[column] = table.value(0, column) - table.value(0, 0);
        }
        double gate = StaticDelay.gate(table.lookup(fastestSlew(), 0), table.value(0, 0), 1, 0);
        statics = new StaticDelay(gate, WireTerm.NONE, WireTerm.fit(lengths, added));
    }

    public double fastestSlew() {
        return table.xs()[0];
    }

    public double lightestLoad() {
        return table.ys()[0];
    }

    public StaticDelay statics() {
        return statics;
    }

    double staticValue(double load) {
        return statics.at(0, load - lightestLoad());
    }

    /** Fitted on each call, since the static model has no use for it. */
    public SlewTerm slewTerm() {
        SlewFit fit = SlewFit.byLeastSquares(samples());
        return new SlewTerm(fit.kt(), fit.a(), fit.b(), fastestSlew(), fastestSlew());
    }

    /** The points at all but the fastest slew. */
    public List<SlewFit.Sample> samples() {
        List<SlewFit.Sample> samples = new ArrayList<>();
        for (int row = 1; row < table.xs().length; row++) {
            for (int column = 0; column < table.ys().length; column++) {
                samples.add(new SlewFit.Sample(
                        table.xs()[row] - fastestSlew(),
                        staticValue(table.ys()[column]),
                        table.value(row, column),
                        scale(table, row, column)));
            }
        }
        return samples;
    }

    /** What an error at a point is a share of. A slow input can take a delay through 0, so it is at least the fastest input's. */
    public static double scale(Table table, int row, int column) {
        return Math.max(LEAST_SCALE, Math.max(Math.abs(table.value(row, column)), table.value(0, column)));
    }
}
