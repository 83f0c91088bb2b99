package dev.slackline.engines.aging;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The threshold shifts of one instance's pMOS. Like the paper's tables they go in even steps of the shift, so a probability that
 * barely moves re-times nothing, and instances that wear alike share a model.
 *
 * @param step in V
 * @param levels two for each slot, in steps: of a pMOS that is on while the pin is at 0, and of one that is on while it is at 1
 */
public record Wear(double step, IntList levels, Stacks stacks) {
    /** To the shift at half stress. The largest shift is then 124 steps. */
    static final int STEPS = 32;

    /**
     * Takes the V at half stress, and each slot's probability of 1. An input turns its pMOS on at 0. An output's last stage has
     * its pMOS on at 1, and the stage before it at 0.
     */
    static Wear of(Cell cell, double volts, IntToDoubleFunction ones, Stacks stacks) {
        int[] levels = new int[2 * cell.slotCount()];
        for (int slot = 0; slot < cell.slotCount(); slot++) {
            levels[2 * slot] = level(1 - ones.applyAsDouble(slot));
            levels[2 * slot + 1] = slot < cell.sinkCount() ? 0 : level(ones.applyAsDouble(slot));
        }
        return new Wear(volts / STEPS, IntList.of(levels), stacks);
    }

    /** In steps, for a pMOS that is on for this share of the time. */
    public static int level(double stress) {
        return (int) Math.round(STEPS * Age.factor(stress));
    }

    /** In V, of the pMOS that is on while the slot is at 0. */
    public double whileLow(int slot) {
        return step * levels.getInt(2 * slot);
    }

    /** The same for an output at 1. */
    public double whileHigh(int slot) {
        return step * levels.getInt(2 * slot + 1);
    }

    /** The V that the pMOS in series with an arc's input add to their stack's mean threshold, on the most worn way from the supply. */
    public double seriesShift(Cell cell, Arc arc) {
        return Arrays.stream(stacks.beside(cell, arc))
                .mapToDouble(others ->
                        Arrays.stream(others).mapToDouble(this::whileLow).sum() / (others.length + 1))
                .max()
                .orElse(0);
    }

    /** Of the nodes that hold a register's state, which has both polarities. */
    public double inside(Cell cell) {
        return IntStream.range(cell.sinkCount(), cell.slotCount())
                .mapToDouble(slot -> (whileLow(slot) + whileHigh(slot)) / 2)
                .max()
                .orElse(0);
    }
}
