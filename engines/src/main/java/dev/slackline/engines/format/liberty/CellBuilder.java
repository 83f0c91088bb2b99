package dev.slackline.engines.format.liberty;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.format.liberty.CellPins.Description;
import dev.slackline.engines.format.text.Lexer;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Behaviour;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.CellPin;
import dev.slackline.engines.library.CellPower;
import dev.slackline.engines.library.Direction;
import dev.slackline.engines.library.Lane;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Makes a {@link Cell} of a {@code cell} group. */
final class CellBuilder {
    private final LibertyGroup group;
    private final Header header;
    private final Notes notes;
    private final CellPins pins;
    private final List<Arc> arcs;
    private final Behaviour behaviour;
    private final CellPower power;

    CellBuilder(
            LibertyGroup group,
            Header header,
            Map<String, LibertyGroup> types,
            Tables tables,
            Tables powerTables,
            Notes notes) {
        this.group = group;
        this.header = header;
        this.notes = notes;
        pins = new CellPins(group, header, types);
        arcs = List.copyOf(new CellArcs(group, pins, tables, header.units, notes).build());
        behaviour = optional(new CellStates(group, pins)::build, Behaviour.NONE, "states");
        power = optional(new CellPowers(group, pins, header, powerTables)::build, CellPower.NONE, "power data");
    }

    /** A fault in what only power needs must not keep anyone from timing. */
    private <T> T optional(Supplier<T> reader, T none, String what) {
        try {
            return reader.get();
        } catch (InputException fault) {
            notes.survived(fault, "Power is worked out without the " + what + " of " + group.name() + ".");
            return none;
        }
    }

    /** Whether a pin's capacitance is a range, whose ends early and late timing take. */
    boolean differsByMode() {
        for (String pin : pins.pins.keySet()) {
            if (pins.stating(pin, "rise_capacitance_range") != null
                    || pins.stating(pin, "fall_capacitance_range") != null) {
                return true;
            }
        }
        return false;
    }

    Cell build(int mode) {
        Set<String> timed = new HashSet<>();
        for (Arc arc : arcs) {
            timed.add(arc.from());
            timed.add(arc.to());
        }
        List<CellPin> kept = new ArrayList<>();
        Set<String> internal = new HashSet<>();
        for (String name : pins.pins.keySet()) {
            Description stated = pins.stating(name, "direction");
            if (stated == null || !stated.group().text("direction", "").equals("internal")) {
                kept.add(pin(name, stated == null ? guessDirection(name) : direction(stated.group()), mode));
            } else if (internal.add(name) && timed.contains(name)) {
                kept.add(pin(name, Direction.OUTPUT, mode));
            }
        }
        noteChecksOnOutputs(kept);
        Map<String, List<String>> signals = new LinkedHashMap<>();
        for (Map.Entry<String, List<String>> terminal : pins.terminals.entrySet()) {
            if (!internal.containsAll(terminal.getValue())) {
                signals.put(terminal.getKey(), List.copyOf(terminal.getValue()));
            }
        }
        boolean dontUse = group.text("dont_use", "").equalsIgnoreCase("true");
        return new Cell(
                group.name(),
                new Cell.Traits(kind(), group.number("area", 0), dontUse, header.rise, header.fall, header.origin),
                kept,
                new Cell.Terminals(Collections.unmodifiableMap(signals), Collections.unmodifiableSet(pins.power)),
                arcs,
                behaviour,
                power);
    }

    private void noteChecksOnOutputs(List<CellPin> kept) {
        Set<String> outputs = new HashSet<>();
        kept.stream().filter(pin -> pin.direction() == Direction.OUTPUT).forEach(pin -> outputs.add(pin.name()));
        if (arcs.stream()
                .anyMatch(arc -> arc.type().isCheck() && !arc.from().equals(arc.to()) && outputs.contains(arc.to()))) {
            notes.once(group.line, "A check on an output or an internal pin is ignored, here and below.");
        }
    }

    private static Direction direction(LibertyGroup pin) {
        String word = pin.text("direction", "");
        return switch (word) {
            case "input" -> Direction.INPUT;
            case "output" -> Direction.OUTPUT;
            case "inout" -> Direction.INOUT;
            default ->
                throw pin.error(
                        pin.line,
                        "This pin's direction is " + Lexer.quote(word) + ". Use input, output, inout or internal.");
        };
    }

    private Direction guessDirection(String pin) {
        boolean driven = pins.stating(pin, "function") != null
                || arcs.stream()
                        .anyMatch(arc -> arc.to().equals(pin) && !arc.type().isCheck());
        notes.once(
                group.line,
                "Pin " + pin + " of " + group.name() + " has no direction. It is taken as an "
                        + (driven ? "output." : "input."));
        return driven ? Direction.OUTPUT : Direction.INPUT;
    }

    private CellPin pin(String name, Direction direction, int mode) {
        LibertyGroup library = header.library;
        boolean drives = direction != Direction.INPUT;
        String usual = !drives
                ? "default_input_pin_cap"
                : direction == Direction.OUTPUT ? "default_output_pin_cap" : "default_inout_pin_cap";
        double capacitance = pins.number(name, "capacitance", library.number(usual, 0));
        return new CellPin(
                name,
                direction,
                capacitance(name, "rise_capacitance_range", pins.number(name, "rise_capacitance", capacitance), mode),
                capacitance(name, "fall_capacitance_range", pins.number(name, "fall_capacitance", capacitance), mode),
                pins.expression(name, "function"),
                pins.expression(name, "three_state"),
                limit(name, "max_transition", "default_max_transition", true) * header.units.ps(),
                limit(name, "max_capacitance", "default_max_capacitance", drives) * header.units.ff(),
                limit(name, "max_fanout", "default_max_fanout", drives),
                pins.number(
                        name,
                        "fanout_load",
                        direction == Direction.OUTPUT ? 0 : library.number("default_fanout_load", 0)));
    }

    private double capacitance(String pin, String rangeName, double plain, int mode) {
        Description stated = pins.stating(pin, rangeName);
        LibertyGroup.Attribute range = stated == null ? null : stated.group().attribute(rangeName);
        return (range == null ? plain : group.pair(range)[mode == Lane.EARLY ? 0 : 1]) * header.units.ff();
    }

    private double limit(String pin, String own, String usual, boolean usualApplies) {
        return pins.number(pin, own, usualApplies ? header.library.number(usual, Double.NaN) : Double.NaN);
    }

    /** Memories and cells with a state table have no {@code ff} or {@code latch} group, so their arcs must tell. */
    private Cell.Kind kind() {
        if (group.has("clock_gating_integrated_cell")) {
            return Cell.Kind.CLOCK_GATE;
        }
        if (group.group("ff") != null || group.group("ff_bank") != null) {
            return Cell.Kind.FLIP_FLOP;
        }
        if (group.group("latch") != null || group.group("latch_bank") != null) {
            return Cell.Kind.LATCH;
        }
        Set<String> launched = new HashSet<>();
        Set<String> checked = new HashSet<>();
        for (Arc arc : arcs) {
            if (arc.type().launches()) {
                launched.add(arc.to());
            } else if (arc.type() == Arc.Type.SETUP_RISING || arc.type() == Arc.Type.SETUP_FALLING) {
                checked.add(arc.to());
            }
        }
        boolean transparent = false;
        for (Arc arc : arcs) {
            transparent |=
                    arc.type() == Arc.Type.COMBINATIONAL && checked.contains(arc.from()) && launched.contains(arc.to());
        }
        if (transparent && group.group("statetable") != null) {
            return Cell.Kind.LATCH;
        }
        return launched.isEmpty() ? Cell.Kind.COMBINATIONAL : Cell.Kind.FLIP_FLOP;
    }
}
