package dev.slackline.engines.characterize;

import static dev.slackline.engines.library.Lane.FALL;
import static dev.slackline.engines.library.Lane.RISE;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.spice.Subcircuit;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.variation.Currents;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A cell in a state in which one input alone makes one edge of an output.
 *
 * @param highSides the other inputs that are held at 1
 */
public record ArcState(Cell cell, String input, String output, int edge, boolean inverts, Set<String> highSides) {
    private static final int MOST_INPUTS = 10;

    /** For each input and edge of a gate with one output, in the first state that lets the input through. */
    public static List<ArcState> allOf(Cell cell) {
        int inputs = cell.sinkCount();
        BoolExpr function = cell.slotCount() == inputs + 1 ? cell.pin(inputs).function() : null;
        if (function == null
                || cell.kind() != Cell.Kind.COMBINATIONAL
                || inputs > MOST_INPUTS
                || cell.pin(inputs).threeState() != null) {
            return List.of();
        }
        List<ArcState> arcs = new ArrayList<>();
        for (int slot = 0; slot < inputs; slot++) {
            String input = cell.pin(slot).name();
            for (int state = 0; state < 1 << inputs; state++) {
                Set<String> high = high(cell, state & ~(1 << slot));
                boolean atZero = function.holds(high::contains);
                if (atZero != function.holds(name -> name.equals(input) || high.contains(name))) {
                    arcs.add(new ArcState(cell, input, cell.pin(inputs).name(), RISE, atZero, high));
                    arcs.add(new ArcState(cell, input, cell.pin(inputs).name(), FALL, atZero, high));
                    break;
                }
            }
        }
        return arcs;
    }

    private static Set<String> high(Cell cell, int state) {
        return IntStream.range(0, cell.sinkCount())
                .filter(slot -> (state >> slot & 1) != 0)
                .mapToObj(slot -> cell.pin(slot).name())
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Whether the cell can be one stage, whose current a DC run shows. */
    public static boolean isInverting(Cell cell) {
        return !allOf(cell).isEmpty()
                && !cell.arcs().isEmpty()
                && cell.arcs().stream().allMatch(arc -> arc.sense() == Arc.Sense.NEGATIVE);
    }

    /** Throws an {@link InputException} unless the library has the cell, and it {@link #isInverting}. */
    public static Cell cell(Library library, String name) {
        Cell cell = Fixture.named(library, name);
        if (!isInverting(cell)) {
            throw new InputException(
                    Refusal.BAD_USAGE, name + " is no inverting gate, and takes an inverter's currents. Leave it out.");
        }
        return cell;
    }

    Currents.Key key() {
        return new Currents.Key(cell.name(), input, output, edge);
    }

    /** An instance's nodes by pin, with the side inputs on the rails. */
    public Map<String, String> nodes(String inputNode, String outputNode) {
        Map<String, String> nodes = new HashMap<>();
        cell.pinNames().forEach(pin -> nodes.put(pin, highSides.contains(pin) ? Subcircuit.SUPPLY : "0"));
        nodes.put(input, inputNode);
        nodes.put(output, outputNode);
        return nodes;
    }

    @Override
    public String toString() {
        return cell.name() + ", " + output + (edge == RISE ? " rising" : " falling") + " from " + input;
    }
}
