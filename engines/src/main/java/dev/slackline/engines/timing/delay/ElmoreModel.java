package dev.slackline.engines.timing.delay;

/** The model of the TAU 2015 contest: a driver sees all its net's capacitance, and a wire takes its Elmore delay. */
public final class ElmoreModel implements DelayModel {
    @Override
    public String setting() {
        return "elmore";
    }

    @Override
    public void gate(ArcTables arc, double inputSlew, Load load, Response out) {
        arc.lookup(inputSlew, load.total, out);
    }

    @Override
    public void wire(double driverSlew, int source, Load load, double elmore, double variance, Response out) {
        out.delay = elmore;
        out.slew = Math.sqrt(driverSlew * driverSlew + variance);
    }
}
