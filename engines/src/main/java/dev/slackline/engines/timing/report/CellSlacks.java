package dev.slackline.engines.timing.report;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.tag.Bundle;

/** The worst slack of the data paths through an instance or a port. The timer must be up to date. */
public final class CellSlacks {
    private final Timer timer;
    private final Netlist netlist;
    private final Bundle arrivals = new Bundle();

    public CellSlacks(Timer timer) {
        this.timer = timer;
        netlist = timer.design().netlist();
    }

    /** In ps, or infinity if no timed data passes it. */
    public double of(int instance, int mode) {
        double worst = Double.POSITIVE_INFINITY;
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
            worst = lesser(worst, timer.slacks().of(pin, mode));
            if (netlist.isDriver(pin) && !carriesClock(pin)) {
                worst = lesser(worst, PinTiming.of(timer, pin).worstSlack(mode));
            }
        }
        return worst;
    }

    /** A clock's required time hangs on everything that it launches, which may be the whole design. */
    private boolean carriesClock(int driver) {
        timer.propagation().signals().atPin(driver, arrivals);
        return timer.propagation().signals().hasClock(arrivals);
    }

    private static double lesser(double least, double perhapsNan) {
        return perhapsNan < least ? perhapsNan : least;
    }
}
