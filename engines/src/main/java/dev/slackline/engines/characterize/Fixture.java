package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.library.Thresholds;
import dev.slackline.engines.timing.graph.Rivals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A cell in the state from which any of a group of inputs makes one output edge.
 *
 * @param table the first input's delays in the library, whose axes say which slews and loads matter
 */
public record Fixture(Cell cell, int outputSlot, int edge, Rivals.Group group, Table table) {
    /** In ps and fF, for a table that does not depend on one of them. */
    private static final double[] USUAL_SLEWS = {5, 100};

    private static final double[] USUAL_LOADS = {1, 20};

    /** Throws an {@link InputException} unless the library has the cell, and it has fixtures. */
    public static Cell cell(Library library, String name) {
        Cell cell = named(library, name);
        if (allOf(cell).isEmpty()) {
            throw new InputException(Refusal.BAD_USAGE, name + " has no inputs that switch in parallel. Leave it out.");
        }
        return cell;
    }

    public static Cell named(Library library, String name) {
        Cell cell = library.cells().get(name);
        if (cell == null) {
            throw new InputException(
                    Refusal.UNKNOWN_CELL,
                    "The library has no cell " + name + "."
                            + Spelling.suggest(name, library.cells().keySet()));
        }
        return cell;
    }

    /** Empty if no two of the cell's inputs with delays can switch in parallel. */
    public static List<Fixture> allOf(Cell cell) {
        List<Fixture> fixtures = new ArrayList<>();
        for (int output = cell.sinkCount(); output < cell.slotCount(); output++) {
            for (int edge = RISE; edge <= FALL; edge++) {
                for (Rivals.Group group : Rivals.groups(cell, output, edge)) {
                    Table table = delays(cell, group.slots().getInt(0), output, edge);
                    if (table != null && isTerminal(cell, output)) {
                        fixtures.add(new Fixture(cell, output, edge, group, table));
                    }
                }
            }
        }
        return fixtures;
    }

    /** False for an internal pin, which the subcircuit does not bring out. */
    static boolean isTerminal(Cell cell, int slot) {
        return cell.terminals().signals().values().stream()
                .anyMatch(bits -> bits.contains(cell.pin(slot).name()));
    }

    private static @Nullable Table delays(Cell cell, int input, int output, int edge) {
        return cell.arcs().stream()
                .filter(arc -> cell.sinkSlot(arc.from()) == input && cell.driverSlot(arc.to()) == output)
                .map(arc -> arc.table(edge))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** How many inputs the group has. */
    public int size() {
        return group.slots().size();
    }

    public int slot(int member) {
        return group.slots().getInt(member);
    }

    public Thresholds thresholds(int ofEdge) {
        return ofEdge == RISE ? cell.traits().rise() : cell.traits().fall();
    }

    Thresholds inputThresholds(int member) {
        return thresholds(group.inputEdge(slot(member)));
    }

    /** Takes a fraction of the way along the table's axis, on a logarithmic scale; likewise {@link #load}. */
    double slew(double fraction) {
        return along(table.xs(), USUAL_SLEWS, fraction);
    }

    double load(double fraction) {
        return along(table.ys(), USUAL_LOADS, fraction);
    }

    /** A long axis starts far below anything that a gate drives or is driven by, so its first point is left out. */
    private static double along(double[] axis, double[] usual, double fraction) {
        double[] points = Arrays.stream(axis)
                .skip(axis.length > 3 ? 1 : 0)
                .filter(point -> point > 0)
                .toArray();
        double[] range = points.length < 2 ? usual : points;
        return range[0] * StrictMath.pow(range[range.length - 1] / range[0], fraction);
    }

    @Override
    public String toString() {
        return cell.name() + ", " + cell.pin(outputSlot).name() + (edge == RISE ? " rising" : " falling") + " from "
                + group.slots()
                        .intStream()
                        .mapToObj(slot -> cell.pin(slot).name())
                        .collect(Collectors.joining(" and "));
    }
}
