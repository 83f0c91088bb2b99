package dev.slackline.engines.operating;

import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.timing.delay.Warp;

/**
 * The model of Shinkai, Hashimoto and Onoye for an inverting stage. A weaker current is read from the library's tables as a
 * larger load, and an offset then allows for the stage starting to switch at another point of its input's ramp.
 *
 * <p>The cell's own capacitance must grow with the load, and Liberty does not give it. But a stage with k times all its
 * capacitance does on a clock stretched by k what the nominal one does. So the tables are read at the same load and at a k-th
 * of the slew, and their values are multiplied by k.
 *
 * <p>The paper moves the output of a fast input by as long as the input's crossing of the threshold moves. But the current
 * still peaks when the ramp ends. By the integral of Sakurai and Newton's law over the ramp, only 1 / (1 + alpha) of that time
 * is lost.
 */
final class OneStage implements Warp {
    /** The load and the gate's voltage depend on each other. The paper finds two passes enough. */
    private static final int PASSES = 2;

    private final PullNetwork on;
    private final Ramp input;

    private final double nominalMiddle;

    /** How far the gate's voltage at the output's middle has moved, for a very slow input and for a very fast one. */
    private final double slowShift;

    private final double fastShift;

    /** The offset for a very fast input, as a share of its ramp. */
    private final double fastOffset;

    OneStage(PullNetwork on, PullNetwork off, Ramp input) {
        this(on, off, input, 1 / (1 + on.alpha()));
    }

    /** Takes the share of a fast input's later start that is lost, which is 1 in the paper. */
    OneStage(PullNetwork on, PullNetwork off, Ramp input, double lostShare) {
        this.on = on;
        this.input = input;
        nominalMiddle = Math.min(on.nominalSwitchingPoint(off), 0.9 * on.nominalSupply);
        slowShift = on.switchingPoint(off) - on.nominalSwitchingPoint(off);
        fastShift = input.end() - on.nominalSupply;
        fastOffset = lostShare * (input.shareAt(on.threshold) - on.nominalThreshold / on.nominalSupply);
    }

    @Override
    public void lookup(ArcTables nominal, double inputSlew, double load, Response out) {
        double ramp = Math.max(0, inputSlew) * input.swingPerSlew();
        double speed = 1;
        double gate = 0;

        nominal.lookup(inputSlew, load, out);
        for (int pass = 0; pass < PASSES; pass++) {
            double nominalGate = on.nominalSupply * (2 * out.delay >= ramp ? 1 : Math.max(0, 0.5 + out.delay / ramp));
            speed = Math.max(0, (nominalGate - nominalMiddle) / (on.nominalSupply - nominalMiddle));
            gate = Math.min(input.end(), nominalGate + speed * fastShift + (1 - speed) * slowShift);
            double slowdown = on.slowdown(nominalGate, gate);
            nominal.lookup(inputSlew / slowdown, load, out);
            out.delay *= slowdown;
            out.slew *= slowdown;
        }
        double slowOffset = ramp * (input.shareAt(gate) - 0.5) - Math.max(out.delay, -ramp / 2);
        out.delay += speed * ramp * fastOffset + (1 - speed) * slowOffset;
    }
}
