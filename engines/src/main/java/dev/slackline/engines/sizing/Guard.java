package dev.slackline.engines.sizing;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Corners;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.moves.BrokenRules;
import dev.slackline.engines.moves.HoldFloor;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.report.CriticalCells;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What sizing may not break, measured from one state: no new hold, slew or capacitance violation, and none made worse. */
final class Guard {

    private final Corners corners;
    private final @Nullable String corner;
    private final Netlist netlist;
    private final HoldFloor holds;
    private final BrokenRules broken;

    /** Takes the one corner that counts, if not all do. */
    Guard(Analysis analysis, @Nullable String corner) {
        this.corner = corner;
        corners = analysis.corners();
        netlist = analysis.design().netlist();
        holds = new HoldFloor(corners.slacks(corner));
        broken = BrokenRules.anywhere(corners.timers(corner));
    }

    /** Looks at every hold check, and at the rules on the nets of some instances and of the gates after them. */
    boolean holdsNear(int[] instances) {
        if (!holds.broken(corners.slacks(corner)).isEmpty()) {
            return false;
        }
        IdSet pins = new IdSet();
        for (int instance : instances) {
            netlist.pins(instance).forEach(pin -> addNet(pin, pins));
        }
        IntList near = new IntArrayList();
        for (int index = 0; index < pins.size(); index++) {
            int pin = pins.get(index);
            near.add(pin);
            netlist.pins(netlist.instance(pin))
                    .filter(other -> netlist.isDriver(other) && !netlist.isDriver(pin))
                    .forEach(near::add);
        }
        return newlyBroken(BrokenRules.at(counted(corners.timersForSlacks()), near))
                .isEmpty();
    }

    /** A register's clock net may have thousands of pins, and the full check has those. */
    private void addNet(int pin, IdSet pins) {
        int net = netlist.net(pin);
        if (net != NONE && !(netlist.cell(netlist.instance(pin)).kind().isRegister() && !netlist.isDriver(pin))) {
            IntList all = new IntArrayList();
            netlist.pinsOf(net, all);
            all.forEach(pins::add);
        }
    }

    private List<Timer> counted(List<Timer> all) {
        return corner == null ? all : List.of(all.get(corners.names().indexOf(corner)));
    }

    private IntList newlyBroken(BrokenRules now) {
        IntList pins = new IntArrayList();
        now.forEachWorseThan(broken, (pin, loss) -> pins.add(pin));
        return pins;
    }

    /** The pins at which something is broken, or that are on the way to a broken hold check. Empty if all is well. */
    IntList faults() {
        IntList pins = newlyBroken(BrokenRules.anywhere(counted(corners.timers(null))));
        IntList endpoints = holds.broken(corners.slacks(corner));
        pins.addAll(endpoints);
        for (Timer timer : endpoints.isEmpty() ? List.<Timer>of() : corners.timers(corner)) {
            CriticalCells.forEachPinBefore(timer, endpoints, EARLY, 0, (pin, slack) -> pins.add(pin));
        }
        return pins;
    }
}
