package dev.slackline.engines.moves;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.legalize.Legalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What comes before and after the {@link Trials} of any method that places for timing: the design is made legal and its SPEF
 * set aside, and the result is held against the design as it was given.
 */
public final class TimedPlacement {
    private static final Option<Boolean> FIX_REGISTERS =
            Option.flag("fix_registers", false, "Leaves flip-flops and latches where they are.");

    private TimedPlacement() {}

    /** The options of every method that uses this, and then its own. */
    public static List<Option<?>> options(Option<?>... own) {
        return Stream.concat(
                        Stream.of(Trials.WIRE_BUDGET, DontTouch.OPTION, FIX_REGISTERS, Trials.MARGIN, Trials.EFFORT),
                        Stream.of(own))
                .toList();
    }

    /** Runs a method on the job's design, which is legalised first if it needs it. */
    public static void run(Job job, Consumer<Trials> method) {
        Analysis analysis = job.analysis();
        Floor floor = new Floor(analysis, job.get(DontTouch.OPTION), job.get(FIX_REGISTERS));
        checkTimed(analysis);
        long start = analysis.design().journal().position();
        Promises asGiven = new Promises(analysis, 0);
        boolean extracted = !analysis.design().parasitics().isEmpty();
        // A move makes a net's SPEF stale. Against SPEF, an estimate that is merely kinder would pass for a gain.
        Runnable restoreParasitics = analysis.design().parasitics().setAside();
        Floor whole = new Floor(analysis, job.get(DontTouch.OPTION), false);
        int illegal = whole.sites().misfits();
        if (illegal > 0) {
            Legalizer.legalize(job, whole);
            job.note(illegal
                    + " cells were not legal, so the design was legalised first. The wire budget counts from there.");
        }
        Trials trials = new Trials(job, floor);
        double estimated = trials.worstSlack();
        method.accept(trials);
        job.report("moves_tried", trials.tried());
        job.report("moves_kept", trials.kept());
        if (extracted) {
            job.note(String.format(
                    Locale.ROOT,
                    "Moved nets lose their SPEF, so moves were judged with every wire estimated. That way the worst slack went from %.1f to %.1f ps.",
                    estimated,
                    trials.worstSlack()));
        }
        restoreParasitics.run();
        if (asGiven.keepsSetup() && asGiven.brokenHolds().isEmpty()) {
            floor.clearFillers(job);
        } else if (illegal > 0) {
            throw new InputException(
                    Refusal.NOT_LEGAL,
                    illegal + " cells are not on legal sites, and putting them there costs setup or hold slack that "
                            + "this method did not win back. Run legalize first.");
        } else {
            analysis.design().journal().undoTo(start);
            job.note(
                    "Nothing is proposed, because the estimated wires of the moved nets time worse than their SPEF. Load the design without it.");
        }
    }

    /** Refuses a design in which no place is better than another. */
    public static void checkTimed(Analysis analysis) {
        Job.checkTimed(analysis.corners().slowest());
        analysis.corners().slowest().options().wireRc().check();
    }
}
