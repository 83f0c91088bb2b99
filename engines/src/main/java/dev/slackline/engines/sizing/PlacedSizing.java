package dev.slackline.engines.sizing;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.legalize.Legalizer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Sizer} so that a placed design is legal afterwards. */
public final class PlacedSizing {
    private PlacedSizing() {}

    /** The design's floor, with its cells made legal; null, with a note if need be, where there is none to keep. */
    public static @Nullable Floor legalFloor(Job job) {
        Analysis analysis = job.analysis();
        if (!analysis.design().placement().isUsed()) {
            return null;
        }
        if (analysis.fabric().exists()) {
            job.note("On the platform a resized cell keeps its site.");
            return null;
        }
        // A wrong name is the user's to correct, and no reason to ignore the placement.
        analysis.editor().instances(job.get(DontTouch.OPTION));
        Floor floor;
        try {
            floor = new Floor(analysis, job.get(DontTouch.OPTION), false);
        } catch (InputException lack) {
            job.note("Wider cells may overlap others. " + lack.getMessage());
            return null;
        }
        int illegal = floor.sites().misfits();
        if (illegal > 0) {
            Legalizer.legalize(job, floor);
            job.note(illegal + " cells were not legal, so the design was legalised first.");
        }
        return floor;
    }

    /** Takes the one corner to meet, or null for all, and how to find the slack to aim for. */
    public static Sizer.Outcome run(
            Job job, Objective objective, @Nullable String corner, ToDoubleFunction<Sizer> aim) {
        return run(job, objective, corner, aim, objective == Objective.DELAY, job.get(Sizer.EFFORT));
    }

    static Sizer.Outcome run(
            Job job,
            Objective objective,
            @Nullable String corner,
            ToDoubleFunction<Sizer> aim,
            boolean fastest,
            int effort) {
        Floor floor = legalFloor(job);
        Sizer sizer = new Sizer(job, objective, corner);
        CellSwaps.Mark start = sizer.bench.swaps.mark();
        double slack = aim.applyAsDouble(sizer);
        Sizer.Outcome outcome = sizer.size(slack, fastest, effort);
        if (sizer.freeInstances() == 0) {
            job.note("No cell has a choice of sizes. Check instances, paths, dont_touch and dont_use.");
        } else if (!sizer.bench.pinned.isEmpty()) {
            job.report("held_for_rules", sizer.bench.pinned.cardinality());
        }
        if (floor != null) {
            sizer.seat(floor, start);
            floor.clearFillers(job);
        }
        return new Sizer.Outcome(outcome.continuous(), outcome.price(), outcome.rounded(), sizer.point());
    }
}
