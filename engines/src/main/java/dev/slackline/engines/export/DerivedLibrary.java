package dev.slackline.engines.export;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.characterization.CharacterizationReader;
import dev.slackline.engines.format.liberty.LibertyRewriter;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPower;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.operating.Exposure;
import dev.slackline.engines.operating.Headroom;
import dev.slackline.engines.timing.delay.ArcTables;
import dev.slackline.engines.timing.delay.Response;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Deviation;
import dev.slackline.engines.variation.OperatingPoint;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** Writes the library for another operating point: the tables that the timer would use there, at the library's own axes. */
public final class DerivedLibrary {
    private final LibertyRewriter rewriter;
    private final Exposure exposure;
    private final Warnings warnings;

    private DerivedLibrary(LibertyRewriter rewriter, Exposure exposure, Warnings warnings) {
        this.rewriter = rewriter;
        this.exposure = exposure;
        this.warnings = warnings;
    }

    /** Takes a Liberty file and any {@code .char} files. Throws an {@link InputException} if one is wrong, or the point out of range. */
    public static String write(
            SourceFile liberty, List<SourceFile> characterised, OperatingPoint point, Warnings warnings) {
        LibertyRewriter rewriter = new LibertyRewriter(liberty, warnings);
        Library library = rewriter.library();
        List<Cell.Origin> origins = library.cells().values().stream()
                .map(cell -> cell.traits().origin())
                .distinct()
                .toList();
        if (origins.size() != 1) {
            throw InputException.at(liberty.name(), 1, "The file must hold one library with cells. Split it.");
        }
        Cell.Origin origin = origins.get(0);
        Currents currents =
                CharacterizationReader.read(characterised, library, warnings).currents();
        Exposure exposure = new Exposure(point, List.of(), Deviation.ZERO, currents);
        Headroom.check(origin, !Double.isNaN(point.temperature()));
        InputException fault = Headroom.fault("its cells", exposure, origin);
        if (fault != null) {
            throw fault;
        }
        library.cells().values().forEach(new DerivedLibrary(rewriter, exposure, warnings)::derive);
        return "/* Derived by Slackline from %s currents, and not characterised at this point. Leakage is the original's. */\n%s"
                .formatted(
                        currents.isEstimated() ? "estimated" : "fitted",
                        rewriter.text(
                                exposure.supply(origin) / origin.supply(),
                                point.from(origin).temperature()));
    }

    private void derive(Cell cell) {
        double ratio = exposure.supplyRatio(cell);
        for (int edge = RISE; edge <= FALL; edge++) {
            for (Arc arc : cell.arcs()) {
                Table table = arc.table(edge);
                if (table != null && arc.type().isCheck()) {
                    set(cell, table, table.stretched(exposure.pace(cell))::lookup);
                } else if (table != null) {
                    deriveDelay(cell, arc, edge, table);
                }
            }
            for (CellPower.Energy energy : cell.power().energies()) {
                Table table = energy.table(edge);
                if (table != null) {
                    set(cell, table, (x, y) -> ratio * ratio * table.lookup(x, y));
                }
            }
        }
    }

    /** One table serves both input edges of an arc that is not unate, and gets the slower one's values. */
    private void deriveDelay(Cell cell, Arc arc, int edge, Table delay) {
        Table slew = arc.slewTable(edge);
        Response found = new Response();
        for (int inputEdge = RISE; inputEdge <= FALL; inputEdge++) {
            if (causes(arc, inputEdge, edge)) {
                ArcTables varied = exposure.tables(cell, new ArcTables(arc, delay, slew), inputEdge, edge);
                set(cell, delay, (x, y) -> {
                    varied.lookup(x, y, found);
                    return found.delay;
                });
                if (slew != null) {
                    set(cell, slew, (x, y) -> {
                        varied.lookup(x, y, found);
                        return found.slew;
                    });
                }
            }
        }
    }

    private static boolean causes(Arc arc, int inputEdge, int outputEdge) {
        boolean enables = arc.type() == Arc.Type.THREE_STATE_ENABLE || arc.type() == Arc.Type.THREE_STATE_DISABLE;
        if (arc.type().launches()) {
            return inputEdge == (arc.type() == Arc.Type.RISING_EDGE ? RISE : FALL);
        }
        return arc.sense() == Arc.Sense.NON_UNATE
                || (arc.sense() == Arc.Sense.POSITIVE) == (inputEdge == (enables ? RISE : outputEdge));
    }

    private void set(Cell cell, Table table, DoubleBinaryOperator valueAt) {
        if (!rewriter.set(table, valueAt)) {
            warnings.add(
                    "values that stay nominal",
                    cell.name() + " gives a time as a plain attribute, which stays as it is.");
        }
    }
}
