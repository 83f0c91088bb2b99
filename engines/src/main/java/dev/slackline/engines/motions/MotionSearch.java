package dev.slackline.engines.motions;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the strong motions that shorten a set of nets. It starts from the motions that are strong for one net, and
 * joins those that overlap. Unlike the paper's it grows a group through all its nets, not only those that it lengthens,
 * because two gains may together outweigh a loss that neither does alone.
 */
final class MotionSearch {
    /**
     * A group and its way, in steps of the grid.
     *
     * @param nodes rising
     * @param gain the weighted length that the step saves
     */
    record Motion(IntList nodes, Heading heading, double sensitivity, int step, double gain) {}

    /** Whether a group is strong takes two to the power of this. */
    static final int MOST_NODES = 8;

    private static final int MOST_GROUPS = 4000;
    private static final double TIE = 1e-9;

    private final Configuration configuration;
    private final Heading heading;
    private final List<List<IntList>> strongByNet = new ArrayList<>();
    private final Set<IntList> seen = new HashSet<>();
    private final Deque<IntList> open = new ArrayDeque<>();

    private MotionSearch(Configuration configuration, Heading heading) {
        this.configuration = configuration;
        this.heading = heading;
    }

    /** The greatest gain first. */
    static List<Motion> shortening(Configuration configuration) {
        return Arrays.stream(Heading.values())
                .flatMap(heading -> new MotionSearch(configuration, heading).find().stream())
                .sorted(Comparator.comparingDouble(motion -> -motion.gain()))
                .toList();
    }

    /** Stable, and better than any part of it alone. */
    static boolean isStrong(IntList group, ToDoubleFunction<IntList> sensitivity) {
        double[] slopes = ofSubsets(group, sensitivity);
        int all = slopes.length - 1;
        return isStable(slopes) && IntStream.range(1, all).allMatch(part -> slopes[all] < slopes[part] - TIE);
    }

    /** Whether a group is better than any two parts of it together. */
    static boolean isStable(double[] slopes) {
        int all = slopes.length - 1;
        return IntStream.range(1, all).allMatch(part -> slopes[all] < slopes[part] + slopes[all ^ part] - TIE);
    }

    static double[] ofSubsets(IntList group, ToDoubleFunction<IntList> sensitivity) {
        double[] slopes = new double[1 << group.size()];
        for (int mask = 1; mask < slopes.length; mask++) {
            IntList part = new IntArrayList();
            for (int index = 0; index < group.size(); index++) {
                if ((mask >> index & 1) != 0) {
                    part.add(group.getInt(index));
                }
            }
            slopes[mask] = sensitivity.applyAsDouble(part);
        }
        return slopes;
    }

    private List<Motion> find() {
        for (int net = 0; net < configuration.nets.size(); net++) {
            strongByNet.add(strongFor(net));
            strongByNet.get(net).forEach(this::offer);
        }
        List<Motion> found = new ArrayList<>();
        for (int examined = 0, most = open.size() + MOST_GROUPS; examined < most && !open.isEmpty(); examined++) {
            IntList group = open.remove();
            double slope = configuration.sensitivity(group, heading);
            if (slope >= -TIE) {
                grow(group);
            } else if (isStrong(group, part -> configuration.sensitivity(part, heading))) {
                found.add(withBestStep(group, slope));
            }
        }
        return found;
    }

    /** Single nodes, and runs of neighbours on a line across the heading. */
    private List<IntList> strongFor(int net) {
        int[] order = configuration
                .nets
                .get(net)
                .nodes()
                .intStream()
                .filter(node -> configuration.nodes.get(node).movable())
                .toArray();
        IntArrays.mergeSort(order, (a, b) -> {
            int byLine = Integer.compare(configuration.along(a, heading), configuration.along(b, heading));
            return byLine != 0
                    ? byLine
                    : Integer.compare(configuration.across(a, heading), configuration.across(b, heading));
        });
        List<IntList> strong = new ArrayList<>();
        for (int first = 0; first < order.length; first++) {
            int line = configuration.along(order[first], heading);
            for (int last = first;
                    last < Math.min(order.length, first + MOST_NODES)
                            && configuration.along(order[last], heading) == line;
                    last++) {
                IntList run = IntArrayList.toList(
                        Arrays.stream(order, first, last + 1).sorted());
                if (first == last || isStrong(run, part -> configuration.sensitivity(net, part, heading))) {
                    strong.add(run);
                }
            }
        }
        return strong;
    }

    private void grow(IntList group) {
        for (int net : configuration.netsOf(group)) {
            for (IntList other : strongByNet.get(net)) {
                if (other.size() > 1 && other.intStream().anyMatch(group::contains)) {
                    offer(IntArrayList.toList(IntStream.concat(group.intStream(), other.intStream())
                            .sorted()
                            .distinct()));
                }
            }
        }
    }

    private void offer(IntList group) {
        if (group.size() <= MOST_NODES && seen.add(group)) {
            open.add(group);
        }
    }

    /** The length bends where the group comes level with another node of its nets. */
    private Motion withBestStep(IntList group, double slope) {
        int line = configuration.along(group.getInt(0), heading);
        int[] steps = IntStream.concat(
                        IntStream.of(1),
                        Arrays.stream(configuration.netsOf(group))
                                .flatMap(net ->
                                        configuration.nets.get(net).nodes().intStream())
                                .map(node -> configuration.along(node, heading) - line))
                .filter(step -> step > 0)
                .sorted()
                .distinct()
                .toArray();
        Motion best = new Motion(group, heading, slope, 1, -configuration.change(group, heading, 1));
        for (int step : steps) {
            double gain = -configuration.change(group, heading, step);
            best = gain > best.gain() + TIE ? new Motion(group, heading, slope, step, gain) : best;
        }
        return best;
    }
}
