package dev.slackline.engines.datapath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.quadratic.Hypergraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlignmentTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "10, 0.32", "12, 0.4608", "13, 0.5392", "25, 1", "40, 0.32", "50, 0"})
    void theScheduleIsABell(int iteration, double step) {
        assertThat(Alignment.schedule(iteration, 50)).isCloseTo(step, within(1e-12));
    }

    @Test
    void theWeightAcrossAGroupGrowsToItsLimitAndTheOneAlongItStays() {
        Hypergraph graph = new Hypergraph();
        GroupLine line = new GroupLine(
                Hypergraph.Y, IntArrayList.toList(IntStream.range(0, 10).map(cell -> graph.addCell(1, 1))), 40);
        Alignment alignment = new Alignment(graph, List.of(line), new Order(List.of(IntList.of())), 50, 1);
        double[][] centres = {new double[10], {2, -2, 2, -2, 2, -2, 2, -2, 2, -2}};
        alignment.steer(25, centres, new double[2][10]);
        assertThat(graph.weight(0, Hypergraph.Y)).isEqualTo(1 + 0.5 * 4);
        IntStream.range(0, 50).forEach(iteration -> alignment.steer(iteration, centres, new double[2][10]));
        assertThat(graph.weight(0, Hypergraph.Y)).isCloseTo(32.526, within(1e-3));
        assertThat(graph.weight(0, Hypergraph.X)).isOne();
    }

    @Test
    void aHorizontalGroupsAnchorsTakeTheirMeanHeight() {
        double[][] anchors = {{0, 5, 9}, {1, 2, 6}};
        new Alignment(
                        new Hypergraph(),
                        List.of(new GroupLine(Hypergraph.Y, IntList.of(0, 1, 2), 9)),
                        new Order(List.of(IntList.of())),
                        50,
                        1)
                .align(anchors);
        assertThat(anchors).isDeepEqualTo(new double[][] {{0, 5, 9}, {3, 3, 3}});
    }

    @Test
    void positionsAreDealtAlongTheLogicWhicheverWayItRuns() {
        Order chain = new Order(List.of(IntList.of(1), IntList.of(2), IntList.of(3), IntList.of(4), IntList.of()));
        assertThat(chain.deal(new double[] {30, 10, 20, 40, 50})).containsExactly(10, 20, 30, 40, 50);
        assertThat(chain.deal(new double[] {50, 30, 40, 20, 10})).containsExactly(50, 40, 30, 20, 10);
        Order cycleAndStranger =
                new Order(List.of(IntList.of(1), IntList.of(2), IntList.of(1, 3), IntList.of(), IntList.of()));
        assertThat(cycleAndStranger.deal(new double[] {20, 30, 10, 40, 15})).containsExactly(10, 30, 20, 40, 15);
    }

    @Test
    void aPassOfKernighanAndLinOnlyEverCutsFewerNets() {
        List<IntList> crossed = List.of(
                IntList.of(0, 1),
                IntList.of(0, 5),
                IntList.of(1, 5),
                IntList.of(2, 3),
                IntList.of(2, 4),
                IntList.of(3, 4));
        assertThat(cut(crossed, 6, KernighanLin.swaps(6, crossed))).isZero();
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int cells = 4 + random.nextInt(9);
            List<IntList> nets = Stream.<IntList>generate(
                            () -> IntArrayList.toList(random.ints(3, 0, cells).distinct()))
                    .limit(cells)
                    .toList();
            IntList pairs = KernighanLin.swaps(cells, nets);
            assertThat(cut(nets, cells, pairs))
                    .isLessThanOrEqualTo(cut(nets, cells, IntList.of()) - (pairs.isEmpty() ? 0 : 1));
        }
    }

    private static long cut(List<IntList> nets, int cells, IntList swapped) {
        return nets.stream()
                .filter(net -> net.intStream()
                                .mapToObj(cell -> (cell < cells / 2) != swapped.contains(cell))
                                .distinct()
                                .count()
                        > 1)
                .count();
    }
}
