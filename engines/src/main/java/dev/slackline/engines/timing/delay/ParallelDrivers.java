package dev.slackline.engines.timing.delay;

import dev.slackline.engines.library.Table;

/**
 * Lets the gates that drive one net together share its load, as in a clock mesh. Each keeps its own delay at no load.
 * The delays that the load adds combine as resistors in parallel do, and so do the slews.
 */
public final class ParallelDrivers implements DelayModel {
    /** Conductances are summed in whole multiples of its inverse, so that their order does not matter. */
    private static final double SCALE = 0x1p40;

    private static final double LEAST_PS = 1e-3;

    private DelayModel alone;

    public ParallelDrivers(DelayModel alone) {
        this.alone = alone;
    }

    /** The model of a gate that drives alone. */
    public DelayModel alone() {
        return alone;
    }

    /** For the timer, which must then time everything again. */
    public void setAlone(DelayModel alone) {
        this.alone = alone;
    }

    @Override
    public String setting() {
        return alone.setting();
    }

    @Override
    public Table table(Table library) {
        return alone.table(library);
    }

    /** The partners are read at this gate's input slew, which keeps its delay a function of its own fan-in. */
    @Override
    public void gate(ArcTables arc, double inputSlew, Load load, Response out) {
        if (load.partners.length == 0) {
            alone.gate(arc, inputSlew, load, out);
            return;
        }
        long byDelay = 0;
        long bySlew = 0;
        double unloaded = 0;
        for (int index = 0; index <= load.partners.length; index++) {
            ArcTables driver = index < load.partners.length ? load.partners[index] : arc;
            driver.lookup(inputSlew, 0, out);
            unloaded = out.delay;
            alone.gate(driver, inputSlew, load, out);
            byDelay += conductance(out.delay - unloaded);
            bySlew += conductance(out.slew);
        }
        out.delay = unloaded + SCALE / byDelay;
        out.slew = SCALE / bySlew;
        out.source = Source.UNKNOWN;
    }

    private static long conductance(double ps) {
        return Math.max(1, Math.round(SCALE / Math.max(ps, LEAST_PS)));
    }

    @Override
    public void wire(double driverSlew, int source, Load load, double elmore, double variance, Response out) {
        alone.wire(driverSlew, source, load, elmore, variance, out);
    }
}
