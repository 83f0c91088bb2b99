package dev.slackline.loadtest.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlacementStudyTest {
    @Test
    void bothSolversFindTheSameOptimum() {
        SolverRace race = new SolverRace(new Random(3));
        IntStream.range(0, 100)
                .forEach(
                        problem -> assertThat(race.closedForm(problem)).isCloseTo(race.simplex(problem), within(1e-6)));
    }

    @Test
    void neitherRivalDoesHarmAndPyramidsGains() {
        LatchContest.Outcome outcome = LatchContest.contest(new Random(1));
        assertThat(outcome.centre()).isGreaterThanOrEqualTo(outcome.before());
        assertThat(outcome.pyramids()).isGreaterThan(outcome.before());
    }
}
