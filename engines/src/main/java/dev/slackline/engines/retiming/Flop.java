package dev.slackline.engines.retiming;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import java.util.List;
import java.util.Optional;
import static dev.slackline.engines.design.Netlist.NONE;

/**
 * The slots of a plain edge-triggered D flip-flop.
 *
 * @param plain the output that repeats the data, and {@code inverted} the other, or {@link Netlist#NONE}
 */
record Flop(int data, int clock, int plain, int inverted, boolean falling) {
    static Optional<Flop> of(Cell cell) {
        List<Arc> launches = cell.arcs().stream().filter(arc -> arc.type().launches()).toList();
        if (cell.kind() != Cell.Kind.FLIP_FLOP
                || cell.sinkCount() != 2
                || launches.stream().map(arc -> arc.from() + " " + arc.type()).distinct().count() != 1
                || isAsynchronous(cell)) {
            return Optional.empty();
        }
        int clock = cell.sinkSlot(launches.get(0).from());
        int[] outputs = {NONE, NONE};
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            int polarity = clock < 0 ? NONE : polarity(cell, cell.pin(1 - clock), cell.pin(slot));
            if (polarity == NONE || outputs[polarity] != NONE || cell.pin(slot).threeState() != null) {
                return Optional.empty();
            }
            outputs[polarity] = slot;
        }
        boolean falling = launches.get(0).type() == Arc.Type.FALLING_EDGE;
        return outputs[0] == NONE
                ? Optional.empty()
                : Optional.of(new Flop(1 - clock, clock, outputs[0], outputs[1], falling));
    }

    /** 0 for an output that repeats the data, 1 for one that inverts it, and otherwise none. */
    private static int polarity(Cell cell, CellPin data, CellPin output) {
        return output.function() instanceof BoolExpr.Variable v ? (v.name().endsWith("N") ? 1 : 0) : NONE;
    }

    static boolean isAsynchronous(Cell cell) {
        return cell.arcs().stream().anyMatch(arc -> arc.type() == Arc.Type.CLEAR || arc.type() == Arc.Type.PRESET);
    }

    int output(boolean invert) {
        return invert ? inverted : plain;
    }
}
