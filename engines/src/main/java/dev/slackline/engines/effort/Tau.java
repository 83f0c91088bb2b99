package dev.slackline.engines.effort;

import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.families.Families;
import dev.slackline.engines.families.Family;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Lane;
import dev.slackline.engines.timing.Timer;
import java.util.Comparator;

/** The unit of effort: the smallest inverter's resistance times its input capacitance, in the mean of both edges. */
final class Tau {
    private Tau() {}

    /** In ps. */
    static double of(Timer timer, Families families) {
        return timer.design().library().cells().values().stream()
                .filter(Cell::isInverter)
                .sorted(Comparator.comparingDouble((Cell cell) -> cell.traits().area())
                        .thenComparingDouble(cell -> cell.pin(0).capacitance(RISE))
                        .thenComparing(Cell::name))
                .mapToDouble(cell -> of(families.of(cell), cell))
                .filter(tau -> tau > 0)
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                Refusal.NO_INVERTER,
                                "Efforts are measured against an inverter, and the library has none with an input capacitance"
                                        + " and a delay that grows with its load. Open the session with a library that has one."));
    }

    private static double of(Family family, Cell inverter) {
        double size = family.size(inverter);
        return family.tables(inverter).keySet().stream()
                .mapToDouble(key -> family.fit(key).resistance()
                        * family.capacitance(0, Lane.opposite(key.edge())).at(size)
                        / size)
                .average()
                .orElse(0);
    }
}
