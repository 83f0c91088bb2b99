package dev.slackline.engines.consolidation;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.timing.check.Slacks;
import java.util.function.BooleanSupplier;

/** Tries a change of the board on the design, and keeps it only within the budget and the floors. */
final class Referee {
    private final Analysis analysis;
    private final Board board;
    private final double mostLength;
    private final double setupFloor;
    private final double holdFloor;
    private int overBudget;
    private int belowFloor;

    /** Takes the budget in percent, and the floor in ps. A slack that starts below it may get no worse. */
    Referee(Analysis analysis, Board board, double budget, double floor) {
        this.analysis = analysis;
        this.board = board;
        mostLength = analysis.wireLengths().halfPerimeter() * (1 + budget / 100);
        analysis.corners().update();
        setupFloor = Math.min(floor, analysis.corners().slacks().worst(LATE));
        holdFloor = Math.min(Math.min(floor, 0), analysis.corners().slacks().worst(EARLY));
    }

    /** Neither leakage nor clock power may rise, and the change must power fewer parts or shorten the wires. */
    boolean attempt(BooleanSupplier change) {
        Journal journal = analysis.design().journal();
        long start = journal.position();
        if (change.getAsBoolean() && board.mark() > 0 && judge()) {
            board.keep();
            return true;
        }
        board.undoTo(0);
        journal.undoTo(start);
        return false;
    }

    private boolean judge() {
        Draw before = analysis.fabric().draw();
        double lengthBefore = analysis.wireLengths().halfPerimeter();
        board.write();
        Draw after = analysis.fabric().draw();
        double length = analysis.wireLengths().halfPerimeter();
        if (after.leakage() > before.leakage()
                || after.clockPower() > before.clockPower()
                || (after.equals(before) && length >= lengthBefore)) {
            return false;
        }
        if (length > mostLength) {
            overBudget++;
            return false;
        }
        analysis.corners().update();
        Slacks slacks = analysis.corners().slacks();
        if (slacks.worst(LATE) < setupFloor || slacks.worst(EARLY) < holdFloor) {
            belowFloor++;
            return false;
        }
        return true;
    }

    int overBudget() {
        return overBudget;
    }

    int belowFloor() {
        return belowFloor;
    }
}
