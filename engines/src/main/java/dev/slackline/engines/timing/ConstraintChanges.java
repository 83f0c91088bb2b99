package dev.slackline.engines.timing;

import static dev.slackline.engines.design.Netlist.NONE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.GlobalConstraints;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.graph.Topology;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The one place that says what each constraint, die and given wire or delay can affect. */
final class ConstraintChanges {
    private final Netlist netlist;
    private final Topology topology;
    private GlobalConstraints global;
    private boolean any = true;
    private boolean clocks = true;
    private boolean exceptions;

    ConstraintChanges(Design design, Constraints constraints, Topology topology) {
        this.netlist = design.netlist();
        this.topology = topology;

        design.parasitics().addListener(topology::touchNet);
        design.givenDelays().byInstance.addListener(topology::touch);
        design.givenDelays().bySink.addListener(sink -> topology.touch(netlist.instance(sink)));
        design.dies().addListeners(this::dieChange, topology::touchAll);
        constraints.netLoad.addListener(topology::touchNet);
        global = constraints.global();
        constraints.addGlobalListener(() -> globalChange(constraints.global()));
        constraints.exceptions.addListener((before, after) -> {
            exceptionChange(before);
            exceptionChange(after);
        });
        // A clock's tags name the pin with its latency or uncertainty, so those reach as far as the clock does.
        listen(
                id -> clocksChange(),
                constraints.clocks,
                constraints.propagatedClocks,
                constraints.clockLatency,
                constraints.clockSourceLatency,
                constraints.clockTransition,
                constraints.clockUncertainty,
                constraints.clockGatingMargins,
                constraints.clockMaxBorrow,
                constraints.pinLatency,
                constraints.pinUncertainty);
        listen(
                pin -> instanceChange(netlist.instance(pin)),
                constraints.inputDelays,
                constraints.outputDelays,
                constraints.pinLatency,
                constraints.pinUncertainty,
                constraints.inputTransition,
                constraints.drivingCells,
                constraints.driveResistance,
                constraints.pinLoad,
                constraints.portWireLoad,
                constraints.caseValues,
                constraints.disabledPins,
                constraints.clockSenses,
                constraints.pinGatingMargins,
                constraints.ungatedPins,
                constraints.pinMaxBorrow);
        listen(this::instanceChange, constraints.disabledArcs, constraints.instanceDerates);
    }

    private static void listen(IntConsumer listener, Annotation<?>... annotations) {
        for (Annotation<?> annotation : annotations) {
            annotation.addListener(listener);
        }
    }

    boolean any() {
        return any;
    }

    /** Whether a constraint changed that may bear on any arrival. */
    boolean clocksChanged() {
        return clocks;
    }

    boolean exceptionsChanged() {
        return exceptions;
    }

    void clear() {
        any = false;
        clocks = false;
        exceptions = false;
    }

    private void globalChange(GlobalConstraints after) {
        if (!Objects.equals(global.wireLoad(), after.wireLoad())
                || !global.cellDisabledArcs().equals(after.cellDisabledArcs())) {
            topology.touchAll();
        }
        global = after;
        clocksChange();
    }

    private void clocksChange() {
        any = true;
        clocks = true;
    }

    private void instanceChange(int instance) {
        any = true;
        topology.touchWithNets(instance);
    }

    /** Loads and slews stay as they are, so no wire is worked out again. */
    private void dieChange(int instance) {
        for (int pin = netlist.firstPin(instance); pin < netlist.endPin(instance); pin++) {
            if (!netlist.isDriver(pin)) {
                topology.touchSink(pin);
            } else if (netlist.net(pin) != NONE) {
                for (int sink = netlist.firstSink(netlist.net(pin)); sink != NONE; sink = netlist.next(sink)) {
                    topology.touchSink(sink);
                }
            }
        }
    }

    private void exceptionChange(@Nullable PathException exception) {
        any = true;
        exceptions = true;
        for (PathException.Points points : exception == null ? List.<PathException.Points>of() : exception.points()) {
            points.pins().forEach(pin -> topology.touch(netlist.instance(pin)));
            points.nets().forEach(net -> {
                for (int driver = netlist.firstDriver(net); driver != NONE; driver = netlist.next(driver)) {
                    topology.touch(netlist.instance(driver));
                }
            });
        }
    }
}
