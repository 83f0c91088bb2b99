package dev.slackline.engines.partition;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.DieOccupancy;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.multiway.Obstacle;
import dev.slackline.engines.multiway.Repair;
import dev.slackline.engines.timing.check.Slacks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Repairs an assignment to dies, moving as little area as short a way as it can. */
public final class PartitionMethod implements Method {
    private static final Option<List<String>> DONT_TOUCH =
            Option.names("dont_touch", "Instances, modules or patterns that stay on their dies.");
    private static final Option<Double> SLACK =
            Option.amount("slack", 0, -1_000_000, 1_000_000, "The setup slack in ps that every endpoint must have.");
    private static final Option<Integer> ROUNDS =
            Option.count("rounds", 300, 1, 5000, "The most rounds of pricing, for paths that cross several times.");
    private static final Option<Boolean> BEST_EFFORT = Option.flag(
            "best_effort", false, "Proposes the least late assignment that fits, where none is found in time.");

    @Override
    public String name() {
        return "partition";
    }

    @Override
    public String summary() {
        return "Moves cells between dies until all fit and meet timing, with the least disturbance.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(DONT_TOUCH, SLACK, ROUNDS, BEST_EFFORT);
    }

    @Override
    public void run(Job job) {
        Analysis analysis = job.analysis();
        Design design = analysis.design();
        if (!design.dies().any()) {
            throw new InputException(
                    Refusal.NO_DIES,
                    "The design has no dies. Send set_dies first, or on the command line give --dies.");
        }
        BitSet staying = analysis.editor().instances(job.get(DONT_TOUCH));
        Modules modules = new Modules(design, staying);
        DieOccupancy start = new DieOccupancy(design);
        boolean fits = start.overflow() == 0 && start.unassigned().intStream().allMatch(staying::get);
        if (!fits || late(analysis.corners().slacks(), job) > 0) {
            AssignmentTimer retimer = new AssignmentTimer(job, modules, job.get(SLACK));
            if (!fits || retimer.room() < 0) {
                repair(job, modules, retimer);
            }
            if (late(retimer.ideal(), job) > 0) {
                job.note(Diagnosis.lateAnyway(design.netlist(), retimer.ideal(), job.get(SLACK)));
            }
        }
        report(job, modules);
    }

    private static void repair(Job job, Modules modules, AssignmentTimer retimer) {
        Repair repair = new Repair(modules.problem(), retimer.uncrossed(), retimer, job, job.random());
        job.report("super_nodes", repair.superNodes());
        job.report("limits", repair.limitCount());
        Optional<Obstacle> obstacle = repair.obstacle();
        String cause = obstacle.map(found -> Diagnosis.of(found, modules)).orElse("");
        if (obstacle.isPresent()
                && (obstacle.get().kind() == Obstacle.Kind.TOTAL_SIZE
                        || (retimer.limitsAreProofs() && !job.get(BEST_EFFORT)))) {
            throw new InputException(Refusal.INFEASIBLE, cause);
        }
        modules.assign(repair.run(job.get(ROUNDS))
                .orElseThrow(() -> new InputException(
                        Refusal.SEARCH_FAILED,
                        ("No way was found to pack the cells into the dies. Raise their capacities, or shorten dont_touch. "
                                        + cause)
                                .strip())));
        if (retimer.room() < 0) {
            String reason = (cause + " " + Diagnosis.notFound(job.analysis(), job.get(SLACK))).strip();
            if (!job.get(BEST_EFFORT)) {
                throw new InputException(Refusal.SEARCH_FAILED, reason + " Or set best_effort to take that one.");
            }
            job.note(reason);
        }
    }

    private static long late(Slacks slacks, Job job) {
        double target = job.get(SLACK);
        return Arrays.stream(slacks.pins())
                .filter(pin -> slacks.of(pin, LATE) < target)
                .count();
    }

    /** From the design as it now stands, and not from what the solver believes. */
    private static void report(Job job, Modules modules) {
        DieOccupancy occupancy = new DieOccupancy(job.analysis().design());
        Slacks slacks = job.analysis().corners().slacks();
        long late = late(slacks, job);
        job.report(
                "feasible",
                late == 0 && occupancy.overflow() == 0 && occupancy.unassigned().isEmpty() ? 1 : 0);
        job.report("late_endpoints", (double) late);
        job.report("instances_moved", (double) modules.moved().count());
        job.report("disturbance", modules.disturbance());
        job.report(
                "crossings",
                Crossing.count(Crossing.all(job.analysis().corners().timersForSlacks())));
        if (!occupancy.unassigned().isEmpty()) {
            job.note("Cells in dont_touch are on no die, so no crossing to or from them is timed: "
                    + occupancy.unassigned().size() + " of them. Assign them first.");
        }
        if (Double.isNaN(slacks.worst(LATE))) {
            job.note("Nothing has a setup slack, so only the capacities count.");
        }
    }
}
