package dev.slackline.engines.library;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A library cell, a black box, or the stand-in for a port.
 *
 * <p>Each pin has a <em>slot</em>: sinks first, then drivers, each sorted by name. So cells with the same pins have the
 * same slots, whatever order their libraries list them in. An inout pin has two, one of each kind.
 */
public final class Cell {
    /** What a cell does with time. */
    public enum Kind {
        COMBINATIONAL,
        FLIP_FLOP,
        LATCH,
        CLOCK_GATE,
        BLACK_BOX,
        PORT;

        public boolean isRegister() {
            return this == FLIP_FLOP || this == LATCH;
        }
    }

    /**
     * What a netlist may connect to.
     *
     * @param signals each pin or bus, in the library's order, with the names of its bits from left to right
     * @param power the power and ground pins, which carry no timing
     */
    public record Terminals(Map<String, List<String>> signals, Set<String> power) {
        public static Terminals scalar(List<CellPin> pins) {
            Map<String, List<String>> signals = new LinkedHashMap<>();
            pins.forEach(pin -> signals.put(pin.name(), List.of(pin.name())));
            return new Terminals(signals, Set.of());
        }
    }

    /** The name of a cell's library, and that library's nominal supply in V and temperature in °C, or NaN. */
    public record Origin(String library, double supply, double temperature) {
        public static final Origin UNKNOWN = new Origin("", Double.NaN, Double.NaN);
    }

    /** Facts of a cell beside its pins and arcs. */
    public record Traits(Kind kind, double area, boolean dontUse, Thresholds rise, Thresholds fall, Origin origin) {
        public static Traits of(Kind kind) {
            return new Traits(kind, 0, false, Thresholds.DEFAULT, Thresholds.DEFAULT, Origin.UNKNOWN);
        }
    }

    private final String name;
    private final Traits traits;
    private final Terminals terminals;
    private final List<Arc> arcs;
    private final Behaviour behaviour;
    private final CellPower power;
    private final CellPin[] slots;
    private final int sinkCount;
    private final Object2IntOpenHashMap<String> sinkSlots = new Object2IntOpenHashMap<>(4);
    private final Object2IntOpenHashMap<String> driverSlots = new Object2IntOpenHashMap<>(2);

    /** A cell that remembers nothing and has no power data. */
    public Cell(String name, Traits traits, List<CellPin> pins, Terminals terminals, List<Arc> arcs) {
        this(name, traits, pins, terminals, arcs, Behaviour.NONE, CellPower.NONE);
    }

    /** Every arc must name two of the pins. */
    public Cell(
            String name,
            Traits traits,
            List<CellPin> pins,
            Terminals terminals,
            List<Arc> arcs,
            Behaviour behaviour,
            CellPower power) {
        this.behaviour = behaviour;
        this.power = power;
        this.name = name;
        this.traits = traits;
        this.terminals = terminals;
        this.arcs = List.copyOf(arcs);
        List<CellPin> sorted =
                pins.stream().sorted(Comparator.comparing(CellPin::name)).toList();
        List<CellPin> order = new ArrayList<>();
        for (CellPin pin : sorted) {
            if (pin.direction() != Direction.OUTPUT) {
                sinkSlots.put(pin.name(), order.size());
                order.add(pin);
            }
        }
        sinkCount = order.size();
        for (CellPin pin : sorted) {
            if (pin.direction() == Direction.OUTPUT || pin.direction() == Direction.INOUT) {
                driverSlots.put(pin.name(), order.size());
                order.add(pin);
            }
        }
        slots = order.toArray(CellPin[]::new);
    }

    public static Cell blackBox(String name, List<CellPin> pins, Terminals terminals) {
        return new Cell(name, Traits.of(Kind.BLACK_BOX), pins, terminals, List.of());
    }

    public String name() {
        return name;
    }

    public Traits traits() {
        return traits;
    }

    public Kind kind() {
        return traits.kind();
    }

    public Terminals terminals() {
        return terminals;
    }

    public List<Arc> arcs() {
        return arcs;
    }

    public Behaviour behaviour() {
        return behaviour;
    }

    public CellPower power() {
        return power;
    }

    public int slotCount() {
        return slots.length;
    }

    /** Slots below this are sinks; the rest are drivers. */
    public int sinkCount() {
        return sinkCount;
    }

    public CellPin pin(int slot) {
        return slots[slot];
    }

    /** The pin's slot as a sink, or -1. */
    public int sinkSlot(String pin) {
        return sinkSlots.getOrDefault(pin, -1);
    }

    /** The pin's slot as a driver, or -1. */
    public int driverSlot(String pin) {
        return driverSlots.getOrDefault(pin, -1);
    }

    /** The pin's first slot, or -1. */
    public int slot(String pin) {
        int sink = sinkSlot(pin);
        return sink >= 0 ? sink : driverSlot(pin);
    }

    /** The other slot of an inout pin, or -1. */
    public int twin(int slot) {
        CellPin pin = slots[slot];
        if (pin.direction() != Direction.INOUT) {
            return -1;
        }
        return slot < sinkCount ? driverSlot(pin.name()) : sinkSlot(pin.name());
    }

    /** Whether an arc is taken to pass one inverting stage. Liberty does not tell. */
    public boolean isOneStage(Arc arc) {
        return kind() == Kind.COMBINATIONAL
                && slots.length == sinkCount + 1
                && arc.type() == Arc.Type.COMBINATIONAL
                && arc.sense() == Arc.Sense.NEGATIVE;
    }

    public boolean isBuffer() {
        return repeats(false);
    }

    public boolean isInverter() {
        return repeats(true);
    }

    private boolean repeats(boolean inverts) {
        if (kind() != Kind.COMBINATIONAL || sinkCount != 1 || slots.length != 2 || twin(0) >= 0) {
            return false;
        }
        BoolExpr function = slots[1].function();
        return function != null
                && slots[1].threeState() == null
                && function.names().stream().allMatch(slots[0].name()::equals)
                && function.holds(input -> false) == inverts
                && function.holds(input -> true) != inverts;
    }

    public boolean hasSamePinsAs(Cell other) {
        if (sinkCount != other.sinkCount || slots.length != other.slots.length) {
            return false;
        }
        for (int slot = 0; slot < slots.length; slot++) {
            if (!slots[slot].name().equals(other.slots[slot].name())) {
                return false;
            }
        }
        return true;
    }

    public List<String> pinNames() {
        return Arrays.stream(slots).map(CellPin::name).distinct().toList();
    }

    @Override
    public String toString() {
        return name;
    }
}
