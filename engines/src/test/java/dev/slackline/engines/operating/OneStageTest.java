package dev.slackline.engines.operating;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.Drive;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OneStageTest {
    private static final Cell.Origin LIBRARY = new Cell.Origin("", 1.8, 25);
    private static final Drive PURE = new Drive(0.45, 1.3, 0, 1.5, 0, 1, 0, 0, 0);
    private static final double[] AXIS = {0, 1};

    /** A stage with no capacitance of its own: a delay of a tenth of the input's slew and 2 ps for each fF, and a slew of 3 ps for each fF. */
    private static final ArcTables LINEAR = tables(
            new Table(AXIS, AXIS, new double[] {0, 2, 0.1, 2.1}), new Table(AXIS, AXIS, new double[] {0, 3, 0, 3}));

    private static ArcTables tables(Table delay, Table slews) {
        Arc arc = new Arc("A", "Y", Arc.Type.COMBINATIONAL, Arc.Sense.NEGATIVE, null, null, delay, null, slews, null);
        return new ArcTables(arc, delay, slews);
    }

    /** With the paper's whole offset for a fast input. */
    private static Response asInThePaper(Deviation by, double slew) {
        Response out = new Response();
        new OneStage(
                        new PullNetwork(PURE, FALL, LIBRARY, by),
                        new PullNetwork(PURE, RISE, LIBRARY, by),
                        new Ramp(0, 1.8 + by.vdd(), 1),
                        1)
                .lookup(LINEAR, slew, 20, out);
        return out;
    }

    private static Response timed(Deviation by, double slew) {
        return timed(PURE, LINEAR, by, new Ramp(0, 1.8 + by.vdd(), 1), slew, 20);
    }

    private static Response timed(Drive drive, ArcTables nominal, Deviation by, Ramp input, double slew, double load) {
        Response out = new Response();
        new OneStage(new PullNetwork(drive, FALL, LIBRARY, by), new PullNetwork(drive, RISE, LIBRARY, by), input)
                .lookup(nominal, slew, load, out);
        return out;
    }

    /** Steps through time until a transistor of 0.1 mA at 1 V of overdrive has drained half of a load's charge. */
    private static double integrated(Drive drive, Deviation by, Ramp input, double slew, double load) {
        double step = 0.02;
        double charge = load * (1.8 + by.supply()) / 2;
        for (double time = 0; ; time += step) {
            double gate = input.start() + (input.end() - input.start()) * Math.min(1, (time + step / 2) / slew);
            double current = 0.1 * Math.pow(Math.max(0, gate - drive.threshold() - by.vtn()), drive.alpha());
            if (current * step >= charge) {
                return time + charge / current - slew / 2;
            }
            charge -= current * step;
        }
    }

    @Test
    void afterAFastInputTheDelayIsThatOfTheIntegratedCurrent() {
        Random random = new Random(1);
        double[] slews = {10, 60};
        double[] loads = {15, 30};
        for (int round = 0; round < 20; round++) {
            Drive drive = new Drive(random.nextDouble(0.3, 0.6), random.nextDouble(1, 2), 0, 0, 0, 0, 0, 0, 0);
            double[] delays = new double[4];
            Arrays.setAll(
                    delays, at -> integrated(drive, Deviation.ZERO, new Ramp(0, 1.8, 1), slews[at / 2], loads[at % 2]));
            Table table = new Table(slews, loads, delays);
            Deviation by = new Deviation(random.nextDouble(-0.4, 0.4), 0, 0, random.nextDouble(-0.1, 0.1), 0, 0);
            Ramp input = new Ramp(random.nextDouble(-0.1, 0.1), 1.8 + by.vdd() + random.nextDouble(-0.1, 0.1), 1);
            assertThat(timed(drive, tables(table, table), by, input, 40, 20).delay)
                    .as("%s at %s", drive, by)
                    .isCloseTo(integrated(drive, by, input, 40, 20), within(0.01));
        }
    }

    @Test
    void givesTheExampleWorkedByHand() {
        Response out = asInThePaper(new Deviation(-0.18, 0, 0, 0.05, 0, 0), 200);
        assertThat(out.delay).isCloseTo(75.054, within(1e-3));
        assertThat(out.slew).isCloseTo(3 * 20 * 1.16928, within(1e-3));
    }

    @Test
    void twiceTheCurrentIsHalfTheLoad() {
        Response out = timed(new Deviation(0, 0, 0, 0, 0, -0.5), 10);
        assertThat(out.delay).isCloseTo(1 + 2 * 10, within(1e-4));
        assertThat(out.slew).isCloseTo(3 * 10, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 10, 200, 5000})
    void nothingJumpsAtTheLibrarysConditions(double slew) {
        assertThat(timed(new Deviation(1e-9, 0, 0, 0, 0, 0), slew).delay).isCloseTo(slew / 10 + 40, within(0.02));
    }
}
