package dev.slackline.engines.seaofwires;

import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.delay.ElmoreModel;
import dev.slackline.engines.timing.delay.Load;
import dev.slackline.engines.timing.delay.Response;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;

/**
 * The coarse models, as the timer uses them. Their formulas are written into tables, so no power is taken while timing,
 * and whatever reads tables, bounds them between their points or warps them holds for these too.
 */
public final class SeaOfWires implements DelayModel {
    public static final SeaOfWires STATIC = new SeaOfWires("swa_static", false);
    public static final SeaOfWires DYNAMIC = new SeaOfWires("swa_dynamic", true);

    private final DelayModel lumped = new ElmoreModel();
    private final String setting;
    private final boolean feelsSlew;

    private SeaOfWires(String setting, boolean feelsSlew) {
        this.setting = setting;
        this.feelsSlew = feelsSlew;
    }

    @Override
    public String setting() {
        return setting;
    }

    /** The value at an input slew and a load, as fitted to a table. */
    public DoubleBinaryOperator formula(Table library) {
        TableFit fit = new TableFit(library);
        if (!feelsSlew) {
            return (slew, load) -> fit.staticValue(load);
        }
        SlewTerm term = fit.slewTerm();
        return (slew, load) -> term.corrected(fit.staticValue(load), slew);
    }

    @Override
    public Table table(Table library) {
        double[] slews = library.xs();
        // A table would go on falling below its fastest slew, where the formula is flat.
        if (feelsSlew && slews.length > 1 && slews[0] > 0) {
            slews = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(slews))
                    .toArray();
        }
        double[] loads = library.ys();
        DoubleBinaryOperator formula = formula(library);
        double[] values = new double[slews.length * loads.length];
        for (int at = 0; at < values.length; at++) {
            values[at] = formula.applyAsDouble(slews[at / loads.length], loads[at % loads.length]);
        }
        return new Table(slews, loads, values);
    }

    @Override
    public void gate(ArcTables arc, double inputSlew, Load load, Response out) {
        lumped.gate(arc, inputSlew, load, out);
    }

    @Override
    public void wire(double driverSlew, int source, Load load, double elmore, double variance, Response out) {
        lumped.wire(driverSlew, source, load, elmore, variance, out);
    }
}
