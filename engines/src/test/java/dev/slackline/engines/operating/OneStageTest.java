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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OneStageTest {
    private static final Cell.Origin LIBRARY = new Cell.Origin("", 1.8, 25);
    private static final Drive PURE = new Drive(0.45, 1.3, 0, 1.5, 0, 1, 0, 0, 0);

    /** A stage with no capacitance of its own: a delay of a tenth of the input's slew and 2 ps for each fF, and a slew of 3 ps for each fF. */
    private static Response timed(Deviation by, double slew) {
        double[] axis = {0, 1};
        Table delay = new Table(axis, axis, new double[] {0, 2, 0.1, 2.1});
        Table slews = new Table(axis, axis, new double[] {0, 3, 0, 3});
        Arc arc = new Arc("A", "Y", Arc.Type.COMBINATIONAL, Arc.Sense.NEGATIVE, null, null, delay, null, slews, null);
        Response out = new Response();
        new OneStage(
                        new Network(PURE, FALL, LIBRARY, by),
                        new Network(PURE, RISE, LIBRARY, by),
                        new Ramp(0, 1.8 + by.vdd(), 1))
                .lookup(new ArcTables(arc, delay, slews), slew, 20, out);
        return out;
    }

    @Test
    void givesTheExampleWorkedByHand() {
        Response out = timed(new Deviation(-0.18, 0, 0, 0.05, 0, 0), 200);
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
        assertThat(timed(Deviation.ofSupply(1e-9), slew).delay).isCloseTo(slew / 10 + 40, within(0.02));
    }
}
