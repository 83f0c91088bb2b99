package dev.slackline.engines.datapath;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * A group as the placer sees it.
 *
 * @param across the axis on which its cells should agree
 * @param cells of the hypergraph
 * @param pins how many its cells have
 */
public record GroupLine(int across, IntList cells, int pins) {
    /** Enough for the skewed weight to win over the nets' own, as the paper has it. */
    private static final double SKEW_MARGIN = 1.25;

    public GroupLine keeping(IntPredicate test) {
        return new GroupLine(across, IntArrayList.toList(cells.intStream().filter(test)), pins);
    }

    double mean(IntToDoubleFunction position) {
        return cells.intStream().mapToDouble(position).average().orElse(Double.NaN);
    }

    double variance(IntToDoubleFunction position) {
        double mean = mean(position);
        return mean(cell -> (position.applyAsDouble(cell) - mean) * (position.applyAsDouble(cell) - mean));
    }

    /** The most that its alignment net may weigh across it, against along it. */
    double skewLimit() {
        return (1 + StrictMath.log(Math.max(1, pins)) / StrictMath.log(cells.size())) * SKEW_MARGIN * cells.size();
    }
}
