package dev.slackline.engines.moves;

import static dev.slackline.engines.library.Lane.EARLY;

import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;

/** Tells a new hold violation, or one beyond the worst, from those that a design had. */
public final class HoldFloor {
    private final double floor;
    private final IntOpenHashSet failing = new IntOpenHashSet();

    public HoldFloor(Slacks slacks) {
        floor = slacks.worst(EARLY) < 0 ? slacks.worst(EARLY) : 0;
        slacks.forEachBelow(EARLY, 0, failing::add);
    }

    /** The endpoints that met hold and do not now, or that fail it by more than the worst did. */
    public IntList broken(Slacks slacks) {
        IntList broken = new IntArrayList();
        slacks.forEachBelow(EARLY, 0, pin -> {
            if (!failing.contains(pin) || slacks.of(pin, EARLY) < floor) {
                broken.add(pin);
            }
        });
        return broken;
    }
}
