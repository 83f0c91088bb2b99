package dev.slackline.engines.partition;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Areas;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.multiway.Obstacle;
import dev.slackline.engines.timing.check.Slacks;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Words what stands in the way of a repair, and the cure. */
final class Diagnosis {
    private static final int MOST_NAMES = 4;

    private Diagnosis() {}

    static String of(Obstacle obstacle, Modules modules) {
        String names = some(obstacle.modules().stream().map(modules::name).toList());
        String need = plain(Areas.of(obstacle.need()));
        String have = plain(Areas.of(obstacle.have()));
        return switch (obstacle.kind()) {
            case TOTAL_SIZE ->
                "The cells have an area of " + need + ", and the dies hold " + have
                        + ". Raise a capacity or add a die.";
            case SUPER_NODE ->
                obstacle.modules().size() == 1
                        ? names + " has an area of " + need + ", and the largest die holds " + have
                                + ". Raise a capacity."
                        : names + " must share a die, since the wires that join them have no slack for a crossing."
                                + " Their area is " + need + ", and the largest die holds " + have
                                + ". Raise a capacity, lower slack, or make crossings faster.";
            case PINNED_SIZE ->
                "A die that holds " + have + " must keep an area of " + need + ": " + names
                        + ", which may not move or have no slack to leave what may not."
                        + " Raise its capacity, or shorten dont_touch.";
            case PINNED_APART ->
                "Neither of " + names + " may move. Their distance is " + obstacle.need()
                        + ", and the wires between them allow " + obstacle.have()
                        + ". Assign them closer, shorten dont_touch, or lower slack.";
        };
    }

    /** Takes the slacks with no crossing. */
    static String lateAnyway(Netlist netlist, Slacks ideal, double target) {
        return "Even with no crossing, the slack is under " + plain(target) + " ps at "
                + some(late(netlist, ideal, target)) + ", down to " + plain(ideal.worst(LATE))
                + " ps. No assignment repairs that, so these are held only to that slack.";
    }

    /** Takes the design with the least late assignment. */
    static String notFound(Analysis analysis, double target) {
        Slacks slacks = analysis.corners().slacks();
        return "No assignment was found that fits and is in time, though there may be one. The nearest has a worst slack of "
                + plain(slacks.worst(LATE)) + " ps, and is late at "
                + some(late(analysis.design().netlist(), slacks, target))
                + ". Lower slack, raise the capacities, or try more rounds or another seed.";
    }

    private static List<String> late(Netlist netlist, Slacks slacks, double target) {
        return Arrays.stream(slacks.pins())
                .filter(pin -> slacks.of(pin, LATE) < target)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(pin -> slacks.of(pin, LATE))
                        .thenComparing(netlist::pinName))
                .map(netlist::pinName)
                .toList();
    }

    private static String some(List<String> names) {
        return names.stream().limit(MOST_NAMES).collect(Collectors.joining(", "))
                + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
