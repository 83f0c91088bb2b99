package dev.slackline.engines.weighting;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.moves.Trials;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;

/** Learns which cells must stay for hold to be met, from the passes that broke it. */
final class HoldGuard {
    private final Trials trials;
    private final Netlist netlist;
    private final IntArrayList locked = new IntArrayList();

    HoldGuard(Trials trials) {
        this.trials = trials;
        netlist = trials.design().netlist();
    }

    /** Locks the cells on the nets of the failing paths to these endpoints. Returns false if there is none left to lock. */
    boolean learnFrom(IntList endpoints) {
        int before = locked.size();
        IntArrayList pins = new IntArrayList();
        CriticalCells.forEachPinBefore(trials.timer(), endpoints, EARLY, 0, (pin, slack) -> {
            if (netlist.isDriver(pin) && netlist.net(pin) != NONE) {
                netlist.pinsOf(netlist.net(pin), pins);
                pins.forEach(other -> lock(netlist.instance(other)));
            }
        });
        // The data paths were still, so the cause is skew, from other registers that moved on the same clock nets.
        boolean skewed = locked.size() == before;
        for (int instance = 0; skewed && instance < netlist.instanceLimit(); instance++) {
            if (trials.sites().isMovable(instance)
                    && netlist.cell(instance).kind().isRegister()) {
                lock(instance);
            }
        }
        return locked.size() > before;
    }

    void release() {
        locked.forEach(cell -> trials.sites().lock(cell, false));
    }

    private void lock(int instance) {
        if (trials.sites().isMovable(instance)) {
            trials.sites().lock(instance, true);
            locked.add(instance);
        }
    }
}
