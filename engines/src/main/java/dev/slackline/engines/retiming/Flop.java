package dev.slackline.engines.retiming;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.BoolExpr;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The slots of a plain edge-triggered D flip-flop.
 *
 * @param plain the output that repeats the data, and {@code inverted} the other, or {@link Netlist#NONE}
 */
record Flop(int data, int clock, int plain, int inverted, boolean falling) {
    static Optional<Flop> of(Cell cell) {
        List<Arc> launches =
                cell.arcs().stream().filter(arc -> arc.type().launches()).toList();
        if (cell.kind() != Cell.Kind.FLIP_FLOP
                || cell.sinkCount() != 2
                || launches.stream()
                                .map(arc -> arc.from() + " " + arc.type())
                                .distinct()
                                .count()
                        != 1
                || cell.behaviour().storage().size() != 1
                || isAsynchronous(cell)) {
            return Optional.empty();
        }
        int clock = cell.sinkSlot(launches.get(0).from());
        Behaviour.Storage storage = cell.behaviour().storage().get(0);
        if (clock < 0
                || !storage.next()
                        .equals(new BoolExpr.Variable(cell.pin(1 - clock).name()))) {
            return Optional.empty();
        }
        int[] outputs = {NONE, NONE};
        for (int slot = cell.sinkCount(); slot < cell.slotCount(); slot++) {
            int polarity = polarity(storage, cell.pin(slot));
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
    private static int polarity(Behaviour.Storage storage, CellPin output) {
        BoolExpr state = new BoolExpr.Variable(storage.state());
        return state.equals(output.function()) ? 0 : new BoolExpr.Not(state).equals(output.function()) ? 1 : NONE;
    }

    static boolean isAsynchronous(Cell cell) {
        return cell.arcs().stream().anyMatch(arc -> arc.type() == Arc.Type.CLEAR || arc.type() == Arc.Type.PRESET)
                || cell.behaviour().storage().stream()
                        .flatMap(bit -> Stream.of(bit.clear(), bit.preset()))
                        .anyMatch(force -> !force.equals(new BoolExpr.Constant(false)));
    }

    int output(boolean invert) {
        return invert ? inverted : plain;
    }
}
