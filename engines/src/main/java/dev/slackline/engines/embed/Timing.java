package dev.slackline.engines.embed;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.PathFilter;
import dev.slackline.engines.timing.report.PathSearch;
import dev.slackline.engines.timing.report.PinTiming;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A design's timing, in ps. Each call first re-times what the edits have touched, and gives the worst of all corners. */
public final class Timing {
    private final Analysis analysis;
    private final Corners corners;
    private final Netlist netlist;
    private final Names names;
    private final EndpointChanges changes;

    Timing(Analysis analysis) {
        this.analysis = analysis;
        corners = analysis.corners();
        netlist = analysis.design().netlist();
        names = new Names(analysis.editor());
        changes = new EndpointChanges(netlist, corners.slacks());
    }

    /** The least slack of any endpoint. NaN if none has such a check. */
    public double worstSlack(Check check) {
        return corners.slacks().worst(check.mode);
    }

    /** Total negative slack: the exact sum over the endpoints that fail, or 0. */
    public double tns(Check check) {
        return corners.slacks().totalNegative(check.mode);
    }

    /** How many endpoints have a negative slack. */
    public int violations(Check check) {
        return corners.slacks().violations(check.mode);
    }

    /** Every constrained endpoint, sorted by name. */
    public List<Endpoint> endpoints() {
        Slacks slacks = corners.slacks();
        return Arrays.stream(slacks.pins())
                .mapToObj(pin -> changes.endpoint(slacks, pin))
                .sorted(Comparator.comparing(Endpoint::pin))
                .toList();
    }

    /**
     * The endpoints whose slacks differ from those at the last call, or at opening, sorted by name. One that is gone, or
     * no longer constrained, has both slacks NaN.
     */
    public List<Endpoint> takeChanges() {
        return changes.take(corners.slacks());
    }

    /** The windows of any pin or port. */
    public PinTimes pin(String pin) {
        int id = names.pin(pin);
        return new PinTimes(PinTiming.of(corners.timers(null), id));
    }

    /**
     * Up to {@code count} paths, worst first. Several may share an endpoint.
     *
     * @throws RefusedException as {@code bad_field}, if the count is negative
     */
    public List<TimingPath> worstPaths(Check check, int count) {
        if (count < 0) {
            throw new RefusedException(Refusal.BAD_FIELD, "count is " + count + ". Give 0 or more.");
        }
        PathFilter any = new PathFilter(analysis.timer(), PathFilter.End.ANY, List.of(), PathFilter.End.ANY);
        return corners.timers(null).stream()
                .flatMap(timer -> PathSearch.worst(timer, check.mode, count, any).stream())
                .map(path -> new TimingPath(path, netlist))
                .sorted(Comparator.comparingDouble(TimingPath::slack))
                .limit(count)
                .toList();
    }

    /**
     * What is assigned to a pin or implied for it: two of {@code 0}, {@code 1} and {@code x}, first frame first. It needs
     * {@code analysis=itr}.
     */
    public String value(String pin) {
        corners.update();
        return RefusedException.translating(corners::refinement)
                .value(names.pin(pin))
                .toString();
    }
}
