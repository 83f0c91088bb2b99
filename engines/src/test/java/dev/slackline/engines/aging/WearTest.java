package dev.slackline.engines.aging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.power.Rig;
import it.unimi.dsi.fastutil.ints.IntList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WearTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "0.1, 0.6934", "0.5, 1", "0.9, 1.4422", "0.99, 2.1508", "1, 3.8650"})
    void theShiftFollowsTheOddsOfStressUpToItsCap(double stress, double factor) {
        assertThat(Age.factor(stress)).isCloseTo(factor, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "10, 1", "20, 1.1225", "100, 1.4678"})
    void theShiftGrowsWithTheSixthRootOfTheYears(double years, double factor) {
        assertThat(new Age(years, 50).volts() / 0.05).isCloseTo(factor, within(1e-4));
    }

    /** The shifts are 1, 2 and 3 V, at A, B and C. */
    @ParameterizedTest
    @CsvSource({
        "NAND2, A, 0",
        "NOR2, A, 1",
        "NOR2, B, 0.5",
        "OR2, A, 1",
        "AND2, A, 0",
        "AOI21, A, 1.5",
        "AOI21, B, 1.5",
        "AOI21, C, 1"
    })
    void onlyTransistorsInSeriesAddTheirShifts(String family, String input, double shift) {
        Cell cell = new Rig("module top; endmodule", "").cell(family + "_X1");
        Arc arc = cell.arcs().stream()
                .filter(each -> each.from().equals(input))
                .findFirst()
                .orElseThrow();
        Wear wear = new Wear(1, IntList.of(1, 0, 2, 0, 3, 0, 0, 0), new Stacks());
        assertThat(wear.seriesShift(cell, arc)).isEqualTo(shift);
    }
}
