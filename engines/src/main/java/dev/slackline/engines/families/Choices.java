package dev.slackline.engines.families;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.Placement;
import dev.slackline.engines.layout.Macro;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.timing.Timer;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The cells that each instance may become. An instance may always stay as it is, even if its cell is {@code dont_use}. */
public final class Choices {
    private final Timer timer;
    private final Netlist netlist;
    private final Placement placement;
    private final Families families;
    private final Set<String> banned;
    private final boolean anyName;

    private final IdentityHashMap<Cell, List<Cell>> unplaced = new IdentityHashMap<>();
    private final IdentityHashMap<Cell, List<Cell>> placed = new IdentityHashMap<>();

    /**
     * Takes a timer that is up to date.
     *
     * @param banned cells not to use, beside those that the library or the SDC names
     * @param anyName see {@link Families#substitutes}
     */
    public Choices(Timer timer, Set<String> banned, boolean anyName) {
        this.timer = timer;
        this.banned = banned;
        this.anyName = anyName;
        netlist = timer.design().netlist();
        placement = timer.design().placement();
        families = new Families(timer);
    }

    public Families families() {
        return families;
    }

    /** By name, with its present cell. That is the only one for a port, a fixed or {@code dont_touch} cell, a clock's, or one with SDF delays. */
    public List<Cell> of(int instance) {
        Cell present = netlist.cell(instance);
        if (netlist.isPort(instance) || isHeld(instance)) {
            return List.of(present);
        }
        Macro outline = placement.isPlaced(instance) ? placement.macro(instance) : null;
        return (outline == null ? unplaced : placed)
                .computeIfAbsent(
                        present,
                        cell -> families.substitutes(cell, anyName).stream()
                                .filter(other -> other.equals(cell)
                                        || (isUsable(other) && (outline == null || fitsTheRow(other, outline))))
                                .toList());
    }

    private boolean isUsable(Cell cell) {
        return timer.constraints().mayUse(cell) && !banned.contains(cell.name());
    }

    private boolean fitsTheRow(Cell cell, Macro present) {
        Macro macro = placement.technology().macros().get(cell.name());
        return macro != null && macro.height() == present.height();
    }

    private boolean isHeld(int instance) {

        // SDF is for the present cell alone. Against it, tables that are merely kinder would pass for a gain.
        boolean held = timer.constraints().dontTouch.has(instance)
                || timer.design().givenDelays().byInstance.has(instance)
                || placement.isFixed(instance);
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance) && !held; pin++) {
            if (netlist.isDriver(pin)) {

                held = timer.propagation().signals().carriesClock(pin)
                        || timer.wires().isShared(timer.topology().graph().vertex(pin));
            }
        }
        return held;
    }
}
