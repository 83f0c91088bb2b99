package dev.slackline.engines.refinement;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.TruthTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pins at which the assigned values allow a hazard, static or dynamic, under some completion and some delays.
 * An input changes once at most. An instance holds the fan-in of the pins that it was made for, so it serves for any
 * values until the netlist changes.
 */
public final class Pulses {
    private final Refinement refinement;
    private final Timer timer;
    private final Netlist netlist;
    /** Each pin after its causes, but for those that close a loop. */
    private final IntArrayList order = new IntArrayList();

    private final BitSet cone = new BitSet();
    private final IntArrayList causes = new IntArrayList();
    private boolean hasLoop;

    public Pulses(Refinement refinement, int... pins) {
        this.refinement = refinement;
        timer = refinement.timer();
        netlist = timer.design().netlist();
        BitSet entered = new BitSet();
        IntArrayList stack = new IntArrayList(pins);
        while (!stack.isEmpty()) {
            int pin = stack.popInt();
            if (pin < 0) {
                order.add(~pin);
                cone.set(~pin);
            } else if (entered.get(pin)) {
                hasLoop |= !cone.get(pin);
            } else {
                entered.set(pin);
                stack.push(~pin);
                stack.addAll(causesOf(pin));
            }
        }
    }

    /** By pin, for the values as of the last {@link Refinement#settle}. */
    public BitSet find() {
        // A loop may ring by itself, so every pin starts flagged, and is cleared only for a reason.
        BitSet pulsing = (BitSet) cone.clone();
        boolean cleared;
        do {
            cleared = false;
            for (int index = 0; index < order.size(); index++) {
                int pin = order.getInt(index);
                if (pulsing.get(pin) && !mayPulse(pin, pulsing)) {
                    pulsing.clear(pin);
                    cleared = true;
                }
            }
        } while (cleared && hasLoop);
        return pulsing;
    }

    /** Valid until the next call. Arcs that the timer has cut or disabled count too, since they carry values all the same. */
    private IntArrayList causesOf(int pin) {
        causes.clear();
        int net = netlist.net(pin);
        if (timer.constraints().caseValues.has(pin)) {
            return causes;
        }
        if (!netlist.isDriver(pin)) {
            int driver = net == NONE || timer.design().ties().has(net) ? NONE : netlist.firstDriver(net);
            for (; driver != NONE; driver = netlist.next(driver)) {
                causes.add(driver);
            }
            return causes;
        }
        int first = pin - netlist.slot(pin);
        Cell cell = netlist.cell(netlist.instance(pin));
        for (int slot = 0; cell.kind() != Cell.Kind.PORT && slot < cell.sinkCount(); slot++) {
            if (!isClocked(cell) || startsArc(cell, slot)) {
                causes.add(first + slot);
            }
        }
        return causes;
    }

    /** Whether the cell keeps what its data or enable does between clock edges from its output. */
    private static boolean isClocked(Cell cell) {
        return cell.kind() == Cell.Kind.FLIP_FLOP || cell.kind() == Cell.Kind.CLOCK_GATE;
    }

    /** True of a clock, a set and a clear. */
    private static boolean startsArc(Cell cell, int slot) {
        for (Arc arc : cell.arcs()) {
            if (!arc.type().isCheck() && arc.from().equals(cell.pin(slot).name())) {
                return true;
            }
        }
        return false;
    }

    private boolean mayPulse(int pin, BitSet pulsing) {
        IntArrayList from = causesOf(pin);
        if (from.isEmpty()) {
            return false;
        }
        if (!netlist.isDriver(pin)) {
            return from.size() == 1 ? pulsing.get(from.getInt(0)) : changes(from, pulsing) > 0;
        }
        int slot = netlist.slot(pin);
        CellModel model = timer.topology().model(netlist.instance(pin));
        if (isClocked(model.cell()) || model.cell().kind() == Cell.Kind.LATCH) {
            return changes(from, pulsing) > 1;
        }
        TruthTable function = model.function(slot);
        HazardRule.Inputs inputs = function == null ? null : inputs(function, pin - slot, pulsing);
        if (function == null || inputs == null || mayFloat(model.floatsWhen(slot), pin - slot, pulsing)) {
            return changes(from, pulsing) > 0;
        }
        return refinement.hazards(function).mayPulse(inputs);
    }

    private boolean mayFloat(@Nullable TruthTable floats, int first, BitSet pulsing) {
        if (floats == null) {
            return false;
        }
        HazardRule.Inputs inputs = inputs(floats, first, pulsing);
        return inputs == null || floats.evaluate(inputs.low() | inputs.high(), inputs.high()) != 0;
    }

    /** How often the pins may change between them, where a pulse counts as twice. */
    private int changes(IntArrayList pins, BitSet pulsing) {
        int changes = 0;
        for (int index = 0; index < pins.size(); index++) {
            int pin = pins.getInt(index);
            changes += pulsing.get(pin) ? 2 : canEnd(pin, 0) || canEnd(pin, 1) ? 1 : 0;
        }
        return changes;
    }

    /** Whether the pin can make the edge that ends at a value. */
    private boolean canEnd(int pin, int value) {
        return refinement.value(pin, 0) != value && refinement.value(pin, 1) != 1 - value;
    }

    /** Null for a function that is too wide, or that has a state. */
    private HazardRule.@Nullable Inputs inputs(TruthTable function, int first, BitSet pulsing) {
        if (function.size() > HazardRule.MOST_VARIABLES) {
            return null;
        }
        int ones = 0;
        int rising = 0;
        int falling = 0;
        int pulses = 0;
        for (int variable = 0; variable < function.size(); variable++) {
            if (function.slot(variable) < 0) {
                return null;
            }
            int pin = first + function.slot(variable);
            ones |= refinement.value(pin, 0) == 1 ? 1 << variable : 0;
            rising |= canEnd(pin, 1) ? 1 << variable : 0;
            falling |= canEnd(pin, 0) ? 1 << variable : 0;
            pulses |= pulsing.get(pin) ? 1 << variable : 0;
        }
        int steady = ((1 << function.size()) - 1) & ~(rising | falling | pulses);
        return new HazardRule.Inputs(steady & ~ones, steady & ones, rising, falling, pulses);
    }
}
