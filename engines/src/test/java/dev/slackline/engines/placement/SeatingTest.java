package dev.slackline.engines.placement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.legalize.Legalizer;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeatingTest {
    private static Sites sites(Analysis analysis) {
        return new Floor(analysis, List.of(), false).sites();
    }

    @Test
    void neighboursPartToBothSidesButNeverThroughAFixedCell() {
        TestFloor floor = new TestFloor(2, 20);
        floor.cell("left", "W4", 1000, 0);
        floor.cell("right", "W4", 1800, 0);
        floor.component("tap", "TAP", "FIXED ( 2800 0 ) N");
        floor.cell("guest", "W2", 0, 1400);
        Analysis analysis = floor.open("");
        Sites sites = sites(analysis);
        int guest = analysis.editor().instance("guest");
        IntSupplier left = () -> sites.site(analysis.editor().instance("left"));
        IntSupplier right = () -> sites.site(analysis.editor().instance("right"));
        sites.lift(guest);
        int mark = sites.mark();
        assertThat(new Seating(sites, 4).insert(guest, 0, 8, 2, false)).isTrue();
        assertThat(List.of(left.getAsInt(), right.getAsInt())).containsExactly(4, 10);
        sites.undoTo(mark);
        assertThat(new Seating(sites, 4).insert(guest, 0, 9, 2, false)).isTrue();
        assertThat(List.of(left.getAsInt(), right.getAsInt())).containsExactly(1, 5);
        sites.undoTo(mark);
        assertThat(new Seating(sites, 1).insert(guest, 0, 9, 2, false)).isFalse();
        assertThat(new Seating(sites, 0).gapNear(0, 6, 2)).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void anyMovesStayLegalAndCanBeUndone(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        Analysis analysis = TestFloor.jumble(random, 100).open("");
        TestFloor.run(new Legalizer(), analysis, Map.of());
        Floor floor = new Floor(analysis, List.of(), false);
        Sites sites = floor.sites();
        int[] cells = Arrays.stream(floor.outlines().instances())
                .filter(sites::isMovable)
                .toArray();
        Supplier<List<String>> state = () -> Arrays.stream(cells)
                .mapToObj(cell -> sites.x(cell) + " " + sites.y(cell) + " " + sites.isMirrored(cell))
                .toList();
        List<String> start = state.get();
        for (int move = 0; move < 300; move++) {
            int cell = cells[random.nextInt(cells.length)];
            int mark = sites.mark();
            sites.lift(cell);
            if (!new Seating(sites, 5)
                    .seatNear(cell, random.nextInt(16_000), random.nextInt(14_000), random.nextBoolean())) {
                sites.undoTo(mark);
            }
        }
        sites.write(0);
        floor.clearFillers(new Job(analysis, Map.of(), Monitor.NOBODY));
        assertThat(state.get()).isNotEqualTo(start);
        assertThat(TestFloor.illegalByBruteForce(analysis, 10, 80)).isEmpty();
        sites.undoTo(0);
        assertThat(state.get()).isEqualTo(start);
    }
}
