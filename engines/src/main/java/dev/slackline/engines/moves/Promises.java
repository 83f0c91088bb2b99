package dev.slackline.engines.moves;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.timing.check.Slacks;
import it.unimi.dsi.fastutil.ints.IntList;

/** What no placement method may break, measured from one state of the design. */
final class Promises {
    private final Analysis analysis;
    private final double worstSetup;
    private final double totalSetup;
    private final HoldFloor holds;
    private final double mostWire;

    /** Takes by how many percent the half-perimeter length may grow. */
    Promises(Analysis analysis, double wireBudget) {
        this.analysis = analysis;
        Slacks slacks = analysis.corners().slacks();
        worstSetup = slacks.worst(LATE);
        totalSetup = slacks.totalNegative(LATE);
        holds = new HoldFloor(slacks);
        mostWire = analysis.wireLengths().halfPerimeter() * (1 + wireBudget / 100);
    }

    double wireLeft() {
        return mostWire - analysis.wireLengths().halfPerimeter();
    }

    boolean keepsSetup() {
        Slacks slacks = analysis.corners().slacks();
        return slacks.worst(LATE) >= worstSetup && slacks.totalNegative(LATE) >= totalSetup;
    }

    IntList brokenHolds() {
        return holds.broken(analysis.corners().slacks());
    }

    boolean areKept() {
        return wireLeft() >= 0 && keepsSetup() && brokenHolds().isEmpty();
    }
}
