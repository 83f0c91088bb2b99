package dev.slackline.engines.quadratic;

import static dev.slackline.engines.design.Netlist.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SpringsTest {
    @Test
    void aChainBetweenTwoWallsSpreadsByItsStiffnesses() {
        // Three nodes at 0, between walls at 0 and 110. In series, each spring stretches as the inverse of its
        // stiffness.
        Springs springs = new Springs(3);
        springs.add(NONE, 0, 0, 1);
        springs.add(0, 1, 0, 2);
        springs.add(2, 1, 0, 4);
        springs.add(2, NONE, 110, 1);
        assertThat(springs.solve()).containsExactly(new double[] {40, 60, 70}, within(1e-6));
    }
}
