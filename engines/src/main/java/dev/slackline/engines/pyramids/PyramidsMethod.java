package dev.slackline.engines.pyramids;

import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.weighting.WeightedPasses;
import java.util.List;

/** The method {@code pyramids}. It only moves and mirrors cells. */
public final class PyramidsMethod implements Method {

    private static final Option<Integer> ROUNDS =
            Option.count("rounds", 24, 0, 1000, "The most passes with weighted nets.");
    private static final Option<Boolean> PAPER_ONLY = Option.flag(
            "paper_only",
            false,
            "Stops at the paper's method: single moves of critical cells, with no weighted passes.");

    @Override
    public String name() {
        return "pyramids";
    }

    @Override
    public String summary() {
        return "Moves cells to improve setup slack, and leaves the netlist as it is.";
    }

    @Override
    public List<Option<?>> options() {
        return Trials.options(ROUNDS, PAPER_ONLY);
    }

    @Override
    public void run(Job job) {
        Trials.run(job, trials -> {
            RowSearch search = new RowSearch(trials);
            search.run();
            if (!job.get(PAPER_ONLY)) {
                new WeightedPasses(trials).run(job.get(ROUNDS));
            }
        });
    }
}
