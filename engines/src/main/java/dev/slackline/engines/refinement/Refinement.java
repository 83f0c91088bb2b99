package dev.slackline.engines.refinement;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.CellModel;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.graph.TruthTable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/**
 * Makes a timer refine its windows by two-frame logic values. Assignments are annotations of the design, so they undo
 * through its journal and die with their pins. Call {@link #settle} after any edit and before the timer's next update.
 */
public final class Refinement {
    private final Timer timer;
    private final Netlist netlist;
    private final Annotation<TwoFrames> assignments;
    private final List<Implication> frames;
    private final WindowRule rule;
    private final IdentityHashMap<CellModel, List<CellLogic>> logic = new IdentityHashMap<>();
    private final IdentityHashMap<TruthTable, HazardRule> hazards = new IdentityHashMap<>();
    private final IdSet touched = new IdSet();
    /** Both frames of each pin, as the timer last heard of them. */
    private byte[] timed = new byte[0];

    /** Takes the assignments, which several timers of one design may share. */
    public Refinement(Timer timer, Annotation<TwoFrames> assignments) {
        this.timer = timer;
        this.netlist = timer.design().netlist();
        this.assignments = assignments;
        Function<CellModel, List<CellLogic>> logicOf = model -> logic.computeIfAbsent(model, CellLogic::of);
        frames = List.of(
                new Implication(0, timer, assignments, logicOf, touched),
                new Implication(1, timer, assignments, logicOf, touched));
        frames.forEach(this::connect);
        rule = new WindowRule(timer, frames.get(0), frames.get(1));
        setActive(true);
    }

    /** While it is not, the timer is static, and {@link #settle} need not be called. */
    public void setActive(boolean active) {
        timer.refineWith(active ? rule : null);
    }

    /** The pins that have been given a value, rising. */
    public int[] assignedPins() {
        return assignments.ids();
    }

    private void connect(Implication frame) {
        for (int instance = 0; instance < netlist.instanceLimit(); instance++) {
            if (netlist.hasInstance(instance)) {
                frame.instanceAdded(instance);
            }
        }
        assignments.addListener(frame::assignmentChanged);
        timer.constraints().caseValues.addListener(pin -> {
            frame.withdraw(pin);
            frame.cellChanged(netlist.instance(pin));
            if (netlist.net(pin) != NONE) {
                frame.netChanged(pin, netlist.net(pin));
            }
        });
        timer.design().ties().addListener(net -> {
            for (int sink = netlist.firstSink(net); sink != NONE; sink = netlist.next(sink)) {
                frame.netChanged(sink, net);
            }
        });
        netlist.addListener(new NetlistListener() {
            @Override
            public void instanceAdded(int instance) {
                frame.instanceAdded(instance);
            }

            @Override
            public void cellReplaced(int instance, Cell oldCell) {
                frame.cellChanged(instance);
            }

            @Override
            public void pinConnected(int pin, int net) {
                frame.netChanged(pin, net);
            }

            @Override
            public void pinDisconnected(int pin, int net) {
                frame.netChanged(pin, net);
            }
        });
    }

    /** Adds to a pin's assignment. After a {@code logic_conflict} the caller must undo the journal. */
    public void assign(int pin, TwoFrames value) {
        settle();
        checkFit(pin, value(pin), value);
        assignUnchecked(pin, value);
        settle();
    }

    /** Replaces a pin's assignment by what is known of it and a value. The caller must {@link #settle}. */
    void reassign(int pin, TwoFrames known, TwoFrames value) {
        checkFit(pin, known, value);
        assignments.set(pin, known.with(value));
    }

    private void checkFit(int pin, TwoFrames known, TwoFrames value) {
        for (int frame = 0; frame < 2; frame++) {
            if (value.in(frame) + known.in(frame) == 1) {
                throw conflict(netlist.pinName(pin) + " is already " + known + ", so it cannot be " + value + ".");
            }
        }
    }

    /** For a value that is known to fit the design as it will be at the next {@link #settle}. */
    public void assignUnchecked(int pin, TwoFrames value) {
        assignments.set(pin, assignments.getOr(pin, TwoFrames.UNKNOWN).with(value));
    }

    public void unassign(int pin) {
        assignments.set(pin, null);
    }

    /** As of the last {@link #settle}. */
    public TwoFrames value(int pin) {
        return new TwoFrames(frames.get(0).value(pin), frames.get(1).value(pin));
    }

    /**
     * Draws every implication, and tells the timer of the values that changed.
     *
     * @throws InputException with the code {@code logic_conflict}; undoing the edit cures it
     */
    public void settle() {
        for (int frame = 0; frame < 2; frame++) {
            int pin = frames.get(frame).settle();
            if (pin != NONE) {
                throw conflict("The values contradict each other at " + netlist.pinName(pin) + " in the "
                        + (frame == 0 ? "first" : "second") + " frame.");
            }
        }
        tellTimer();
    }

    /** As {@link #settle}, for a search, to which a conflict is routine. Returns false at one. */
    public boolean trySettle() {
        boolean consistent = frames.get(0).settle() == NONE && frames.get(1).settle() == NONE;
        if (consistent) {
            tellTimer();
        }
        return consistent;
    }

    /** One frame of {@link #value}. */
    public int value(int pin, int frame) {
        return frames.get(frame).value(pin);
    }

    Timer timer() {
        return timer;
    }

    HazardRule hazards(TruthTable function) {
        return hazards.computeIfAbsent(function, HazardRule::new);
    }

    private void tellTimer() {
        timed = Columns.fit(timed, netlist.pinLimit());
        while (!touched.isEmpty()) {
            int pin = touched.pop();
            byte both = (byte) (frames.get(0).value(pin) << 2 | frames.get(1).value(pin));
            if (netlist.hasPin(pin) && timed[pin] != both) {
                timed[pin] = both;
                timer.topology().touchOutputs(netlist.instance(pin));
            }
        }
    }

    private static InputException conflict(String message) {
        return new InputException(Refusal.LOGIC_CONFLICT, message + " Roll back or unassign an earlier value first.");
    }
}
