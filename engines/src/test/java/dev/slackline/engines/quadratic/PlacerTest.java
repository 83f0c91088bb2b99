package dev.slackline.engines.quadratic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlacerTest {
    private static Bins open(double side) {
        Bins bins = new Bins(0, 0, side, side, 4);
        bins.addRoom(0, 0, side, side, 1);
        return bins;
    }

    @Test
    void aMeshWhoseCornersAreHeldUnfoldsToNearItsBestLength() {
        int side = 16;
        Hypergraph graph = new Hypergraph();
        IntStream.range(0, side * side).forEach(cell -> graph.addCell(1, 1));
        for (int cell = 0; cell < side * side; cell++) {
            for (int other :
                    new int[] {cell % side == side - 1 ? -1 : cell + 1, cell + side < side * side ? cell + side : -1}) {
                if (other >= 0) {
                    graph.addNet();
                    graph.addPin(cell, 0, 0);
                    graph.addPin(other, 0, 0);
                }
            }
            if (cell % side % (side - 1) == 0 && cell / side % (side - 1) == 0) {
                graph.addNet();
                graph.addPin(cell, 0, 0);
                graph.addPin(Hypergraph.FIXED, cell % side + 0.5, Math.floorDiv(cell, side) + 0.5);
            }
        }
        double[][] at = new Placer(graph, open(side))
                .place(1, 100, new SplittableRandom(1), (iteration, centres, anchors) -> {});
        double length = IntStream.range(0, 2 * graph.nets())
                .mapToDouble(each -> Math.abs(graph.position(each & ~1, each % 2, at[each % 2])
                        - graph.position(each | 1, each % 2, at[each % 2])))
                .sum();
        // Cells may still overlap within a bin, so it can be a little under the best legal length. At random it is ten
        // times that.
        assertThat(length / (2 * side * (side - 1))).isBetween(0.8, 1.3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void spreadingLeavesNoPartOverfullAndNoCellOnABlock(int seed) {
        Random random = new Random(seed);
        Bins bins = open(64);
        bins.addRoom(24, 24, 40, 32, -1);
        Hypergraph graph = new Hypergraph();
        double[][] centres = new double[2][1000];
        for (int cell = 0; cell < 1000; cell++) {
            graph.addCell(random.nextDouble(0.5, 1.5), 1);
            centres[0][cell] = 30 + random.nextGaussian();
            centres[1][cell] = 30 + 3 * random.nextGaussian();
        }
        double[][] spread = new Spreader(graph, bins, 0.6).spread(centres);
        double[] used = new double[64];
        for (int cell = 0; cell < 1000; cell++) {
            used[8 * (int) (spread[1][cell] / 8) + (int) (spread[0][cell] / 8)] += graph.area(cell);
        }
        assertThat(Arrays.stream(used).max().orElseThrow() / 64).isBetween(0.5, 0.72);
        assertThat(used[8 * 3 + 3] + used[8 * 3 + 4]).isLessThan(5);
    }
}
