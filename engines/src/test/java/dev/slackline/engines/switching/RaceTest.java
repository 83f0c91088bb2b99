package dev.slackline.engines.switching;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RaceTest {
    private static Pull pull(double arrival, double start, double half, double delay) {
        Pull pull = new Pull();
        pull.tail = start;
        pull.start = start;
        pull.half = half;
        pull.slew = 10;
        pull.boost = 0.25;
        pull.place(pull, arrival, 1, arrival + delay);
        return pull;
    }

    /** The paper's three points: 15 ps alone, 10 ps at no skew, and no help from a skew of 20 ps. */
    @ParameterizedTest
    @CsvSource({"-30, 15", "-20, 15", "-10, 12.5", "0, 10", "4, 11", "20, 15", "99, 15"})
    void twoInputsMakeAV(double skew, double delay) {
        Pull[] pulls = {pull(0, -5, 10, 15), pull(skew, -5, 10, 15)};
        assertThat(Race.time(pulls, 2) - Math.min(0, skew)).isCloseTo(delay, within(1e-9));
    }

    /** Each does a third, which is two thirds of the way from -5 to 10. */
    @Test
    void threeInputsAreFasterStill() {
        Pull[] pulls = {pull(0, -5, 10, 15), pull(0, -5, 10, 15), pull(0, -5, 10, 15)};
        assertThat(Race.time(pulls, 3)).isCloseTo(5, within(1e-9));
    }

    /** At no skew the rate is 1/10, and each input adds a quarter of that. */
    @ParameterizedTest
    @CsvSource({"0, 6.6667", "10, 8", "20, 10", "-50, 10"})
    void theSlewIsLeastWhereTheInputsShareTheWork(double skew, double slew) {
        Pull[] pulls = {pull(0, -5, 10, 15), pull(skew, -5, 10, 15)};
        double time = Race.time(pulls, 2);
        for (int mode = EARLY; mode <= LATE; mode++) {
            assertThat(Race.slew(mode, pulls, pulls, 2, time, time)).isCloseTo(slew, within(1e-4));
        }
    }

    @Test
    void boundsOnTheInputsBoundTheTimeAndTheSlew() {
        Random random = new Random(1);
        for (int trial = 0; trial < 3000; trial++) {
            int count = 2 + random.nextInt(4);
            Pull[] actual = Stream.generate(() -> drawn(random)).limit(count).toArray(Pull[]::new);
            Pull[][] bounds = new Pull[2][count];
            for (int index = 0; index < count; index++) {
                Pull other = random.nextBoolean() ? drawn(random) : actual[index];
                for (int mode = EARLY; mode <= LATE; mode++) {
                    bounds[mode][index] = new Pull();
                    bounds[mode][index].clear(mode);
                    bounds[mode][index].widen(mode, actual[index], 0);
                    bounds[mode][index].widen(mode, other, 0);
                }
            }
            double time = Race.time(actual, count);
            double early = Race.time(bounds[EARLY], count);
            double late = Race.time(bounds[LATE], count);
            assertThat(Stream.of(actual).mapToDouble(pull -> pull.share(time)).sum())
                    .isCloseTo(1, within(1e-9));
            assertThat(time).isBetween(early - 1e-9, late + 1e-9);
            assertThat(Race.slew(EARLY, actual, actual, count, time, time))
                    .isBetween(
                            Race.slew(EARLY, bounds[EARLY], bounds[LATE], count, late, early) - 1e-9,
                            Race.slew(LATE, bounds[LATE], bounds[EARLY], count, early, late) + 1e-9);
        }
    }

    private static Pull drawn(Random random) {
        double[] times = random.doubles(4, -20, 20).sorted().toArray();
        Pull pull = pull(0, times[1], times[2], times[3]);
        pull.tail = times[0];
        pull.slew = 1 + 20 * random.nextDouble();
        pull.boost = random.nextDouble();
        return pull;
    }
}
