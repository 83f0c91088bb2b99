package dev.slackline.engines.refinement;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.design.Columns;
import dev.slackline.engines.switching.Profile;
import dev.slackline.engines.switching.Pull;
import dev.slackline.engines.switching.Race;
import dev.slackline.engines.timing.arrival.PullBounds;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Grid;
import dev.slackline.engines.timing.graph.Edge;
import dev.slackline.engines.timing.graph.Rivals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times one scenario of a gate whose inputs can switch in parallel. A <em>cut</em> is a least set of offers that has one
 * of every prime, so the output needs one offer of every cut. The offers of a cut race, and the last cut decides. Where
 * no two offers of a cut overlap, that is the pin-to-pin rule.
 */
final class RacedScenario {
    private final PullBounds bounds;
    private final Pull slowestArc = new Pull();

    /** By offer and mode. */
    private final List<Pull> pulls = new ArrayList<>();

    private final Pull[][] running = new Pull[2][Rivals.MOST_INPUTS];

    /** By cut and mode. */
    private double[] cutTimes = new double[0];

    /** The last scenario's window by mode, NaN if its times cannot be compared; likewise its slews. */
    final double[] times = new double[2];

    final double[] slews = new double[2];

    RacedScenario(PullBounds bounds) {
        this.bounds = bounds;
    }

    /** Reads an offer's pull, for {@link #place}. Of several arcs the weakest counts, as their largest delay does. */
    void readArcs(int vertex, Edge edge, List<ArcTables> arcs, int lane, Profile profile, double fast, double slow) {
        slowestArc.clear(LATE);
        for (int index = 0; index < arcs.size(); index++) {
            bounds.clear(vertex, lane);
            bounds.add(vertex, edge, arcs.get(index), lane, profile, fast, slow);
            slowestArc.widen(LATE, bounds.fromInput, 0);
        }
    }

    /** Takes the derated pin-to-pin delay. */
    void place(int offer, int mode, double arrival, double derate, double delay) {
        while (pulls.size() <= 2 * offer + mode) {
            pulls.add(new Pull());
        }
        double known = Double.isNaN(arrival) ? 0 : arrival;
        pulls.get(2 * offer + mode).place(slowestArc, known, derate, known + delay);
    }

    /** Takes the offers' pin-to-pin times and slews, by offer and mode. */
    void run(int[][] cuts, double[] offerTimes, double[] offerSlews, boolean comparable) {
        cutTimes = Columns.fit(cutTimes, 2 * cuts.length);
        Arrays.fill(times, comparable ? Double.NEGATIVE_INFINITY : Double.NaN);
        for (int index = 0; index < cuts.length; index++) {
            for (int mode = EARLY; mode <= LATE; mode++) {
                double first = Double.POSITIVE_INFINITY;
                for (int offer : cuts[index]) {
                    first = Math.min(first, offerTimes[2 * offer + mode]);
                }
                boolean alone = cuts[index].length == 1 || Double.isNaN(first);
                cutTimes[2 * index + mode] = alone ? first : Race.time(line(cuts[index], mode), cuts[index].length);
                times[mode] = Math.max(times[mode], Grid.time(cutTimes[2 * index + mode]));
            }
        }
        boundSlews(cuts, offerSlews);
    }

    /** Over the cuts that may be the last. Of several that surely are, the slowest sets the slew. */
    private void boundSlews(int[][] cuts, double[] offerSlews) {
        boolean timed = !Double.isNaN(times[EARLY] + times[LATE]);
        double fastest = Double.POSITIVE_INFINITY;
        double sure = Double.NEGATIVE_INFINITY;
        slews[LATE] = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < cuts.length; index++) {
            double from = timed ? Math.min(cutTimes[2 * index], cutTimes[2 * index + 1]) : Double.NEGATIVE_INFINITY;
            double to = timed ? Math.max(cutTimes[2 * index], cutTimes[2 * index + 1]) : Double.POSITIVE_INFINITY;
            if (timed && Grid.time(to) < Math.min(times[EARLY], times[LATE])) {
                continue;
            }
            int[] cut = cuts[index];
            double fast = offerSlews[2 * cut[0] + EARLY];
            double slow = offerSlews[2 * cut[0] + LATE];
            if (cut.length > 1) {
                Pull[] early = line(cut, EARLY);
                Pull[] late = line(cut, LATE);
                fast = Race.slew(EARLY, early, late, cut.length, to, from);
                slow = Race.slew(LATE, late, early, cut.length, from, to);
            }
            fastest = Math.min(fastest, fast);
            sure = timed && Grid.time(from) >= Math.max(times[EARLY], times[LATE]) ? Math.max(sure, fast) : sure;
            slews[LATE] = Math.max(slews[LATE], slow);
        }
        slews[EARLY] = Math.max(fastest, sure);
    }

    private Pull[] line(int[] cut, int mode) {
        for (int index = 0; index < cut.length; index++) {
            running[mode][index] = pulls.get(2 * cut[index] + mode);
        }
        return running[mode];
    }
}
