package dev.slackline.engines.rebuffer;

import dev.slackline.engines.design.Placement;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.moves.TimedPlacement;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.pyramids.Point;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The method {@code pyramids_cp}. It adds and deletes buffers, and the logic function stays the same. */
public final class PyramidsCp implements Method {
    private static final String NAME = "pyramids_cp";
    /** Cells are critical within this share of the longest path from the worst slack. */
    private static final double WINDOW = 0.1;

    private static final int MOST_CELLS = 200;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String summary() {
        return "Moves critical cells to their optimal regions, and buffers their nets anew.";
    }

    @Override
    public List<Option<?>> options() {
        return TimedPlacement.options(BufferCells.BUFFERS);
    }

    @Override
    public void run(Job job) {
        TimedPlacement.run(job, trials -> {
            Relocation relocation = new Relocation(trials, job.get(BufferCells.BUFFERS));
            trials.search(
                    NAME,
                    () -> Arrays.stream(trials.criticalCells(WINDOW))
                            .filter(relocation::suits)
                            .limit(MOST_CELLS)
                            .<BooleanSupplier>mapToObj(cell -> () -> improve(trials, relocation, cell))
                            .toList());
        });
    }

    /** The closed form takes every wire as buffered. Where short ones are not, new buffers alone may still gain. */
    private static boolean improve(Trials trials, Relocation relocation, int cell) {
        Point optimum = relocation.suits(cell) ? relocation.optimum(cell) : null;
        Placement placement = trials.design().placement();
        if (optimum == null) {
            return false;
        }
        Point present = new Point(placement.x(cell), placement.y(cell));
        return relocation.attempt(cell, optimum) || (!optimum.equals(present) && relocation.attempt(cell, present));
    }
}
