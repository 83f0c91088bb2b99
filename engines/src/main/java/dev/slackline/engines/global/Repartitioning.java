package dev.slackline.engines.global;

import dev.slackline.engines.datapath.KernighanLin;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Halves a group along its line, swaps cells between the halves where that cuts fewer nets and lengthens none in all, and goes on with each half. */
final class Repartitioning {
    private static final int LEAST_CELLS = 4;

    private final PlacementProblem problem;
    private final DetailedPlacer swaps;
    private final Spans spans;

    Repartitioning(PlacementProblem problem, DetailedPlacer swaps) {
        this.problem = problem;
        this.swaps = swaps;
        spans = swaps.spans();
    }

    /** Takes seated cells. */
    void run(int[] cells, int axis) {
        if (cells.length < LEAST_CELLS) {
            return;
        }
        IntComparator along = (a, b) -> Double.compare(spans.centre(a, axis), spans.centre(b, axis));
        IntArrays.stableSort(cells, along);
        Map<Integer, IntList> nets = new TreeMap<>();
        for (int index = 0; index < cells.length; index++) {
            for (int pin : spans.pins(cells[index])) {
                IntList members = nets.computeIfAbsent(spans.net(pin), net -> new IntArrayList());
                if (!members.contains(index)) {
                    members.add(index);
                }
            }
        }
        IntList pairs = KernighanLin.swaps(cells.length, nets.values());
        boolean fits = true;
        for (int at = 0; fits && at < pairs.size(); at += 2) {
            fits = swaps.exchange(
                    problem.instances[cells[pairs.getInt(at)]], problem.instances[cells[pairs.getInt(at + 1)]]);
        }
        if (fits) {
            spans.keepIfBetter(true);
        } else {
            spans.undo();
        }
        IntArrays.stableSort(cells, along);
        run(Arrays.copyOf(cells, cells.length / 2), axis);
        run(Arrays.copyOfRange(cells, cells.length / 2, cells.length), axis);
    }
}
