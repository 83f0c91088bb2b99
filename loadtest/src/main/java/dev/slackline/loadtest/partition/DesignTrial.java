package dev.slackline.loadtest.partition;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Areas;
import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.DieOccupancy;
import dev.slackline.engines.design.Dies;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.partition.Crossing;
import dev.slackline.engines.partition.PartitionMethod;
import dev.slackline.engines.timing.report.CriticalCells;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Splits a placed design over a square grid of dies with a tenth to spare, and has the job repair that. */
final class DesignTrial {
    static final String HEADER =
            "| Dies | Start | Worst slack over the target, ps | Overflow | Crossings | Cells moved | Feasible | Seconds |\n"
                    + "|---|---|---|---|---|---|---|---|";

    private static final double SPARE = 1.1;

    private final Analysis analysis;
    private final int[] cells;
    private final double crossing;
    private final double target;

    /** Takes, as shares of the longest path, a crossing to the next die and how much slower the design may get. */
    DesignTrial(Analysis analysis, double crossingShare, double allowance) {
        this.analysis = analysis;
        Netlist netlist = analysis.design().netlist();
        cells = netlist.instances()
                .filter(id -> netlist.cell(id).slotCount() > 0)
                .toArray();
        double longest = CriticalCells.longestPath(analysis.corners().slowest());
        crossing = Math.rint(crossingShare * longest / 2) * 2;
        target = Math.rint(analysis.corners().slacks().worst(LATE) - allowance * longest);
    }

    String describe() {
        return String.format(
                Locale.ROOT,
                "%d cells, worst slack %.0f ps, target %.0f ps; a crossing takes %.0f ps and as much for each step.",
                cells.length,
                analysis.corners().slacks().worst(LATE),
                target,
                crossing / 2);
    }

    double target() {
        return target;
    }

    /** By position, the cuts fall so that each die gets as many cells, whatever their area. */
    void start(int side, boolean byPosition, Random random) {
        Dies dies = analysis.design().dies();
        double capacity =
                SPARE * Areas.of(Arrays.stream(cells).mapToLong(dies::size).sum()) / (side * side);
        dies.setLayout(
                DieLayout.of(
                        IntStream.range(0, side * side)
                                .mapToObj(die -> new DieLayout.Die("d" + die, capacity, die / side, die % side))
                                .toList(),
                        null,
                        crossing / 2,
                        crossing / 2),
                analysis.warnings());
        Placement placement = analysis.design().placement();
        int[] across = sorted(cells, byPosition ? placement::x : cell -> 0);
        for (int column = 0; column < side; column++) {
            int[] strip = Arrays.copyOfRange(across, column * cells.length / side, (column + 1) * cells.length / side);
            int[] up = byPosition ? sorted(strip, placement::y) : strip;
            for (int at = 0; at < up.length; at++) {
                dies.assign(up[at], byPosition ? column * side + at * side / up.length : random.nextInt(side * side));
            }
        }
    }

    private static int[] sorted(int[] instances, IntToDoubleFunction key) {
        return Arrays.stream(instances)
                .boxed()
                .sorted(Comparator.comparingDouble(key::applyAsDouble))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Applies the job's edits, and gives the rest of a row of the table. */
    String repair(int seed) {
        double overflow = new DieOccupancy(analysis.design()).overflow()
                / analysis.design().dies().all().stream()
                        .mapToDouble(DieLayout.Die::capacity)
                        .sum();
        int crossings = Crossing.count(Crossing.all(analysis.corners().timers(null)));
        long start = System.nanoTime();
        Proposal proposal = new JobRunner(List.of(new PartitionMethod()))
                .run(analysis, "partition", Map.of("slack", target, "best_effort", true, "seed", seed), Monitor.NOBODY);
        double seconds = (System.nanoTime() - start) / 1e9;
        proposal.applyTo(analysis.editor());
        return String.format(
                Locale.ROOT,
                "%.0f → %.0f | %.1f%% → %.0f | %d → %.0f | %.1f%% | %s | %.1f |",
                proposal.before().setup().worstSlack() - target,
                proposal.after().setup().worstSlack() - target,
                100 * overflow,
                new DieOccupancy(analysis.design()).overflow(),
                crossings,
                proposal.figures().get("crossings"),
                100 * proposal.figures().getOrDefault("instances_moved", 0.0) / cells.length,
                proposal.figures().getOrDefault("feasible", 0.0) == 1 ? "Yes" : "No",
                seconds);
    }
}
