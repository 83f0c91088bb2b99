package dev.slackline.engines.retiming;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.job.DontTouch;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Method;
import dev.slackline.engines.job.Option;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.sizing.PlacedSizing;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The method {@code retiming}. */
public final class Retiming implements Method {
    private static final Option<String> OBJECTIVE =
            Option.word("objective", "What to make least: the period, or the energy at the clock.", "period", "energy");
    private static final Option<Boolean> SIZE =
            Option.flag("size", false, "Sizes the cells between the steps, and steers each step by the sizing.");
    private static final Option<Integer> ROUNDS = Option.count("rounds", 10, 1, 1000, "The most rounds of each stage.");
    private static final Option<Integer> WARM_UP = Option.count(
            "warm_up",
            0,
            0,
            1000,
            "The clock cycles that the design may need before its reset. More lets registers move forward in and before feedback loops.");

    /** As a share of the period. */
    private static final double WORTH_A_NOTE = 0.02;

    @Override
    public String name() {
        return "retiming";
    }

    @Override
    public String summary() {
        return "Moves registers across gates, for the least period or the least energy.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(OBJECTIVE, SIZE, Resizing.EFFORT, WARM_UP, ROUNDS, DontTouch.OPTION);
    }

    @Override
    public void run(Job job) {
        Analysis analysis = job.analysis();
        Design design = analysis.design();
        if (analysis.fabric().exists()) {
            throw new InputException(
                    Refusal.HAS_PLATFORM,
                    "Retiming makes registers, which would have no sites on the platform."
                            + " Take the platform away, retime, and then run platform_placement.");
        }
        DontTouch dontTouch = new DontTouch(analysis, job.get(DontTouch.OPTION));
        Job.checkTimed(analysis.corners().slowest());
        boolean forEnergy = job.get(OBJECTIVE).equals("energy");
        long start = design.journal().position();
        Violations asGiven = new Violations(analysis);
        Merit given = Merit.of(analysis, forEnergy);
        boolean extracted = !design.parasitics().isEmpty();
        // A rebuilt net loses its SPEF, which would pass for a gain.
        Runnable restoreParasitics = design.parasitics().setAside();
        Floor floor = PlacedSizing.legalFloor(job);
        Survey survey = new Survey(analysis, dontTouch, !forEnergy);
        survey.notes().forEach(job::note);
        Retimer retimer = new Retimer(analysis, survey, floor, job.get(WARM_UP));
        int registers = retimer.registers();
        int fillers = pinless(survey);
        Retimer.Mark unmoved = retimer.mark();

        search(job, survey, retimer, forEnergy);

        boolean changed = retimer.mark().position() != unmoved.position();
        restoreParasitics.run();
        if (!changed
                || !Merit.of(analysis, forEnergy).beats(given)
                || !asGiven.fresh().isEmpty()) {
            retimer.undoTo(new Retimer.Mark(start, Map.of()));
            job.note(
                    changed
                            ? "Nothing is proposed, because the result is no better than the design as given, with its SPEF and its placement."
                            : "No retiming was found that the timer rates better.");
        } else {
            if (pinless(survey) < fillers) {
                job.note("Fillers gave way to sizing and were deleted: " + (fillers - pinless(survey))
                        + ". Fill the gaps again before routing.");
            }
            if (floor != null) {
                floor.clearFillers(job);
            }
            if (extracted) {
                job.note(
                        "Steps were judged without the SPEF, and the nets that changed have lost theirs. Extract them again.");
            }
        }
        report(job, survey, retimer, given, registers);
        if (forEnergy) {
            job.report("energy_before", given.energy());
            job.report("energy_after", Merit.of(analysis, true).energy());
        }
    }

    private static int pinless(Survey survey) {
        return survey.pinless().cardinality();
    }

    private void search(Job job, Survey survey, Retimer retimer, boolean forEnergy) {
        Analysis analysis = job.analysis();
        Machine before = new Machine(analysis.timer(), survey);
        int depth = retimer.circuit().signals().stream()
                .mapToInt(Signal::depth)
                .max()
                .orElse(0);
        PeriodSearch faster = new PeriodSearch(job, retimer, survey.logic(), job.get(ROUNDS));
        Resizing resizing = job.get(SIZE) ? new Resizing(job) : null;
        double enough = forEnergy ? 0 : Double.POSITIVE_INFINITY;
        if (resizing == null) {
            faster.run(enough);
        } else {
            faster.run(enough, resizing);
        }
        if (forEnergy) {
            new EnergySearch(job, retimer, survey.logic(), job.get(ROUNDS)).run(resizing);
        } else if (!retimer.lags().isEmpty()) {
            faster.trim();
        }
        if (forEnergy && retimer.slack() < 0) {
            job.note("The clock is not met. Energy was saved at the shortest period that was reached.");
        }
        if (retimer.slack() < enough && faster.gainOfWarmUp() > WORTH_A_NOTE * retimer.period()) {
            job.note(
                    "A greater warm_up may give a shorter period. It lets registers move forward in and before feedback loops.");
        }
        if (!retimer.blamed().isEmpty()) {
            job.note("Gates were not crossed, because that broke a hold check or a design rule: "
                    + retimer.blamed().size() + ", such as " + Collections.min(retimer.blamed()) + ".");
        }
        job.step("simulating", 0, 1);
        Equivalence.difference(before, new Machine(analysis.timer(), survey), retimer.lags(), depth, job.random())
                .ifPresent(difference -> {
                    throw new IllegalStateException("The retimed netlist is not equivalent: " + difference);
                });
    }

    private static void report(Job job, Survey survey, Retimer retimer, Merit given, int registers) {
        job.report("period_before", survey.domain().clock().period() - given.slack());
        job.report("period_after", retimer.period());
        job.report("registers_before", registers);
        job.report("registers_after", retimer.registers());
        job.report("registers_held", survey.stayingCount());
        job.report("gates_crossed", retimer.lags().size());
        job.report("warm_up", retimer.warmUpNeeded());
    }
}
