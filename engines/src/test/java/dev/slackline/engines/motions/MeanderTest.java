package dev.slackline.engines.motions;

import static dev.slackline.engines.library.Lane.LATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.job.Job;
import dev.slackline.engines.placement.TestFloor;
import dev.slackline.engines.pyramids.PyramidsMethod;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A path that goes up, along and down again, on real cells. It is 50 units long and could be 30. */
class MeanderTest {
    private static final double UNIT = 2.8;

    private static Analysis meander() {
        TestFloor floor = new TestFloor(22, 430);
        floor.port("in", "INPUT", 300, 700);
        floor.port("out", "OUTPUT", 84_300, 700);
        floor.cell("c", "BUF_X1", 0, 28_000, "A", "in", "Y", "cd");
        floor.cell("d", "BUF_X1", 42_000, 28_000, "A", "cd", "Y", "de");
        floor.cell("e", "BUF_X1", 84_000, 28_000, "A", "de", "Y", "out");
        return floor.open(
                "create_clock -name c -period 50; set_input_delay 0 -clock c in; set_output_delay 0 -clock c out;"
                        + "set_driving_cell -lib_cell BUF_X1 in; set_load 1 out");
    }

    @Test
    void theJobStraightensIt() {
        Analysis analysis = meander();
        assertThat(analysis.wireLengths().steiner() / UNIT).isCloseTo(50, within(0.5));
        double before = analysis.corners().slacks().worst(LATE);
        Job job = TestFloor.run(new StrongMotions(), analysis, Map.of());
        assertThat(Stream.of("c", "d", "e")
                        .map(cell -> TestFloor.at(analysis, cell).y()))
                .containsOnly(0);
        // The pins' offsets add a little.
        assertThat(analysis.wireLengths().steiner() / UNIT).isBetween(30.0, 31.5);
        assertThat(analysis.corners().slacks().worst(LATE)).isGreaterThan(before + 10);
        assertThat(job.figures().get("groups_kept")).isPositive();
    }

    @Test
    void singleMovesDoNot() {
        Analysis analysis = meander();
        TestFloor.run(new PyramidsMethod(), analysis, Map.of("paper_only", true));
        assertThat(analysis.wireLengths().steiner() / UNIT).isGreaterThan(49);
    }
}
