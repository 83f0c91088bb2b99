package dev.slackline.engines.rebuffer;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.wire.WireRc;

/**
 * A buffer as van Ginneken's method sees it: its delay is {@code delay + resistance * load}.
 *
 * @param load of its input, in fF
 * @param mostLoad NaN if the library sets no limit
 */
record Repeater(Cell cell, double load, double resistance, double delay, double mostLoad) {
    /** What a ps of slew is taken to cost the next gate, for which the method has no place of its own. */
    static final double SLEW_COST = 0.2;

    /** Fits a line to the worse edge, between one and {@code FAN_OUT} times its own input. */
    private static final double FAN_OUT = 12;

    /** Takes a buffer, and the slew at which it is likely to be driven. */
    static Repeater of(Cell cell, double slew) {
        double load = Math.max(cell.pin(0).riseCapacitance(), cell.pin(0).fallCapacitance());
        double light = Math.max(load, 0.1);
        double near = cost(cell.arcs().get(0), slew, light);
        double resistance = (cost(cell.arcs().get(0), slew, FAN_OUT * light) - near) / ((FAN_OUT - 1) * light);
        return new Repeater(
                cell, load, resistance, near - resistance * light, cell.pin(1).maxCapacitance());
    }

    /** The ps for each µm of a wire that repeats it at the best spacing. It is the paper's τ, with the buffer's own delay. */
    double delayPerUm(WireRc rc) {
        double r = rc.kohmPerUm();
        double c = rc.ffPerUm();
        return c * resistance + r * load + Math.sqrt(2 * r * c * Math.max(0, resistance * load + delay));
    }

    private static double cost(Arc arc, double slew, double load) {
        double worst = 0;
        for (int edge = RISE; edge <= FALL; edge++) {
            Table delay = arc.table(edge);
            Table out = arc.slewTable(edge);
            worst = Math.max(
                    worst,
                    (delay == null ? 0 : delay.lookup(slew, load))
                            + SLEW_COST * (out == null ? 0 : out.lookup(slew, load)));
        }
        return worst;
    }
}
