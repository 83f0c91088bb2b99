package dev.slackline.server.view;

import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.aging.Aging;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.operating.Environment;
import dev.slackline.engines.timing.report.CellSlacks;
import dev.slackline.engines.variation.Deviation;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What the die's cells are coloured by. Each gives a cell a number that is the worse the lower it is. */
enum DieLayer {
    SETUP,
    HOLD,
    /** The mV across a cell, less those across the design. */
    SUPPLY,
    /** The °C by which a cell is cooler than the design. */
    TEMPERATURE,

    /** Less than 0 by the mV that a cell's most worn threshold has shifted. */
    AGING;

    /** Takes a view's layer, and its mode for the slacks. */
    static DieLayer of(@Nullable String name, int mode) {
        return switch (String.valueOf(name)) {
            case "supply" -> SUPPLY;
            case "temperature" -> TEMPERATURE;
            case "aging" -> AGING;
            default -> mode == LATE ? SETUP : HOLD;
        };
    }

    /** By instance; NaN where there is none. */
    IntToDoubleFunction values(Analysis analysis) {
        return switch (this) {
            case SETUP -> slacks(analysis, LATE);
            case HOLD -> slacks(analysis, EARLY);
            case SUPPLY, TEMPERATURE -> conditions(analysis);
            case AGING -> shifts(analysis.environment().aging());
        };
    }

    private static IntToDoubleFunction shifts(Aging aging) {
        return instance -> aging.stressedPins(instance)
                .mapToDouble(pin -> aging.volts() == 0 ? 0 : -1000 * aging.shift(aging.stress(pin)))
                .min()
                .orElse(Double.NaN);
    }

    private static IntToDoubleFunction slacks(Analysis analysis, int mode) {
        List<CellSlacks> corners = analysis.corners().timersForSlacks().stream()
                .map(CellSlacks::new)
                .toList();
        return instance -> {
            double worst = Double.POSITIVE_INFINITY;
            for (CellSlacks corner : corners) {
                worst = Math.min(worst, corner.of(instance, mode));
            }
            return Double.isFinite(worst) ? worst : Double.NaN;
        };
    }

    private IntToDoubleFunction conditions(Analysis analysis) {
        Environment environment = analysis.environment();
        return instance -> {
            Cell.Origin library =
                    analysis.design().netlist().cell(instance).traits().origin();
            if (Double.isNaN(library.supply())) {
                return Double.NaN;
            }
            Deviation own = environment.at(instance).from(library);
            Deviation design = environment.everywhere().from(library);
            return this == SUPPLY
                    ? Math.rint(1e4 * (own.supply() - design.supply())) / 10
                    : design.temperature() - own.temperature();
        };
    }
}
