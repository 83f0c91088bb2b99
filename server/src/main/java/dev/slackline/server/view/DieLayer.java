package dev.slackline.server.view;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.aging.Aging;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.datapath.GroupShape;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Groups;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.operating.OperatingEnvironment;
import dev.slackline.engines.timing.report.CellSlacks;
import dev.slackline.engines.variation.Deviation;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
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
    AGING,

    /** The number of a cell's die, which is no amount. */
    DIES,

    /** Less than 0 by the µm that a cell is off its groups' lines. */
    GROUPS;

    /** Takes a view's layer, and its mode for the slacks. */
    static DieLayer of(@Nullable String name, int mode) {
        return switch (String.valueOf(name)) {
            case "supply" -> SUPPLY;
            case "temperature" -> TEMPERATURE;
            case "aging" -> AGING;
            case "dies" -> DIES;
            case "groups" -> GROUPS;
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
            case DIES ->
                instance -> analysis.design().dies().of(instance) == NONE
                        ? Double.NaN
                        : analysis.design().dies().of(instance);
            case GROUPS -> offsets(analysis.design());
        };
    }

    private static IntToDoubleFunction offsets(Design design) {
        Int2DoubleOpenHashMap offsets = new Int2DoubleOpenHashMap();
        offsets.defaultReturnValue(Double.NaN);
        for (Groups.Group group : design.groups().all()) {
            IntToDoubleFunction across = GroupShape.across(design, group);
            int[] cells = group.cells()
                    .intStream()
                    .filter(design.placement()::isPlaced)
                    .toArray();
            double mean = Arrays.stream(cells).mapToDouble(across).average().orElse(0);
            // The feed rounds down, so an aligned cell must not be a rounding error below 0.
            Arrays.stream(cells)
                    .forEach(cell -> offsets.mergeDouble(
                            cell, -Math.rint(10 * Math.abs(across.applyAsDouble(cell) - mean)) / 10, Math::min));
        }
        return offsets::get;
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
        OperatingEnvironment environment = analysis.environment();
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
