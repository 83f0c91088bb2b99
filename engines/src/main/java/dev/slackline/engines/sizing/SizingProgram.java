package dev.slackline.engines.sizing;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.geometric.LpWriter;
import dev.slackline.engines.geometric.PrunedGraph;
import dev.slackline.engines.geometric.Pruning;
import dev.slackline.engines.job.Job;
import org.jspecify.annotations.Nullable;

/**
 * A design's sizing problem as a linear program, about its present sizes.
 *
 * @param arrivals how many arrival times the timing graph has, with {@code constraints} between them
 * @param keptArrivals how many the text has, with {@code keptConstraints}
 */
public record SizingProgram(
        String text, int sizes, int arrivals, int constraints, int keptArrivals, int keptConstraints) {
    /**
     * Takes a job for its options of which cells may change. It changes nothing.
     *
     * @param area the most; the present if null
     */
    public static SizingProgram of(Job job, @Nullable String corner, @Nullable Double area, boolean prune) {
        Bench bench = new Bench(job, Objective.AREA, corner);
        Model model = new Model(bench, Goal.of(0));
        if (model.isEmpty()) {
            throw new InputException(
                    Refusal.NOTHING_TO_SIZE,
                    "No cell on a timed path has a choice of sizes. Widen instances or path_count, and check dont_touch and dont_use.");
        }
        PrunedGraph whole = model.program.graph(Pruning.NO_PASS);
        PrunedGraph kept = prune ? model.program.graph(Pruning.PAPER) : whole;
        return new SizingProgram(
                LpWriter.write(model.program, kept, model.sizes, area == null ? bench.cost() : area, model.names()),
                model.sizes.length,
                whole.nodes().length,
                whole.edgeCount(),
                kept.nodes().length,
                kept.edgeCount());
    }
}
