package dev.slackline.engines.retiming;

import dev.slackline.engines.geometric.Solver;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.sizing.Objective;
import dev.slackline.engines.sizing.PlacedSizing;
import dev.slackline.engines.sizing.Sizer;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import java.util.Map;

/** The sizer, as retiming uses it between its steps. What the sizer would report of each run is dropped. */
final class Resizing {
    /** The default is lower than the sizer's own, since it runs after every step. */
    static final Option<Integer> EFFORT = Option.count(
            "sizing_effort", 10, 0, 1_000_000, "With size, the effort of each sizing, as the sizing method counts it.");

    private final Job job;

    Resizing(Job job) {
        this.job = job;
    }

    private Job quiet() {
        return new Job(
                job.analysis(),
                Map.of(Floor.DONT_TOUCH.name(), job.get(Floor.DONT_TOUCH), Sizer.EFFORT.name(), job.get(EFFORT)),
                (stage, done, total) -> {
                    job.step("sizing", done, total);
                    return true;
                });
    }

    /** Takes the setup slack to keep, unless the objective is delay. */
    void size(Objective objective, double slack) {
        PlacedSizing.run(quiet(), objective, null, sizer -> slack);
    }

    /** By endpoint: see {@link Sizer#multipliers}. */
    Int2DoubleMap multipliers(Objective objective, double slack) {
        return new Sizer(quiet(), objective, null).multipliers(slack, Solver.Accuracy.ROUGH);
    }
}
