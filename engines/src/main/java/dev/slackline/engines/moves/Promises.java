package dev.slackline.engines.moves;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;

/** What no placement method may break, measured from one state of the design. */
final class Promises {
    private final Analysis analysis;
    private final double worstSetup;
    private final double totalSetup;
    private final double holdFloor;
    private final IntOpenHashSet failingHold = new IntOpenHashSet();
    private final double mostWire;

    /** Takes by how many percent the half-perimeter length may grow. */
    Promises(Analysis analysis, double wireBudget) {
        this.analysis = analysis;
        Slacks slacks = analysis.corners().slacks();
        worstSetup = slacks.worst(LATE);
        totalSetup = slacks.totalNegative(LATE);
        holdFloor = slacks.worst(EARLY) < 0 ? slacks.worst(EARLY) : 0;
        slacks.forEachBelow(EARLY, 0, failingHold::add);
        mostWire = analysis.wireLengths().halfPerimeter() * (1 + wireBudget / 100);
    }

    double wireLeft() {
        return mostWire - analysis.wireLengths().halfPerimeter();
    }

    boolean keepsSetup() {
        Slacks slacks = analysis.corners().slacks();
        return slacks.worst(LATE) >= worstSetup && slacks.totalNegative(LATE) >= totalSetup;
    }

    /** The endpoints that met hold and do not now, or that fail it by more than the worst did. */
    IntList brokenHolds() {
        Slacks slacks = analysis.corners().slacks();
        IntList broken = new IntArrayList();
        slacks.forEachBelow(EARLY, 0, pin -> {
            if (!failingHold.contains(pin) || slacks.of(pin, EARLY) < holdFloor) {
                broken.add(pin);
            }
        });
        return broken;
    }

    boolean areKept() {
        return wireLeft() >= 0 && keepsSetup() && brokenHolds().isEmpty();
    }
}
