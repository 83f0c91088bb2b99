package dev.slackline.engines.constraints;

import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.library.Cell;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every constraint of a design. A constraint dies with the object that it names and returns if the deletion is undone.
 *
 * <p>On an inout pin, what concerns the signal coming in (input delay, slew, drive, a clock's source) is kept on the
 * driver half, what concerns it going out (output delay, load) on the sink half, and the rest on both.
 */
public final class Constraints {
    private static final int ONLY = 0;

/** The keys of {@link #defaultActivity}. */
public static final int INPUTS = 0;

public static final int EVERY_NET = 1;

    /** By clock id, as are the fields down to {@link #clockLimits}. The lanes' edges are the clock's. */
    public final Annotation<Clock> clocks;

    public final Annotation<Boolean> propagatedClocks;
    public final Annotation<LaneValues> clockLatency;
    public final Annotation<LaneValues> clockSourceLatency;
    public final Annotation<LaneValues> clockTransition;
    /** Late is setup and early is hold. */
    public final Annotation<LaneValues> clockUncertainty;

    public final Annotation<LaneValues> clockGatingMargins;
    public final Annotation<Double> clockMaxBorrow;
    public final Annotation<Limits> clockLimits;

    /** By pin, as are the fields down to {@link #pinLimits}. */
    public final Annotation<List<PortDelay>> inputDelays;

    public final Annotation<List<PortDelay>> outputDelays;
    public final Annotation<LaneValues> inputTransition;
    public final Annotation<List<DrivingCell>> drivingCells;
    public final Annotation<LaneValues> driveResistance;
    /** {@code set_load} on a port. */
    public final Annotation<LaneValues> pinLoad;
    /** {@code set_load -wire_load} on a port. */
    public final Annotation<LaneValues> portWireLoad;

    public final Annotation<Boolean> caseValues;
    /** No path passes these pins. */
    public final Annotation<Boolean> disabledPins;

    public final Annotation<List<ClockSense>> clockSenses;
    /** An ideal clock's network latency from this pin on. */
    public final Annotation<LaneValues> pinLatency;
    /** The uncertainty of the clocks that pass this pin. */
    public final Annotation<LaneValues> pinUncertainty;

    public final Annotation<LaneValues> pinGatingMargins;
    /** {@code set_disable_clock_gating_check}, on the enable pin. */
    public final Annotation<Boolean> ungatedPins;
    /** On a latch's data pin. */
    public final Annotation<Double> pinMaxBorrow;

    public final Annotation<Limits> pinLimits;

    /** By net: {@code set_load}, which takes the place of the net's wire. */
    public final Annotation<LaneValues> netLoad;
    /** By instance, like {@link #instanceDerates}. */
    public final Annotation<List<DisabledArcs>> disabledArcs;

    public final Annotation<Derates> instanceDerates;

    /** By position in {@link GlobalConstraints#clockGroups}. Timing does not depend on them. */
    public final Annotation<ClockGroupLabel> clockGroupLabels;

    /** For optimisers: the instances that keep their cell and their connections. */
    public final Annotation<Boolean> dontTouch;

    /** And the nets that keep their pins. */
    public final Annotation<Boolean> dontTouchNets;

    private final Annotation<Map<String, Boolean>> dontUse;

    /** For power, by driver pin. */
public final Annotation<Toggling> pinActivity;

/** For power, where nothing else tells: under {@link #INPUTS} and {@link #EVERY_NET}. */
public final Annotation<Toggling> defaultActivity;

public final Exceptions exceptions;

    private final Annotation<GlobalConstraints> global;

    public Constraints(Design design) {
        dontTouch = design.onInstances();
        dontTouchNets = design.onNets();
        dontUse = new Annotation<>(design.journal());
        Journal journal = design.journal();
        clocks = new Annotation<>(journal);
        propagatedClocks = new Annotation<>(journal);
        clockLatency = new Annotation<>(journal);
        clockSourceLatency = new Annotation<>(journal);
        clockTransition = new Annotation<>(journal);
        clockUncertainty = new Annotation<>(journal);
        clockGatingMargins = new Annotation<>(journal);
        clockMaxBorrow = new Annotation<>(journal);
        clockLimits = new Annotation<>(journal);
        inputDelays = design.onPins();
        outputDelays = design.onPins();
        inputTransition = design.onPins();
        drivingCells = design.onPins();
        driveResistance = design.onPins();
        pinLoad = design.onPins();
        portWireLoad = design.onPins();
        caseValues = design.onPins();
        disabledPins = design.onPins();
        clockSenses = design.onPins();
        pinLatency = design.onPins();
        pinUncertainty = design.onPins();
        pinGatingMargins = design.onPins();
        ungatedPins = design.onPins();
        pinMaxBorrow = design.onPins();
        pinLimits = design.onPins();
        netLoad = design.onNets();
        disabledArcs = design.onInstances();
        instanceDerates = design.onInstances();
        clockGroupLabels = new Annotation<>(journal);
        pinActivity = design.onPins();
defaultActivity = new Annotation<>(journal);
exceptions = new Exceptions(design);
        global = new Annotation<>(journal);
        design.netlist().addDependent(new ClockSources(design.netlist(), clocks));
    }

    public GlobalConstraints global() {
        return global.getOr(ONLY, GlobalConstraints.EMPTY);
    }

    public void setGlobal(GlobalConstraints value) {
        global.set(ONLY, value);
    }

    public void addGlobalListener(Runnable listener) {
        global.addListener(id -> listener.run());
    }

    /** By the library cell's name, where the SDC has said so. That overrides the library. */
    public Map<String, Boolean> dontUse() {
        return dontUse.getOr(0, Map.of());
    }

    public void setDontUse(Map<String, Boolean> cells) {
        dontUse.set(0, cells);
    }

    /** Whether an optimiser may bring the cell into the design. */
    public boolean mayUse(Cell cell) {
        return !dontUse().getOrDefault(cell.name(), cell.traits().dontUse());
    }

    public @Nullable Toggling inputActivity() {
return defaultActivity.get(INPUTS);
}

public @Nullable Toggling globalActivity() {
return defaultActivity.get(EVERY_NET);
}

public @Nullable Clock findClock(String name) {
        return clocks.values().stream()
                .filter(clock -> clock.name().equals(name))
                .findFirst()
                .orElse(null);
    }
}
