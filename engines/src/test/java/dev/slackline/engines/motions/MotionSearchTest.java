package dev.slackline.engines.motions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionSearchTest {
    private static final int A = 0;
    private static final int B = 1;
    private static final int D = 3;

    /** The paper's figure 8: one net on the corners of a rectangle. */
    private static final Configuration RECTANGLE =
            new Configuration(List.of(free(0, 0), free(0, 10), free(20, 10), free(20, 0)), List.of(net(1, 0, 1, 2, 3)));

    private static Configuration.Node free(int x, int y) {
        return new Configuration.Node(x, y, true);
    }

    private static Configuration.Node fixed(int x, int y) {
        return new Configuration.Node(x, y, false);
    }

    private static Configuration.Net net(double weight, int... nodes) {
        return new Configuration.Net(IntList.of(nodes), weight);
    }

    private static ToDoubleFunction<IntList> slope(Configuration configuration, Heading heading) {
        return group -> configuration.sensitivity(group, heading);
    }

    @ParameterizedTest
    @CsvSource({
        "A,RIGHT,0",
        "A,DOWN,1",
        "A,UP,-1",
        "A,LEFT,1",
        "B,RIGHT,0",
        "B,DOWN,-1",
        "B,UP,1",
        "B,LEFT,1",
        "AB,RIGHT,-1",
        "AB,LEFT,1",
        "AD,UP,-2"
    })
    void theElevenSensitivitiesOfThePaper(String group, Heading heading, double expected) {
        assertThat(RECTANGLE.sensitivity(IntArrayList.toList(group.chars().map(name -> name - 'A')), heading))
                .isEqualTo(expected);
    }

    @Test
    void whichOfThemAreStableAndStrong() {
        assertThat(MotionSearch.isStrong(IntList.of(A, B), slope(RECTANGLE, Heading.RIGHT)))
                .isTrue();
        assertThat(MotionSearch.isStable(MotionSearch.ofSubsets(IntList.of(A, B), slope(RECTANGLE, Heading.LEFT))))
                .isTrue();
        assertThat(MotionSearch.isStrong(IntList.of(A, B), slope(RECTANGLE, Heading.LEFT)))
                .isFalse();
        assertThat(MotionSearch.isStable(MotionSearch.ofSubsets(IntList.of(A, D), slope(RECTANGLE, Heading.UP))))
                .isFalse();
    }

    @Test
    void onlyTheWholeMeanderGains() {
        Configuration meander = new Configuration(
                List.of(fixed(0, 0), free(0, 10), free(15, 10), free(30, 10), fixed(30, 0)),
                List.of(net(1, 0, 1), net(1, 1, 2), net(1, 2, 3), net(1, 3, 4)));
        assertThat(Stream.of(
                                IntList.of(1),
                                IntList.of(2),
                                IntList.of(3),
                                IntList.of(1, 2),
                                IntList.of(2, 3),
                                IntList.of(1, 3))
                        .map(group -> meander.sensitivity(group, Heading.DOWN)))
                .containsExactly(0.0, 2.0, 0.0, 0.0, 0.0, 0.0);
        assertThat(MotionSearch.shortening(meander))
                .containsExactly(new MotionSearch.Motion(IntList.of(1, 2, 3), Heading.DOWN, -2, 10, 20));
    }

    @Test
    void twoGainsTogetherOutweighALoss() {
        // Nodes 0 and 1 together shorten one net, and 1 and 2 another. Node 1 pays 1.5 for moving.
        Configuration three = new Configuration(
                List.of(free(0, 0), free(0, 10), free(0, 20), fixed(30, 5), fixed(30, 15), fixed(-30, 10)),
                List.of(net(1, 0, 1, 3), net(1, 1, 2, 4), net(1.5, 1, 5)));
        assertThat(MotionSearch.shortening(three))
                .filteredOn(motion -> motion.heading() == Heading.RIGHT)
                .extracting(MotionSearch.Motion::nodes, MotionSearch.Motion::sensitivity)
                .containsExactly(tuple(IntList.of(0, 1, 2), -0.5));
    }

    /** Kruskal's, or for up to three points the best of all stars on the grid, on coordinates four times as fine. */
    private static double lengthByBruteForce(Configuration configuration, Heading[] motion) {
        double total = 0;
        for (Configuration.Net net : configuration.nets) {
            List<int[]> points = net.nodes()
                    .intStream()
                    .mapToObj(node -> new int[] {
                        4 * configuration.nodes.get(node).x() + (motion[node] == null ? 0 : motion[node].x),
                        4 * configuration.nodes.get(node).y() + (motion[node] == null ? 0 : motion[node].y)
                    })
                    .toList();
            total += net.weight() * (points.size() <= 3 ? star(points) : kruskal(points));
        }
        return total;
    }

    private static int distance(int[] a, int[] b) {
        return Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
    }

    private static int star(List<int[]> points) {
        int least = Integer.MAX_VALUE;
        for (int[] column : points) {
            for (int[] row : points) {
                least = Math.min(
                        least,
                        points.stream()
                                .mapToInt(point -> distance(point, new int[] {column[0], row[1]}))
                                .sum());
            }
        }
        return least;
    }

    private static int kruskal(List<int[]> points) {
        int size = points.size();
        int[] pieces = IntStream.range(0, size).toArray();
        int[] pairs = IntStream.range(0, size * size).toArray();
        IntUnaryOperator length = pair -> distance(points.get(pair / size), points.get(pair % size));
        IntArrays.quickSort(pairs, (a, b) -> length.applyAsInt(a) - length.applyAsInt(b));
        int total = 0;
        for (int pair : pairs) {
            int from = pieces[pair / size];
            int to = pieces[pair % size];
            total += from == to ? 0 : length.applyAsInt(pair);
            Arrays.setAll(pieces, point -> pieces[point] == from ? to : pieces[point]);
        }
        return total;
    }

    private static boolean anyMotionShortens(Configuration configuration, int movable) {
        Heading[] ways = Arrays.copyOf(Heading.values(), 5);
        Heading[] motion = new Heading[configuration.nodes.size()];
        double still = lengthByBruteForce(configuration, motion);
        return IntStream.range(0, (int) Math.pow(5, movable)).anyMatch(code -> {
            for (int node = 0, rest = code; node < movable; node++, rest /= 5) {
                motion[node] = ways[rest % 5];
            }
            return lengthByBruteForce(configuration, motion) < still;
        });
    }

    /** Each case is walked down to where the search finds nothing, which is where it could be wrong. */
    @Test
    void everyMotionFoundIsRealAndEnumerationSeldomFindsMore() {
        Random random = new Random(8);
        int groups = 0;
        int missed = 0;
        for (int trial = 0; trial < 60; trial++) {
            int movable = trial % 20 == 0 ? 6 : 2 + trial % 4;
            List<Configuration.Node> nodes = new ArrayList<>(IntStream.range(0, movable + 3)
                    .mapToObj(node -> new Configuration.Node(random.nextInt(4), random.nextInt(4), node < movable))
                    .toList());
            List<Configuration.Net> nets = IntStream.range(0, movable + 1)
                    .mapToObj(net -> net(
                            1 + random.nextInt(3),
                            random.ints(0, movable + 3)
                                    .distinct()
                                    .limit(2 + random.nextInt(3))
                                    .toArray()))
                    .toList();
            List<MotionSearch.Motion> found;
            do {
                Configuration configuration = new Configuration(List.copyOf(nodes), nets);
                found = MotionSearch.shortening(configuration);
                for (MotionSearch.Motion each : found) {
                    Heading[] motion = new Heading[nodes.size()];
                    double still = lengthByBruteForce(configuration, motion);
                    each.nodes().forEach(node -> motion[node] = each.heading());
                    assertThat(lengthByBruteForce(configuration, motion) - still)
                            .isEqualTo(each.sensitivity())
                            .isNegative();
                    groups += each.nodes().size() > 1 ? 1 : 0;
                }
                missed += found.isEmpty() && anyMotionShortens(configuration, movable) ? 1 : 0;
                found.stream()
                        .findFirst()
                        .ifPresent(best -> best.nodes()
                                .forEach(node -> nodes.set(
                                        node,
                                        free(
                                                nodes.get(node).x() + best.step() * best.heading().x,
                                                nodes.get(node).y() + best.step() * best.heading().y))));
            } while (!found.isEmpty() && found.get(0).gain() > 0);
        }
        assertThat(groups).isGreaterThan(20);
        // The one case missed has four cells on one spot, and gains only if another moves the opposite way at once.
        assertThat(missed).isLessThanOrEqualTo(1);
    }
}
