package dev.slackline.engines.operating;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.variation.Deviation;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Random;

/**
 * A change to every instance's conditions that a query makes and takes back.
 *
 * @param localVolts the standard deviation by which each instance's two thresholds then stray on their own
 */
public record Trial(Deviation everywhere, double localVolts, long seed) {
    public static Trial of(Deviation everywhere) {
        return new Trial(everywhere, 0, 0);
    }

    /** Drawn by name, so that the edits which led to a design do not matter. */
    Deviation at(Netlist netlist, int instance) {
        if (localVolts == 0) {
            return everywhere;
        }
        String name = netlist.instanceName(instance);
        long hash = seed;
        for (int at = 0; at < name.length(); at++) {
            hash = HashCommon.murmurHash3(hash + name.charAt(at));
        }
        Random random = new Random(hash);
        return everywhere.plus(
                new Deviation(0, 0, 0, localVolts * random.nextGaussian(), localVolts * random.nextGaussian(), 0));
    }
}
