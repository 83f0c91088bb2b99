package dev.slackline.engines.legalize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.placement.TestFloor;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LegalizerTest {
    private static final int SITE = TestFloor.SITE;

    static IntStream seeds() {
        return IntStream.range(1, 16);
    }

    private static Job legalize(Analysis analysis) {
        return TestFloor.run(new Legalizer(), analysis, Map.of());
    }

    /** The least sum of squares, in sites, for the cells from {@code cell} on, in their order. */
    private static double leastByBruteForce(int[] wanted, int[] widths, int cell, int from, int sites) {
        double least = cell == wanted.length ? 0 : Double.POSITIVE_INFINITY;
        for (int site = from; cell < wanted.length && site + widths[cell] <= sites; site++) {
            least = Math.min(
                    least,
                    Math.pow(site - wanted[cell] / (double) SITE, 2)
                            + leastByBruteForce(wanted, widths, cell + 1, site + widths[cell], sites));
        }
        return least;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void oneRowHasTheLeastSquaredDisplacement(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        int[] wanted = random.ints(5, -300, 30 * SITE).sorted().toArray();
        int[] widths = random.ints(5, 2, 7).toArray();
        TestFloor floor = new TestFloor(1, 32);
        IntStream.range(0, 5).forEach(cell -> floor.cell("c" + cell, "W" + widths[cell], wanted[cell], 0));
        Analysis analysis = floor.open("");
        legalize(analysis);
        double squares = IntStream.range(0, 5)
                .mapToDouble(cell ->
                        Math.pow((TestFloor.at(analysis, "c" + cell).x() - wanted[cell]) / (double) SITE, 2))
                .sum();
        assertThat(squares).isCloseTo(leastByBruteForce(wanted, widths, 0, 0, 32), within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyJumbleBecomesLegalAndThenStays(int seed) {
        Analysis analysis = TestFloor.jumble(new Random(HashCommon.murmurHash3(seed)), 7 * seed)
                .open("");
        Supplier<List<Placement.Location>> held = () -> Stream.of("ram", "bump", "tap0", "tap8")
                .map(name -> TestFloor.at(analysis, name))
                .toList();
        List<Placement.Location> before = held.get();
        legalize(analysis);
        assertThat(TestFloor.illegalByBruteForce(analysis, 10, 80)).isEmpty();
        assertThat(held.get()).isEqualTo(before);
        assertThat(analysis.design().netlist().instanceNames())
                .filteredOn(name -> name.matches("(w|tall).*"))
                .hasSize(7 * seed + 2);
        long position = analysis.design().journal().position();
        legalize(analysis);
        assertThat(analysis.design().journal().position()).isEqualTo(position);
    }

    @Test
    void rowsCanBeFilledToTheLastSite() {
        TestFloor floor = new TestFloor(4, 10);
        int[] widths = {1, 1, 1, 1, 3, 3, 3, 3, 6, 6, 6, 6};
        IntStream.range(0, widths.length).forEach(cell -> floor.cell("c" + cell, "W" + widths[cell], 10 * cell, 0));
        Analysis analysis = floor.open("");
        legalize(analysis);
        assertThat(TestFloor.illegalByBruteForce(analysis, 4, 10)).isEmpty();
    }

    @Test
    void onlyTheFillersInTheWayAreDeleted() {
        TestFloor floor = new TestFloor(1, 8);
        IntStream.range(0, 8).forEach(site -> floor.cell("f" + site, "FILL1", SITE * site, 0));
        floor.cell("cell", "W3", 430, 0);
        Analysis analysis = floor.open("");
        assertThat(legalize(analysis).notes()).singleElement().asString().startsWith("3 fillers gave way");
        assertThat(analysis.design().netlist().instanceNames())
                .containsExactlyInAnyOrder("f0", "f1", "cell", "f5", "f6", "f7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void theCriticalCellKeepsItsPlace(String critical) {
        TestFloor floor = new TestFloor(3, 100);
        for (String name : List.of("a", "b")) {
            floor.port(name + "_in", "INPUT", 0, 0);
            floor.port(name + "_out", "OUTPUT", 20_000, 0);
            floor.cell(name, "BUF_X1", 10_000, 1400, "A", name + "_in", "Y", name + "_out");
        }
        Analysis analysis = floor.open("create_clock -name c -period 100; set_input_delay 0 -clock c [all_inputs];"
                + "set_output_delay 0 -clock c [all_outputs]; set_output_delay 90 -clock c " + critical + "_out");
        legalize(analysis);
        assertThat(TestFloor.illegalByBruteForce(analysis, 3, 100)).isEmpty();
        assertThat(List.of(
                        TestFloor.at(analysis, critical).x(),
                        TestFloor.at(analysis, critical).y()))
                .containsExactly(10_000, 1400);
    }

    @Test
    void aNewCellGoesAmongItsNeighboursAndAListedOneStays() {
        TestFloor floor = new TestFloor(9, 200);
        floor.cell("first", "INV_X1", 20_010, 5600, "Y", "a");
        floor.component("middle", "INV_X1", "UNPLACED", "A", "a", "Y", "b");
        floor.cell("last", "INV_X1", 30_000, 5600, "A", "b");
        Analysis analysis = floor.open("");
        Job job = TestFloor.run(new Legalizer(), analysis, Map.of("dont_touch", "fir*"));
        assertThat(TestFloor.at(analysis, "middle").x()).isBetween(24_000, 26_000);
        assertThat(TestFloor.at(analysis, "middle").y()).isEqualTo(5600);
        assertThat(TestFloor.at(analysis, "first").x()).isEqualTo(20_010);
        assertThat(job.notes()).containsExactly("1 of the cells that had to stay are not legal, such as first.");
    }

    @Test
    void anOverfullDesignIsRefusedWithItsFigures() {
        TestFloor floor = new TestFloor(1, 10);
        floor.component("tap", "TAP", "FIXED ( 1000 0 ) N");
        floor.cell("a", "W6", 0, 0);
        assertThatThrownBy(() -> legalize(floor.open(""))).hasMessageContaining("take a, which is 1.200 by 1.400 µm");
        floor.cell("b", "W6", 0, 0);
        assertThatThrownBy(() -> legalize(floor.open("")))
                .hasMessageContaining("need 3.36 µm², and the rows have 2.52 µm²")
                .hasMessageContaining("133.3% full");
    }
}
