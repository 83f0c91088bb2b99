package dev.slackline.engines.operating;

import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.delay.Warp;

/**
 * For a buffer, a register and the like, whose inner stages Liberty has no tables for. A cell whose currents all fall by one
 * factor does the same as before on a stretched clock. The last stage's own factor goes into the load, and the first stage's
 * switching point into an offset.
 */
final class SeveralStages implements Warp {

    private final double pace;
    private final double loadFactor;
    private final double offsetPerSlew;

    /** Takes the network that the input turns on, the opposite one, the next stage's, and the one that drives the output. */
    SeveralStages(PullNetwork first, PullNetwork opposite, PullNetwork second, PullNetwork last, Ramp input) {
        pace = pace(first, second, input.end());
        loadFactor = last.slowdown(last.nominalSupply, last.supply) / pace;
        // Near its switching point a stage's opposite network is all but off, so its threshold counts a quarter and not
        // a half.
        double point = first.switchingPoint(opposite) + (first.shift() + opposite.shift()) / 4;
        offsetPerSlew = input.swingPerSlew()
                * (input.shareAt(point) - first.nominalSwitchingPoint(opposite) / first.nominalSupply);
    }

    /** The stages rise and fall in turn. */
    static double pace(PullNetwork first, PullNetwork second, double inputEnd) {
        return (first.slowdownInChain(inputEnd) + second.slowdownInChain(second.supply)) / 2;
    }

    @Override
    public void lookup(ArcTables nominal, double inputSlew, double load, Response out) {
        nominal.lookup(inputSlew / pace, load * loadFactor, out);
        out.delay = pace * out.delay + offsetPerSlew * inputSlew;
        out.slew *= pace;
    }
}
