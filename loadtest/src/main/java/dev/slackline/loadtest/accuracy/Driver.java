package dev.slackline.loadtest.accuracy;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.format.spice.Transistors;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.library.Table;
import dev.slackline.engines.library.Thresholds;
import java.util.HashMap;
import java.util.Map;

/**
 * A cell's first arc, and its transistors. Any other input is held high.
 *
 * @param axes a table with the slews and loads to characterise it at
 */
record Driver(Cell cell, Arc arc, Table axes, Subcircuit subcircuit) {
    static Driver of(String name, Library library, Transistors transistors) {
        Cell cell = library.cells().get(name);
        if (cell == null) {
            throw unusable("The library has no cell " + name + "."
                    + Spelling.suggest(name, library.cells().keySet()));
        }
        Arc arc = cell.arcs().isEmpty() ? null : cell.arcs().get(0);
        Table axes = arc == null ? null : arc.rise();
        if (arc == null
                || axes == null
                || arc.sense() == Arc.Sense.NON_UNATE
                || axes.xs().length < 2
                || axes.ys().length < 2) {
            throw unusable(name + " has no unate arc with a table by slew and load.");
        }
        return new Driver(cell, arc, axes, transistors.subcircuit(name));
    }

    private static InputException unusable(String message) {
        return new InputException(Refusal.BAD_USAGE, message + " Name inverters, buffers, NANDs or ANDs with --cells.");
    }

    boolean inverts() {
        return arc.sense() == Arc.Sense.NEGATIVE;
    }

    /** The rising edge's serve for both. */
    Thresholds thresholds() {
        return cell.traits().rise();
    }

    /** An instance's line, for a deck that has the node {@code in}. */
    String instance(String name, String output) {
        Map<String, String> nodes = new HashMap<>();
        cell.pinNames().forEach(pin -> nodes.put(pin, Subcircuit.SUPPLY));
        nodes.put(arc.from(), "in");
        nodes.put(arc.to(), output);
        return subcircuit.instance(name, nodes);
    }
}
