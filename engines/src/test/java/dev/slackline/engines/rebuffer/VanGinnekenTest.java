package dev.slackline.engines.rebuffer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.wire.WireRc;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VanGinnekenTest {
    private static final WireRc RC = new WireRc(0.004, 0.1);
    private static final Cell ANY = Cell.blackBox("any", List.of(), Cell.Terminals.scalar(List.of()));
    private static final List<Repeater> REPEATERS =
            List.of(new Repeater(ANY, 1, 2, 12, Double.NaN), new Repeater(ANY, 4, 0.5, 15, Double.NaN));
    private static final double DRIVER = 2.5;

    /** A load and a required time. */
    private record Seen(double load, double required) {}

    private static VanGinneken.Node tree(Random random, double x, double y, int depth) {
        int forks = depth == 0 ? 0 : 1 + random.nextInt(2);
        List<VanGinneken.Choice> own = forks == 0 || random.nextInt(4) == 0
                ? List.of(new VanGinneken.Choice(1 + random.nextInt(8), random.nextInt(150), 0, new Subtree.Sink(0)))
                : List.of();
        return new VanGinneken.Node(
                x,
                y,
                own,
                IntStream.range(0, forks)
                        .mapToObj(fork -> tree(
                                random,
                                x + 1 + random.nextInt(150),
                                y + random.nextInt(150),
                                fork == 0 ? depth - 1 : 0))
                        .toList());
    }

    /** Every way to buffer what is beyond a node, with a buffer or none at each end of each wire, and nothing pruned. */
    private static List<Seen> all(VanGinneken.Node node) {
        List<Seen> joined = List.of(
                node.own().isEmpty()
                        ? new Seen(0, Double.POSITIVE_INFINITY)
                        : new Seen(node.own().get(0).load(), node.own().get(0).required()));
        for (VanGinneken.Node child : node.children()) {
            double length = child.x() - node.x() + child.y() - node.y();
            List<Seen> branch = orBuffered(all(child).stream()
                    .map(seen -> new Seen(
                            seen.load() + RC.ffPerUm() * length,
                            seen.required() - RC.kohmPerUm() * length * (RC.ffPerUm() * length / 2 + seen.load())))
                    .toList());
            joined = joined.stream()
                    .flatMap(a -> branch.stream()
                            .map(b -> new Seen(a.load() + b.load(), Math.min(a.required(), b.required()))))
                    .toList();
        }
        return orBuffered(joined);
    }

    private static List<Seen> orBuffered(List<Seen> ways) {
        return Stream.concat(
                        ways.stream(),
                        REPEATERS.stream()
                                .flatMap(repeater -> ways.stream()
                                        .map(seen -> new Seen(
                                                repeater.load(),
                                                seen.required()
                                                        - repeater.delay()
                                                        - repeater.resistance() * seen.load()))))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void findsTheBestOfAllWays(int seed) {
        VanGinneken.Node root = tree(new Random(HashCommon.murmurHash3(seed)), 0, 0, 2);
        VanGinneken.Choice best = new VanGinneken(RC, REPEATERS, 1000).best(root, DRIVER, Double.NaN);
        assertThat(best.required() - DRIVER * best.load())
                .isCloseTo(
                        all(root).stream()
                                .mapToDouble(seen -> seen.required() - DRIVER * seen.load())
                                .max()
                                .orElseThrow(),
                        within(1e-9));
    }

    @Test
    void aLongWireGetsBuffersAtTheTextbookSpacing() {
        Repeater strong = REPEATERS.get(1);
        double spacing =
                Math.sqrt(2 * (strong.delay() + strong.resistance() * strong.load()) / (RC.kohmPerUm() * RC.ffPerUm()));
        VanGinneken.Node sink = new VanGinneken.Node(
                6 * spacing, 0, List.of(new VanGinneken.Choice(strong.load(), 0, 0, new Subtree.Sink(0))), List.of());
        VanGinneken.Choice best = new VanGinneken(RC, List.of(strong), 1)
                .best(new VanGinneken.Node(0, 0, List.of(), List.of(sink)), strong.resistance(), Double.NaN);
        assertThat(best.buffers()).isEqualTo(5);
    }
}
