package dev.slackline.engines.screening;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.seaofwires.SeaOfWires;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.delay.CeffModel;
import dev.slackline.engines.timing.delay.DelayModel;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.TimedPath;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Times a design exactly and with each coarse model, on the session's own timer, and compares the setup slacks. */
public final class DesignCalibration {
    /**
     * One model against exact timing. A figure is NaN where there is nothing to take it from.
     *
     * @param slack in ps
     * @param path the same errors in percent of the delay of each endpoint's exact worst path, if that passes a cell
     * @param optimism the mean by which the model's slacks are higher, in ps
     * @param worstTenthKept a fraction
     */
    public record Agreement(
            SeaOfWires model,
            double worstSlack,
            Errors slack,
            Errors path,
            double optimism,
            double rankCorrelation,
            double worstTenthKept) {}

    /** The reference is the session's own model, or the default one if that is coarse. */
    public record Outcome(DelayModel reference, double worstSlack, List<Agreement> models) {}

    private static final DelayModel DEFAULT = new CeffModel();

    private final Job job;
    private final Timer timer;
    /** By name, so that no figure depends on the edit history. */
    private final int[] endpoints;

    private final double[] exact;
    private final double[] pathDelays;

    private DesignCalibration(Job job, Timer timer) {
        this.job = job;
        this.timer = timer;
        Slacks slacks = timer.slacks();
        Netlist netlist = timer.design().netlist();
        endpoints = IntStream.of(slacks.pins())
                .filter(pin -> !Double.isNaN(slacks.of(pin, LATE)))
                .mapToObj(pin -> new Named(netlist.pinName(pin), pin))
                .sorted(Comparator.comparing(Named::name))
                .mapToInt(Named::pin)
                .toArray();
        exact = slacks();
        pathDelays = IntStream.range(0, endpoints.length)
                .mapToDouble(this::pathDelay)
                .toArray();
    }

    private record Named(String name, int pin) {}

    /** Leaves the timer as it was, even if cancelled. */
    public static Outcome run(Job job, Timer timer, List<SeaOfWires> models) {
        DelayModel own = timer.delayModel();
        DelayModel reference = own instanceof SeaOfWires ? DEFAULT : own;
        try {
            job.step("timing with " + reference.setting(), 0, 1);
            timer.timeWith(reference);
            DesignCalibration calibration = new DesignCalibration(job, timer);
            return new Outcome(
                    reference,
                    timer.slacks().worst(LATE),
                    models.stream().map(calibration::compare).toList());
        } finally {
            timer.timeWith(own);
        }
    }

    private double[] slacks() {
        Slacks slacks = timer.slacks();
        return IntStream.of(endpoints).mapToDouble(pin -> slacks.of(pin, LATE)).toArray();
    }

    /** From the startpoint; 0 for a path that is only a wire. */
    private double pathDelay(int index) {
        job.step("tracing paths", index, endpoints.length);
        PathFilter.End end = new PathFilter.End(IntSet.of(endpoints[index]), NONE);
        List<TimedPath> worst =
                PathSearch.worst(timer, LATE, 1, new PathFilter(timer, PathFilter.End.ANY, List.of(), end));
        List<TimedPath.Step> steps = worst.isEmpty() ? List.of() : worst.get(0).steps();
        return steps.size() <= 2
                ? 0
                : steps.get(steps.size() - 1).arrival() - steps.get(0).arrival();
    }

    private Agreement compare(SeaOfWires model) {
        job.step("timing with " + model.setting(), 0, 1);
        timer.timeWith(model);
        double[] coarse = slacks();
        double[] errors = IntStream.range(0, exact.length)
                .mapToDouble(index -> coarse[index] - exact[index])
                .toArray();
        double[] percents = IntStream.range(0, exact.length)
                .filter(index -> pathDelays[index] > 0)
                .mapToDouble(index -> 100 * errors[index] / pathDelays[index])
                .toArray();
        return new Agreement(
                model,
                timer.slacks().worst(LATE),
                Errors.of(errors),
                Errors.of(percents),
                Arrays.stream(errors).average().orElse(Double.NaN),
                Ranking.correlation(exact, coarse),
                Ranking.worstTenthKept(exact, coarse));
    }
}
